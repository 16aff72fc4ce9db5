function window(seed) {
  const bytes = new Uint8Array(96);
  for (let i = 0; i < bytes.length; i++) bytes[i] = seed + i;
  return bytes.subarray(90);
}
const kept = [window(1), window(2)];
const view = new DataView(window(3).buffer, 92);
let sum = 0;
for (let round = 0; round < 100; round++) {
  for (const byte of window(round)) {
    sum += byte + new Uint8Array(64).fill(255)[0];
  }
}
console.log(kept, view.getUint32(0), sum);
