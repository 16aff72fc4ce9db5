const readings = [4, 8, 15, 16, 23, 42];
console.log(readings.map((value, index, all) => value * index + all.length));
console.log(readings.filter((value) => value % 2).map(String));
console.log(readings.reduce((sum, value) => sum + value) / readings.length);
console.log(readings.reduceRight((text, value, index) => `${text}${index}:${value} `, ""));
console.log([1].reduce((first, second) => [first, second], undefined));
console.log(["10", "10", "10"].map(Number.parseInt), [0, 1, "", "a", null].filter(Boolean));
console.log(
  readings.reduce(
    (groups, value) => {
      groups[value % 3].push(value);
      return groups;
    },
    [[], [], []],
  ),
);
try {
  [].reduce((sum, value) => sum + value);
} catch (error) {
  console.log(error.name);
}
