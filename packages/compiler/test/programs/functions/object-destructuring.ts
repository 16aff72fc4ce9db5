function open({ baud = 9600, pins: { tx, rx = tx + 1 } = { tx: 2 }, ...others } = {}) {
  console.log(baud, tx, rx, others);
}
open();
open({ baud: 0, pins: { tx: 9 }, parity: "even", bits: 8 });
open({ baud: null, pins: { tx: 1, rx: undefined } });
const key = "b";
const { [key]: picked, 0: first, ...left } = { a: 1, b: 2, 0: "zero", c: 3 };
console.log(picked, first, left);
const { length } = "four";
const target = {};
({ a: target.x, z: target.y = length } = left);
console.log(target);
try {
  open(null);
} catch (error) {
  console.log(error.name);
}
