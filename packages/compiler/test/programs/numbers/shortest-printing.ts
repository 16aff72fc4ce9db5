const values = [
  0.1,
  0.1 + 0.2,
  1 / 3,
  100,
  1e20,
  1e21,
  123456789012345680000,
  1e-6,
  1e-7,
  1.5e-7,
  5e-324,
  2.2250738585072014e-308,
  Number.MAX_VALUE,
  Number.EPSILON,
  4.35 * 100,
  1e23,
  2 ** 63,
  2 ** -44,
  -1.25,
  1 / 0,
];
for (const value of values) {
  console.log(value, `${-value}`, Number(String(value)) === value);
}
