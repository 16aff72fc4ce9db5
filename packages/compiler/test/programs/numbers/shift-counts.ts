function shift(value, count) {
  console.log(value << count, value >> count, value >>> count);
}
for (const count of [0, 1, 31, 32, 33, -1, 64]) {
  shift(1, count);
  shift(-5, count);
}
shift(0xffffffff, 0);
shift(2 ** 32 + 3, 1);
shift(7.9, 1.9);
let bit = 1;
for (let i = 0; i < 33; i++) {
  bit <<= 1;
  if (i >= 29) console.log(bit, 1 << i, (1 << i) - 1);
}
