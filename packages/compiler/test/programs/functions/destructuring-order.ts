function trace(label, value) {
  console.log(label);
  return value;
}
const source = {
  get a() {
    return trace("get a", undefined);
  },
  get b() {
    return trace("get b", 2);
  },
  get c() {
    return trace("get c", 3);
  },
};
const { [trace("key b", "b")]: b = trace("default b", 0), a = trace("default a", b), ...rest } = source;
console.log(a, b, rest);
function* steps() {
  yield trace("first", undefined);
  yield trace("second", 2);
  yield trace("third", 3);
}
const [p = trace("default p", 1), q] = steps();
console.log(p, q);
