const numbers = [10, 20, 30];
for (const index of [-1, 0, 2, 3, 1.5, -0, 0 / 0, 2 ** 32, 2 ** 32 + 1, "1", "01", "length"]) {
  console.log(numbers[index], numbers[index] + 1, numbers[index] | 0);
}
let sum = 0;
for (let i = 0; i <= numbers.length; i++) {
  sum += numbers[i];
}
console.log(sum);
for (let i = 0; i < numbers.length; i++) {
  numbers.pop();
  console.log(numbers[i]);
}
console.log([].pop(), [].shift(), numbers.at(-1), numbers.at(-2), numbers.at(5));
