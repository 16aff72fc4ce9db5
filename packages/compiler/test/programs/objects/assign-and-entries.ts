const target = {
  a: 1,
  set watched(value) {
    console.log("setter", value);
  },
};
console.log(Object.assign(target, { b: 2, watched: 3 }, null, { a: "one" }) === target, target.a, target.b);
const prices = { tea: 2, milk: 1.5 };
console.log(Object.entries(prices), Object.values(prices));
console.log(
  Object.fromEntries(Object.entries(prices).map(([name, price]) => [name.toUpperCase(), price * 2])),
);
console.log(
  Object.fromEntries(
    new Map([
      [2, "b"],
      [1, "a"],
    ]),
  ),
);
console.log(Object.keys("ab"), Object.entries([5, , 6]), Object.keys(7));
try {
  Object.keys(null);
} catch (error) {
  console.log(error.name);
}
