function first(a) {
  arguments[0] = 2; // refused: use strict
  return a;
}
console.log(first(1));
