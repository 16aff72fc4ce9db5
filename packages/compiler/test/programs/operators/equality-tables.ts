const object = {};
const values = [
  0,
  -0,
  1,
  0 / 0,
  "",
  "0",
  "1",
  " ",
  true,
  false,
  null,
  undefined,
  [],
  [1],
  object,
  "[object Object]",
];
function table(test) {
  for (const left of values) {
    console.log(values.map((right) => (test(left, right) ? "x" : ".")).join(""));
  }
  console.log();
}
table((a, b) => a == b);
table((a, b) => a === b);
table((a, b) => a != b);
table((a, b) => Object.is(a, b));
const joined = ["a", "b"].join("");
console.log(joined === "ab", object === {}, table === table);
