// It adds no fractions and prints no double, so it gets the runtime's own addition.
const view = new DataView(new ArrayBuffer(8));

function digest(hash: number, value: number): number {
  if (value !== value) return hash ^ 1;
  view.setFloat64(0, value);
  return Math.imul(hash ^ view.getInt32(0), 31) ^ view.getInt32(4);
}

const edges = [0, -0, 1, -1, 3, 2 ** 48, -(2 ** 48), 2 ** 53, 2 ** 53 + 2, -(2 ** 54), 2 ** 970, 2 ** 969];
edges.push(1.7976931348623157e308, -1.7976931348623157e308, Infinity, -Infinity, NaN);
for (const a of edges) {
  let hash = 0;
  for (const b of edges) hash = digest(digest(hash, a + b), a - b);
  console.log(digest(digest(hash, a + 1), a - 3));
}

let [older, newer, hash] = [1, 1, 0];
for (let turn = 0; turn < 1500; turn++) {
  [older, newer] = [newer, older + newer];
  hash = digest(digest(hash, newer), newer - older - turn);
}
console.log(hash);
