const [a, , b = 5, [c, d = a + b] = [7], ...rest] = [1, 2, undefined, undefined, 8, 9];
console.log(a, b, c, d, rest);
let [x, y] = "😀z";
[x, y] = [y, x];
console.log(x, y);
const list = [1, 2, 3];
[list[0], list[2]] = [list[2], list[0]];
[list[1], list[0]] = list;
console.log(list);
const [kept = 1, missing, ...none] = [null];
console.log(kept, missing, none);
const [low, ...high] = new Uint8Array([1, 2, 3]);
console.log(low, high);
try {
  const [never] = missing;
  console.log(never);
} catch (error) {
  console.log(error.name);
}
