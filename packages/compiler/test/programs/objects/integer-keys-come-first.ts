const table = { z: 0 };
for (const key of [10, "2", -1, 1.5, "01", 4294967294, 4294967295, "a", 0]) {
  table[key] = typeof key;
}
console.log(Object.keys(table).join());
console.log(table[2], table["10"], table[1], table["1.5"], table[-0]);
table[true] = 1;
table[null] = 2;
table[undefined] = 3;
table[[1, 2]] = 4;
table[{}] = 5;
table[1e21] = 6;
console.log(JSON.stringify(table));
console.log({ 2: "b", 1: "a", x: "c" });
