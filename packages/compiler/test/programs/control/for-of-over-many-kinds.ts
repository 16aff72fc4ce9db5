function collect(iterable) {
  const items = [];
  for (const item of iterable) items.push(item);
  return items;
}
function* pair() {
  yield "x";
  yield 2;
}
const sources = [
  [1, , 3],
  "a😀",
  new Set([1.5]),
  new Map([["k", 1]]),
  new Int8Array([-1]),
  pair(),
  [9].keys(),
];
for (const source of sources) console.log(collect(source));
for (const source of [5, {}, null, undefined]) {
  try {
    collect(source);
  } catch (error) {
    console.log(error.name);
  }
}
