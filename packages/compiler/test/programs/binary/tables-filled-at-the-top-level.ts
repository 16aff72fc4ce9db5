// Some of these tables are filled while building. The others depend on something that varies, and must not be.
const POLYNOMIAL = 0xedb88320;
function step(bits: number): number {
  return bits & 1 ? POLYNOMIAL ^ (bits >>> 1) : bits >>> 1;
}
const crcs = new Uint32Array(256);
for (let n = 0; n < crcs.length; n++) {
  let bits = n;
  for (let k = 0; k < 8; k++) bits = step(bits);
  crcs[n] = bits;
}
for (const n of [0, 1]) console.log(crcs[n], crcs[255 - n]);

const ALPHABET = "ABC+/";
const positions = new Int8Array(128).fill(-1);
for (let i = 0; i < ALPHABET.length; i++) positions[ALPHABET.charCodeAt(i)] = i;
const halves = Array.from({ length: 4 }, (_, i) => -i / 2);
const roots = Float64Array.of(2, 9, -1).map(Math.sqrt);
console.log(positions[43], positions[0], halves, roots);

const [first, second] = [Uint8Array.of(1, 2), Uint8Array.of(1, 2)];
const changed = Uint8Array.of(1, 2);
const twin = Uint8Array.of(1, 2);
new DataView(changed.buffer).setUint8(1, 7);
console.log(changed, twin, twin.buffer === changed.buffer, first.buffer === second.buffer);

let seed = 1;
function next(): number {
  seed = (seed * 5) % 17;
  return seed;
}
const drawn = Uint8Array.from({ length: 3 }, next);
console.log(drawn, seed);

let scale = 2;
scale++;
const scaled = Uint8Array.of(1, 2).map((n) => n * scale);
const source = [1, 2];
source[0] = Number("5");
const copied = Uint8Array.from(source);
const counter = (
  (count) => () =>
    ++count
)(0);
counter();
const counted = Uint8Array.of(counter());
console.log(scaled, copied, counted, counter());

let total = 0;
const summed: number[] = [];
for (let i = 0; i < 3; i++) {
  summed.push(i);
  total += i;
}
const sparse = new Array(3);
for (let i = 0; i < 3; i += 2) sparse[i] = i;
console.log(summed, total, sparse, 1 in sparse);
