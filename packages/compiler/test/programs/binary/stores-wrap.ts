const kinds = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
];
const values = [
  -1,
  128,
  256,
  0.5,
  1.5,
  254.5,
  -0,
  32768,
  2 ** 31,
  2 ** 32 + 5,
  0 / 0,
  1 / 0,
  "7",
  null,
  undefined,
];
for (const Kind of kinds) {
  const cell = new Kind(1);
  const stored = values.map((value) => {
    cell[0] = value;
    return cell[0];
  });
  console.log(Kind.name, Kind.BYTES_PER_ELEMENT, stored.join(" "));
}
