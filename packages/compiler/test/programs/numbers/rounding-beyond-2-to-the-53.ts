let count = Number.MAX_SAFE_INTEGER - 1;
for (let i = 0; i < 5; i++) {
  console.log(count, Number.isSafeInteger(count), count + 1 === count, count % 2);
  count++;
}
let factorial = 1;
for (let n = 1; n <= 25; n++) {
  factorial *= n;
  if (n >= 17) console.log(n, factorial, factorial % 1000003, factorial | 0);
}
let power = 1;
for (let n = 0; n < 45; n++) power = power * 3 + 1;
console.log(power, power >>> 0);
console.log(2 ** 53 + 1 - 2 ** 53, 2 ** 53 + 2 - 2 ** 53, -(2 ** 53) - 1);
