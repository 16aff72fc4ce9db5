console.log(
  [10, 9, 1, -1, 100].sort(),
  [10, 9, 1, -1, 100].sort((a, b) => a - b),
);
console.log(["b", undefined, "B", , "a", null].sort());
console.log(
  [0.3, 0.1, 0.2].sort((a, b) => a - b),
  [2 ** 32, 0, 2 ** 33].sort((a, b) => b - a),
);
const jobs = [];
for (let id = 0; id < 30; id++) {
  jobs.push({ id, priority: (id * 7) % 4 });
}
console.log(jobs.sort((a, b) => a.priority - b.priority) === jobs);
console.log(jobs.map((job) => job.id).join());
try {
  jobs.sort(() => {
    throw new Error("from comparator");
  });
} catch (error) {
  console.log(error.message, jobs.length);
}
