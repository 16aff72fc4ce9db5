const edges = [
  0,
  -0,
  1,
  -3,
  0.1,
  -2.5,
  5e-324,
  1.5e-323,
  1e-310,
  2.3e-308,
  2 ** 48,
  2 ** 53 + 2,
  1e300,
  -1.7e308,
  Infinity,
  NaN,
];
for (const dividend of edges) console.log(...edges.map((divisor) => dividend % divisor));
