let n = 0;
do {
  n++;
  if (n % 2) continue;
  console.log("even", n);
} while (n < 5);
do {
  console.log("once");
} while (n < 0);
for (let low = 0, high = 5; low < high; low++, high--) console.log(low, high);
let steps = 0;
let value = 27;
for (;;) {
  if (value === 1) break;
  value = value % 2 ? 3 * value + 1 : value / 2;
  steps++;
}
console.log(steps);
