function describe(a, b) {
  return `${this.name}:${a}:${b}`;
}
const uart = { name: "uart" };
const spi = { name: "spi", speed: 8 };
console.log(describe.call(uart, 1, 2), describe.apply(spi, [3]), describe.apply(uart));
const bound = describe.bind(uart, "fixed");
console.log(bound(), bound(5), bound.call(spi, 6), bound.bind(spi, 7)(8));
function self() {
  return this;
}
console.log(self.call(5), self.call("s"), self.call(null), self.call());
console.log(Math.max.apply(null, [1, 9, 3]), Object.prototype.hasOwnProperty.call(spi, "speed"));
