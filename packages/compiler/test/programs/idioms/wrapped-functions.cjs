const { add, join, repeat } = require("./library/wrappers.module.cjs");

console.log(add(1)(2), join("a", "b"), repeat("ab")(2));
console.log([join, repeat].map((operation) => operation("c", 2)).join());
