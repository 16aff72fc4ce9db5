function show(value) {
  console.log(
    value.toFixed(),
    value.toFixed(1),
    value.toFixed(2),
    value.toPrecision(1),
    value.toPrecision(4),
  );
  console.log(value.toExponential(), value.toExponential(2));
}
for (const value of [0, 0.5, 1.5, 2.5, -2.5, 1.005, 1.45, 9.995, 99.99, -0.001, 1e-7, 123456.789, 1e21]) {
  show(value);
}
show(0 / 0);
console.log((0.1).toFixed(20), (1 / 3).toPrecision(21), (-0).toFixed(1));
try {
  (1).toFixed(101);
} catch (error) {
  console.log(error.name);
}
