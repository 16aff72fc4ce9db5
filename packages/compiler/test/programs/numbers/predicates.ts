const values = [1, 1.5, -0, 2 ** 53, 1 / 0, 0 / 0, "1", "x", null, undefined, true, [], {}];
for (const value of values) {
  const exact = [
    Number.isInteger(value),
    Number.isSafeInteger(value),
    Number.isFinite(value),
    Number.isNaN(value),
  ];
  console.log(exact.join(), isFinite(value), isNaN(value));
}
console.log(Number.MIN_VALUE, Number.MIN_SAFE_INTEGER);
console.log(Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, Number.NaN);
console.log(Number(), Number(undefined), Number(null), Number([5]), Number([1, 2]));
