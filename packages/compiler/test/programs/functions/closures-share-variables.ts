function counter(step) {
  let count = 0;
  return {
    up: () => (count += step),
    read: () => count,
    reset(to) {
      count = to;
    },
  };
}
const ones = counter(1);
const halves = counter(0.5);
ones.up();
ones.up();
halves.up();
console.log(ones.read(), halves.read());
ones.reset("n");
console.log(ones.up(), halves.up());
const nest = (a) => (b) => (c) => {
  a += 1;
  b += 10;
  return a + b + c;
};
const outer = nest(0);
const inner = outer(0);
console.log(inner(0), inner(0), outer(0)(0));
