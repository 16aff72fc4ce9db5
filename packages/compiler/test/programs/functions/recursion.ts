const factorial = function self(n) {
  return n < 2 ? 1 : n * self(n - 1);
};
function isEven(n) {
  return n === 0 || isOdd(n - 1);
}
function isOdd(n) {
  return n !== 0 && isEven(n - 1);
}
function fibonacci(n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}
function wrap(value, depth) {
  return depth === 0 ? value : wrap([value], depth - 1);
}
console.log(factorial(12), factorial(13), factorial(20));
console.log(isEven(10), isOdd(10), fibonacci(15));
console.log(JSON.stringify(wrap(1, 5)), wrap("bare", 0));
