const values = [
  0.5,
  -0.5,
  1.5,
  -1.5,
  2.5,
  0.49999999999999994,
  -0.2,
  2147483647.5,
  -2147483648.5,
  2 ** 52 + 1,
  1e300,
  1 / 0,
  0 / 0,
];
function show(x) {
  console.log(Math.round(x), Math.floor(x), Math.ceil(x), Math.trunc(x));
  console.log(Math.sign(x), Math.abs(x), Math.fround(x));
}
for (const value of values) {
  show(value);
}
console.log(Math.max(), Math.min(), Math.max(1, 5, 3), Math.min(...[4, 2, 8]));
console.log(Math.max("7", 2), Math.min(null, 1), Math.max(undefined, 1));
console.log(Math.fround(16777217), Math.fround(0.1), Math.fround(1e-46));
