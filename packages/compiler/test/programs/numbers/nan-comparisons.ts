function compare(a, b) {
  console.log(a < b, a <= b, a > b, a >= b, a === b, a !== b, !(a < b), !(a >= b));
}
const nan = 0 / 0;
compare(nan, 1);
compare(nan, nan);
compare(1, 1);
function clamp(x) {
  if (x < 0) return 0;
  if (x > 255) return 255;
  return x;
}
console.log(clamp(nan), clamp(-1), clamp(1.5), clamp(1 / 0));
console.log([nan].indexOf(nan), [nan].includes(nan), Object.is(nan, nan), nan ? "true" : "false");
console.log(Math.max(1, nan), Math.min(nan, 1), nan | 0, ~nan, nan ** 0);
