const values = [
  0.9,
  -0.9,
  2147483647.5,
  2147483648.5,
  -2147483648.9,
  -2147483649,
  4294967296.5,
  2 ** 53 + 2,
  2 ** 63,
  -(2 ** 63) - 2048,
  2 ** 64 + 4096,
  2 ** 83 + 2 ** 31,
  1e21,
  1e300,
  5e-324,
  1 / 0,
  -1 / 0,
  0 / 0,
];
for (const value of values) {
  console.log(value | 0, value >>> 0, ~value, value & 0xff, Math.clz32(value), Math.imul(value, 3));
}
