const growing = [1, 2, 3];
growing.forEach((value) => {
  growing.push(value * 10);
});
console.log(growing);
const shrinking = [1, 2, 3, 4];
console.log(
  shrinking.map((value) => {
    shrinking.pop();
    return value;
  }),
);
const cleared = [1, 2, 3];
console.log(
  cleared.find((value) => {
    console.log(value);
    cleared.length = 0;
    return false;
  }),
);
const rewritten = [1, 2, 3];
console.log(
  rewritten.filter((_, index) => {
    rewritten[index] = "seen";
    rewritten[2] = 0.5;
    return true;
  }),
);
