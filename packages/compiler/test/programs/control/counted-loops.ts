// A loop's count bounds its sums and its indices. Each function is called where that holds, and where it only just fails.
function dot(a: number[], b: number[], count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}
const digits = [3, -1, 4, -1, 5, -9];
for (const count of Int32Array.of(-1, 0, 4, 5, 6, 7)) console.log(dot(digits, digits.slice(1), count));

function windowSum(bytes: Uint8Array, start: number, last: number): number {
  let sum = 0;
  for (let i = 0; i <= last; i++) sum -= bytes[start + i] + bytes[i + 1];
  return sum;
}
const bytes = Uint8Array.from({ length: 8 }, (_, index) => 255 - index);
for (const start of Int32Array.of(-1, 0, 1, 2, 2 ** 31 - 1))
  console.log(Array.from(Int32Array.of(-1, 5, 6, 7), (last) => windowSum(bytes, start, last)).join());

function extremes(values: Int32Array): string {
  let sum = 0;
  let negatives = 0;
  let steps = 10;
  for (let i = values.length - 1; i >= 0; i -= 1) {
    sum += values[i];
    if (values[i] < 0) negatives++;
    else steps -= 2 ** 30;
  }
  return `${sum} ${negatives} ${steps}`;
}
console.log(extremes(new Int32Array(5).fill(2 ** 31 - 1)), extremes(new Int32Array(300).fill(-(2 ** 31))));

function compounding(turns: number): string {
  let [a, b, doubled] = [1, 1, 1];
  for (let turn = 0; turn < turns; turn++) {
    a += b;
    b += a;
    doubled += doubled;
  }
  return `${a} ${b} ${doubled}`;
}
for (const turns of Uint8Array.of(0, 22, 23, 35, 49, 200)) console.log(compounding(turns));

function justFits(): string {
  let [fits, spills] = [0, 0];
  for (let turn = 0; turn < 256; turn++) {
    fits -= 2 ** 23;
    spills += 2 ** 23;
  }
  return `${fits} ${spills}`;
}
console.log(justFits());

function fillsUp(list: number[], count: number): string {
  for (let i = 0; i < count; i++) list[i] = i;
  return list.join("");
}
for (const count of Uint8Array.of(2, 3, 4)) console.log(fillsUp([7, 7, 7], count));

// The second text is cut from one that has a wide unit, and so is held in two bytes a unit.
function hash(text: string): number {
  let sum = 0;
  for (let i = 0; i < text.length; i++) sum = (sum * 31 + text.charCodeAt(i)) | 0;
  return sum;
}
const names = ["plain", "other"];
for (const text of ["plain", "€other".slice(bytes.length - 7)])
  for (const name of names) if (text === name) console.log(hash(text));
