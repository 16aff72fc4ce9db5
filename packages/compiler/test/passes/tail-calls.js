// gcc would make a loop of this, which no check of the stack could stop.
function subject(n) {
  return n === 0 ? 0 : subject((n - 1) | 0);
}
console.log(subject(9));
