const bytes = new Uint8Array([255, 0]);
console.log(++bytes[0], bytes[0], bytes[1]--, bytes[1]);
console.log((bytes[0] = 300), bytes[0], (bytes[0] += 250), bytes[0]);
const words = new Uint32Array([0xffffffff, 0x80000000]);
console.log(words[0] + words[1], words[0] * words[1], words[0] > 0, words[0] | 0, -words[1]);
const signed = new Int32Array([-2147483648]);
console.log(-signed[0], --signed[0], signed[0]);
const singles = new Float32Array(2);
console.log((singles[0] = 0.1), singles[0], singles[0] === 0.1);
singles[1] = 16777216;
console.log(singles[1] + 1, singles[0] * singles[0]);
for (let i = 0; i < 3; i++) {
  singles[1]++;
  console.log(singles[1]);
}
