console.log("%s has %d pins", "port", 16);
console.log("%d %i %f", 1.5, 1.5, "2.5");
console.log("%d %d", "12", "x");
console.log("%s %s %s", -0, null, [1, 2]);
console.log("%j %O", { a: 1 }, { a: 1 });
console.log("100%% of %s", "it", "and more", 1);
console.log("100%% alone");
console.log("%s and %s", "one");
console.log("%z %", 1);
console.log("%cstyled", "color: red");
console.log(1, "%s", 2);
for (const percent of [5, 50]) {
  console.log(`${percent}%done`, percent);
}
