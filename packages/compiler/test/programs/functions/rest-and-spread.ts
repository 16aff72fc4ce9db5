function tail(_first, ...rest) {
  rest.push("own");
  return rest;
}
const numbers = [1, 2, 3];
console.log(tail(), tail(), tail(...numbers), numbers);
console.log(tail(0, ...numbers, 4, ..."ab", ...new Set([9]), ...[]));
console.log(tail(...[1, , 3]), tail() === tail());
class Pair {
  constructor(left, right = "default") {
    this.left = left;
    this.right = right;
  }
}
console.log(new Pair(...numbers), new Pair(...[1]));
console.log([...numbers, numbers.pop(), ...numbers]);
console.log(...numbers, Math.max(...numbers, 0));
