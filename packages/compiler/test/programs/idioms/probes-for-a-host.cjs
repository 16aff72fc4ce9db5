const { storage, compare, isDate } = require("./library/probes.module.cjs");

console.log(storage(), compare("a", "b"), isDate(new Date(0)), isDate({}));

const hasInstance = Function.prototype[Symbol.hasInstance];
console.log(
  typeof hasInstance,
  hasInstance.call(Array, []),
  Date[Symbol.hasInstance]([]),
  " a ".trimLeft() + " b ".trimRight(),
);
