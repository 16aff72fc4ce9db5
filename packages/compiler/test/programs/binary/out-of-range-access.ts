const whole = new Uint8Array([1, 2, 3, 4, 5, 6]);
const view = whole.subarray(2, 4);
for (const index of [-1, 0, 1, 2, 0.5, 2 ** 32, 0 / 0]) {
  console.log(view[index], view[index] + 1, view[index] << 8, view[index] === undefined);
  view[index] = 99;
}
console.log(whole, view.length);
let sum = 0;
for (let i = 0; i <= view.length; i++) {
  sum += view[i];
}
console.log(sum);
const empty = new Float64Array(0);
console.log(empty[0], empty.at(-1), view.at(-1));
