// What is held as a float must give just what the same operations give on doubles.
const { fround } = Math;
const show = (value: unknown): string => (Object.is(value, -0) ? "-0" : String(value));
const edges = Float32Array.of(
  0,
  -0,
  1,
  -2.5,
  0.1,
  1e-45,
  -1e-38,
  3e38,
  2 ** 24,
  -(2 ** 31),
  2 ** 32 + 512,
  Infinity,
  NaN,
);

class Filter {
  level = 0;

  step(sample: number): number {
    this.level = fround(this.level + fround(fround(sample - this.level) * 0.25));
    return this.level;
  }
}

const bits = new Uint32Array(1);
const stored = new Float32Array(bits.buffer);
let digest = 0;

function note(value: number): void {
  stored[0] = value;
  digest = (Math.imul(digest, 31) + (Number.isNaN(value) ? 1 : bits[0])) | 0;
}

for (const a of edges) {
  for (const b of edges) {
    note(fround(a + b));
    note(fround(a - b));
    note(fround(a * b));
    note(fround(a / b));
    note(fround(a * b + a));
    note(Math.min(a, b));
    note(Math.max(a, b));
    note(Number(a < b) + 2 * Number(a <= b) + 4 * Number(a === b));
  }
  const unary = [
    -a,
    Math.abs(a),
    fround(Math.sqrt(a)),
    a | 0,
    a >>> 0,
    Math.floor(a),
    !a,
    a * 0.1,
    a === 0.1,
  ];
  console.log(digest, unary.map(show).join(" "), [5, 6][a], Number.isInteger(a));
}

const filter = new Filter();
for (let n = 0; n < 5; n++)
  console.log(filter.step(fround(n * 1.1)), show(fround(n * 2 ** 24 + 1)), show(fround(-n * 1e-60)));
console.log(new Map([[1, "one"]]).get(edges[2]), edges[20], JSON.stringify({ level: filter.level }));
