const squares = {};
for (let index = 0; index < 40; index++) squares[index] = index * index;
for (let index = 0; index < 40; index += 3) delete squares[`${index}`];
for (let index = 1; index < 40; index += 3) delete squares[index];
console.log(
  Object.keys(squares).join(),
  squares[5],
  squares["8"],
  squares[6],
  11 in squares,
  "12" in squares,
);

const edges = [
  "0",
  "00",
  "",
  "-0",
  "7 ",
  "1e3",
  "268435455",
  "268435456",
  "4294967296",
  "42949672960",
  "٣",
  "é1",
];
const seen = {};
for (const key of edges) seen[key] = `<${key}>`;
seen[Symbol("other")] = "symbol";
console.log(JSON.stringify(seen), Object.getOwnPropertySymbols(seen).length);
for (const key of [0, -0, 7, 1000, 2 ** 28 - 1, 2 ** 28, 2 ** 32]) console.log(key, seen[key]);
console.log(seen["Ā12".slice(1)], seen["Ā0".slice(1)], { ...squares }[38]);

const mixed = {};
const keys = [3, Symbol("three"), "three", 4];
for (const key of keys) mixed[key] = 1;
for (const key of keys.slice(2)) delete mixed[key];
console.log(keys.map((key) => mixed[key]).join());
