const buffer = new ArrayBuffer(16);
const bytes = new Uint8Array(buffer);
const words = new Uint32Array(buffer, 4, 2);
const floats = new Float32Array(buffer, 4);
for (let i = 0; i < 3; i++) {
  words[0] = 0x3f800000;
  bytes[6] += i * 32;
  console.log(words[0].toString(16), floats[0]);
}
const inner = bytes.subarray(4, 12).subarray(2, -4);
console.log(inner, inner.byteOffset, words.byteLength, floats.length, inner.buffer === buffer);
const copy = bytes.slice(4, 8);
bytes.fill(0);
console.log(copy, inner, new Uint8Array(copy.buffer.slice(-2)));
console.log(ArrayBuffer.isView(words), ArrayBuffer.isView(buffer), buffer.byteLength);
