function show(...values) {
  console.log(values.map((value) => value.toFixed(8)).join(" "));
}
for (const x of [0.25, 1, 2, 10]) {
  show(Math.sin(x), Math.cos(x), Math.tan(x), Math.atan(x), Math.atan2(-x, -1));
  show(Math.exp(x), Math.log(x), Math.log2(x), Math.log10(x), x ** 0.3);
  show(Math.sqrt(x), Math.cbrt(x), Math.hypot(x, 3));
}
show(Math.asin(0.5), Math.acos(0.5), Math.tanh(0.5));
console.log(Math.PI, Math.E, Math.LN2, Math.SQRT2);
console.log(Math.sqrt(-1), Math.log(0), Math.log(-1), Math.exp(1000), Math.sqrt(2));
const random = Math.random();
console.log(random >= 0 && random < 1);
