// The built-in is no larger than a call of it.
function subject(n) {
  return Math.abs(n);
}
console.log(subject(__native.read32(0) | 0));
