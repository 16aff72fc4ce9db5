const counts = {};
for (const word of "the cat and the hat and the bat".split(" ")) {
  counts[word] = (counts[word] ?? 0) + 1;
}
console.log(counts, counts.the, counts.dog);
counts.cat += 10;
console.log(counts[["c", "a", "t"].join("")]);
const churn = {};
for (let i = 0; i < 200; i++) {
  churn[`key${i}`] = i;
  delete churn[`key${i - 4}`];
}
console.log(churn);
for (const key of ["toString", "constructor", "the"]) {
  console.log(key in counts, Object.hasOwn(counts, key), typeof counts[key]);
}
