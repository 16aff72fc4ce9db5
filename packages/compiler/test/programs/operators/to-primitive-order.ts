function operand(name, value) {
  return {
    valueOf() {
      console.log(name, "valueOf");
      return value;
    },
    toString() {
      console.log(name, "toString");
      return name;
    },
  };
}
const a = operand("a", 1);
const b = operand("b", 2);
console.log(a + b, a > b, a <= b, b - a, `${a}`, a + "", a == 1, String(b), [a, b].join());
console.log({ a: "found" }[a], operand("c", {}) + 1);
const hinted = { [Symbol.toPrimitive]: (hint) => (hint === "number" ? 42 : hint) };
console.log(+hinted, `${hinted}`, hinted + "", hinted < 50);
try {
  console.log({ valueOf: () => ({}), toString: () => ({}) } + 1);
} catch (error) {
  console.log(error.name);
}
