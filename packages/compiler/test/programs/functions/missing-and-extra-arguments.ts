function three(a, b, c) {
  return [a, b, c];
}
function none() {}
function sometimes(flag) {
  if (flag) return 1;
}
console.log(three(), three(1), three(1, 2, 3, console.log("extra is evaluated")));
console.log(none(1), sometimes(true) + 1, sometimes(false) + 1);
const callbacks = [
  () => "zero",
  (a) => a,
  (a, b, c, d, e, f) => [a, b, c, d, e, f].join("|"),
  (...all) => all.length,
];
for (const callback of callbacks) {
  console.log(callback(), callback(1.5, "b"), callback(1, 2, 3, 4, 5, 6, 7));
}
