const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const start = performance.now();
let previous = start;
let ordered = true;
for (let i = 0; i < 100; i++) {
  const now = performance.now();
  ordered &&= now >= previous;
  previous = now;
}
console.log(typeof start, start >= 0, ordered);
for (const delay of [20, 30]) {
  const before = performance.now();
  await sleep(delay);
  console.log(performance.now() - before > 0);
}
