class Base {
  field = undefined;
  method() {}
}
class Derived extends Base {
  get computed() {
    throw new Error("not read");
  }
}
const derived = new Derived();
for (const key of ["field", "method", "computed", "toString", "missing"]) {
  console.log(key, key in derived, Object.hasOwn(derived, key));
}
console.log(0 in [1], 1 in [1], "length" in [], 2 in new Uint8Array(2));
for (const value of [derived, new Base(), [], () => 0, new Map(), 5, "text", null]) {
  console.log(
    value instanceof Base,
    value instanceof Derived,
    value instanceof Object,
    value instanceof Array,
  );
}
try {
  console.log("length" in derived.field);
} catch (error) {
  console.log(error.name);
}
