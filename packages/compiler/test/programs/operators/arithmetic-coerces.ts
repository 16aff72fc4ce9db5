function apply(a, b) {
  console.log(a - b, a * b, a / b, a % b, a | b, a << b, -a, +a, ~a);
}
apply("6", "4");
apply(true, true);
apply(null, 5);
apply(undefined, 1);
apply("", "0x10");
apply([8], []);
apply({}, "x");
for (let value of ["5", null, undefined, true, [2]]) {
  const before = value++;
  console.log(before, value, typeof before);
}
