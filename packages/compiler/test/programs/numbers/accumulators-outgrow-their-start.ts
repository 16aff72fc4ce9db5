class Meter {
  total = 0;
  add(amount) {
    this.total += amount;
  }
}
const meter = new Meter();
let captured = 0;
const add = (amount) => {
  captured -= amount;
};
const cells = [0];
for (let i = 0; i < 3000; i++) {
  meter.add(0x7fffffff);
  add(0xffffffff);
  cells[0] += i * i * i * i * i;
}
console.log(meter.total, captured, cells[0]);
meter.add(0.25);
console.log(meter.total);
meter.add("!");
console.log(meter.total);
