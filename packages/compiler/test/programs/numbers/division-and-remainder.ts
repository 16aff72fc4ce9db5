function divide(a, b) {
  console.log(a / b, a % b, (a / b) | 0, Math.floor(a / b), Math.trunc(a / b), Math.ceil(a / b));
}
for (const a of [7, -7, 0, -2147483648, 4294967295]) {
  for (const b of [2, -2, 0, -1]) {
    divide(a, b);
  }
}
function remainder(a, b) {
  return a % b;
}
console.log(remainder(5.5, 2), remainder(-5.5, 2), remainder(1, 0.1), remainder(1e20, 7));
console.log(remainder(5, 1 / 0), remainder(1 / 0, 5), remainder(2 ** 53 + 2, 10));
for (let i = -9; i <= 9; i += 6) console.log(i % 4, i & 3, i >> 2, (i / 4) | 0);
