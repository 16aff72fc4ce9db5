function counting(label) {
  let count = 0;
  return {
    [Symbol.iterator]() {
      return this;
    },
    next: () => ({ value: count, done: count++ >= 2 }),
    return() {
      console.log("closed", label);
      return {};
    },
  };
}
for (const value of counting("finished")) console.log(value);
for (const _ of counting("break")) break;
outer: for (const _ of counting("outer")) {
  for (const _ of counting("inner")) continue outer;
}
function first() {
  for (const value of counting("return")) return value;
}
console.log(first());
try {
  for (const _ of counting("throw")) throw "out";
} catch (error) {
  console.log(error);
}
const [one] = counting("pattern");
const [...all] = counting("rest");
const [, , third] = counting("exhausted");
console.log(one, all, third);
