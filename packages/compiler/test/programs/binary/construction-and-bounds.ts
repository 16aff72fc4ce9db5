const buffer = new ArrayBuffer(6);
const attempts = [
  () => new Uint8Array(),
  () => new Uint8Array(2.9),
  () => new Int8Array(new Float64Array([200.7, -1.5])),
  () => new Uint16Array(new Set([1, 65537])),
  () => Uint8Array.from("123", Number),
  () => Int16Array.of(1, -2),
  () => new Uint16Array(buffer, 6),
  () => new Uint16Array(buffer, 1),
  () => new Uint32Array(buffer),
  () => new Uint8Array(buffer, 4, 3),
  () => new Uint8Array(buffer, 7),
  () => new ArrayBuffer(-1),
  () => new Uint8Array(2).set([1, 2], 1),
];
for (const attempt of attempts) {
  try {
    console.log(attempt());
  } catch (error) {
    console.log(error.name);
  }
}
