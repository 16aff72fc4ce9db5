const defaults = { speed: 1, mode: "a", nested: { deep: true } };
function merge(overrides) {
  return { first: 0, ...defaults, ...overrides, mode: "fixed" };
}
console.log(merge({ speed: undefined, extra: 1 }));
console.log(merge(null), merge(false));
console.log({ ..."hi", ...[7], ...5 });
console.log(merge({}).nested === defaults.nested);
class Source {
  own = 1;
  get inherited() {
    return 2;
  }
}
let reads = 0;
const copy = {
  ...new Source(),
  ...{
    get live() {
      return ++reads;
    },
  },
};
console.log(copy, copy.live, reads);
