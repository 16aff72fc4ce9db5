const reset = Symbol("reset");
const verb = "step";
class Counter {
  count = 0;
  [reset]() {
    this.count = 0;
  }
  [`${verb}Up`]() {
    return ++this.count;
  }
  "step down"() {
    return --this.count;
  }
  *[Symbol.iterator]() {
    for (let i = 0; i < this.count; i++) yield i;
  }
  get [Symbol.toStringTag]() {
    return "Tally";
  }
}
const counter = new Counter();
for (const name of ["stepUp", "stepUp", "step down", "stepUp"]) console.log(counter[name]());
console.log([...counter], `${counter}`);
counter[reset]();
console.log(counter.count);
