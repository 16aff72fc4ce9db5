function power(base, exponent) {
  return base ** exponent;
}
console.log(power(2, 31), power(2, 32), power(-2, 31), power(3, 20), power(10, 15));
console.log(power(2, -2), power(0, 0), power(0, -1), power(-0, -1), power(-0, 3));
console.log(power(1, 1 / 0), power(-1, 1 / 0), power(1, 0 / 0), power(0.5, 1 / 0));
console.log(power(-8, 1 / 3), power(2, 1024), power(-1 / 0, 3));
console.log(2 ** (3 ** 2), Math.pow(4, 3));
let value = 2;
for (let i = 0; i < 7; i++) {
  value **= 2;
  console.log(value);
}
