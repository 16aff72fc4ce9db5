const { forEach, map, pop, push, reverse, shift, splice, toString: toText } = Array.prototype;
const sparse = { 0: "a", 2: "c", length: 3 };
forEach.call(sparse, (value, index, owner) => console.log(value, index, owner === sparse));
console.log(
  map.call(sparse, (value) => value + value).join(),
  toText.call(true),
  toText.call({ join: () => "own" }),
);
console.log(
  push.call(sparse, "d", "e"),
  shift.call(sparse),
  splice.call(sparse, 1, 1).join(),
  reverse.call(sparse) === sparse,
);
console.log(Object.entries(sparse).join(" "), push.call(false));
console.log([].lastIndexOf(1, { valueOf: () => console.log("converted") }));
const empty = {};
console.log(pop.call(empty), empty.length, String.prototype.toString() === "", Number.prototype.valueOf());
