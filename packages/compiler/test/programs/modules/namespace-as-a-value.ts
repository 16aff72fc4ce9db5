import * as counter from "./counter.module.js";

function describe(module) {
  return Object.keys(module).sort().join();
}
console.log(describe(counter));
for (const name of ["count", "increment", "missing"]) {
  console.log(typeof counter[name]);
}
const { increment, count: before } = counter;
const alias = counter;
increment();
console.log(before, alias.count);
console.log(new counter.default().start);
