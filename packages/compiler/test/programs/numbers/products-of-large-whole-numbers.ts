// It computes with no fractions, and a loop that waits is not hot. So it gets the runtime's own multiplication and division.
const view = new DataView(new ArrayBuffer(8));

function digest(hash: number, value: number): number {
  if (value !== value) return hash ^ 1;
  view.setFloat64(0, value);
  return Math.imul(hash ^ view.getInt32(0), 31) ^ view.getInt32(4);
}

const edges = [0, -0, 1, -1, 3, 7, 1000, 65535, 65536, 1_000_000, 2 ** 32 + 1, 2 ** 48 - 1, -(2 ** 48)];
edges.push(94906267, 2 ** 53 - 1, -(2 ** 53) - 2, 2 ** 511, 2 ** 512, 3 * 2 ** 1021, 1.7976931348623157e308);
edges.push(Infinity, -Infinity, NaN);
for (const a of edges) {
  let [ofDoubles, ofIntegers] = [0, 0];
  for (const b of edges) {
    await null;
    ofDoubles = digest(digest(ofDoubles, a * b), a / b);
    ofIntegers = digest(digest(digest(ofIntegers, a % b), Math.floor(a / b)), Math.trunc(a / b));
  }
  console.log(ofDoubles, ofIntegers);
}

let [product, hash] = [1, 0];
for (let factor = 2; factor < 200; factor++) {
  await null;
  product *= factor;
  hash = digest(digest(hash, product), (product + 1) / (factor * factor + 1));
}
console.log(hash);

export {};
