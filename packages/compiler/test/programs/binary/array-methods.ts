const samples = Int16Array.of(300, -20, 5, 100, 5);
console.log(
  samples.map((sample) => sample * 200),
  samples.filter((sample) => sample > 5),
);
console.log(samples.reduce((sum, sample) => sum + sample, 0.5));
console.log(samples.indexOf(5), samples.lastIndexOf(5), samples.includes(65541), samples.includes("5"));
console.log(
  samples.find((sample) => sample < 0),
  samples.findIndex((sample) => sample > 999),
);
console.log(
  samples.some((sample) => sample < 0),
  samples.every((sample) => sample < 0),
);
samples.subarray(3).forEach((sample, index) => {
  console.log(index, sample);
});
for (const [index, sample] of samples.subarray(0, 2).entries()) {
  console.log(index, sample);
}
console.log(
  samples.slice().sort(),
  samples.sort((a, b) => b - a),
  `${samples}`,
);
console.log(Float64Array.of(0 / 0, 0, -0, -1 / 0, 2).sort());
