// Every operation runs in a loop, on values at the edges of each way to hold a number.
const generic = [0, -0, 1, -1, 7, 0.5, -2.5, 2 ** 31 - 1, -(2 ** 31), 2 ** 32 - 1, 2 ** 32, 2 ** 48 - 1];
generic.push(-(2 ** 48), 2 ** 53, 5e-324, -5e-324, Infinity, -Infinity, Number.NaN);

// With a hole, so that they are held in words.
const words = [0, 1, -1, 7, -9, 46_341, 2 ** 31 - 1, -(2 ** 31) + 6 * 2 ** 24];
words[9] = 3;
const bytes = Int8Array.of(0, 1, -1, 7, -128);

let digest = 0;
const view = new DataView(new ArrayBuffer(8));
function note(value: number | boolean): void {
  view.setFloat64(0, Number.isNaN(value) ? 0.125 : Number(value));
  digest = (Math.imul(digest, 31) + view.getInt32(0) + view.getInt32(4)) | 0;
}

for (const a of generic) {
  for (const b of generic) {
    for (const result of [a + b, a - b, a * b, a / b, a % b, Math.floor(a / b), Math.trunc(a / b)])
      note(result);
    for (const result of [Math.min(a, b), Math.max(a, b), Math.abs(a), a | b, a >>> b]) note(result);
    for (const result of [a < b, a <= b, a === b, !a, generic[a] === undefined]) note(result);
  }
  console.log(digest);
}

for (let i = -1; i <= words.length; i++) {
  const a = words[i];
  for (let j = 0; j <= words.length; j++) {
    const b = words[j];
    for (const result of [a + b, a - b, a * b, a % b, Math.floor(a / b), Math.min(a, b), a ^ b]) note(result);
    for (const result of [a < b, a >= b, a === b, a + 0 === b + 0, !a, words[a] === 1]) note(result);
    for (const result of [a + generic[j], generic[j] - a, a * generic[j]]) note(result);
  }
  console.log(digest);
}

// A product keeps the sign of its zero wherever that can be seen.
for (let i = 0; i <= bytes.length; i++) {
  let fromZero = 0;
  let fromMinusZero = -0;
  for (let j = 0; j <= bytes.length; j++) {
    const [a, b] = [bytes[i], bytes[j]];
    for (const result of [a * b, a * b + b * a, (a * b) | 0, (a % 7) + (b % 7), -(a * b), Math.max(a, b)])
      note(result);
    if (j < 3) fromZero += a * b;
    if (j === 2) fromMinusZero += a * b;
  }
  console.log(digest, Object.is(fromZero, -0), Object.is(fromMinusZero, -0));
}
