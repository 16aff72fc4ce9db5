const original = [3, 1, , 2];
console.log(
  original.toSorted(),
  original.toSorted((a, b) => b - a),
);
console.log(original.toReversed());
console.log(original.toSpliced(1, 2, "x"));
console.log(original);
for (const index of [0, -1, 4, -5]) {
  try {
    console.log(original.with(index, 0.5));
  } catch (error) {
    console.log(error.name);
  }
}
const bytes = new Uint8Array([10, 9, 1]);
console.log(bytes.toSorted(), bytes.toReversed(), bytes);
