const half = 0.5;
const one = half + half;
const big = 2 ** 40 * half * 2;
const map = new Map([
  [1, "one"],
  [2 ** 40, "big"],
  [0, "zero"],
]);
console.log(map.get(one), map.get(big), map.get(-half * 0));
console.log(["a", "b"][one], "ab"[one], { 1: "key" }[one], new Uint8Array([5, 6])[one]);
console.log([1, "x"].indexOf(one), Object.is(one, 1), new Set([1, one, big, 2 ** 40]).size);
for (const value of [one, half, "1", -half * 0]) {
  switch (value) {
    case 0:
      console.log("zero");
      break;
    case 1:
      console.log("one");
      break;
    default:
      console.log("neither");
  }
}
