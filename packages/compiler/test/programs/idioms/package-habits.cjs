console.log(require("./starts-with-const.module.cjs"));

Number.isInteger = Number.isInteger || (() => "polyfilled");
console.log(Number.isInteger(2));

function isPlain(value) {
  const parent = Object.getPrototypeOf(value);
  return parent === null || parent === Object.prototype;
}
function* count() {}
const shared = Object.getPrototypeOf(Object.getPrototypeOf(count()));
console.log(isPlain(count()), Object.hasOwn(shared, "next"), [count().constructor.name]);
console.log([count, class {}, () => {}].map((made) => Boolean(made.prototype)));

const typed = Object.getPrototypeOf(Uint8Array.prototype);
const kindOf = Object.getOwnPropertyDescriptor(typed, Symbol.toStringTag).get;
console.log([new Int8Array(1), [], {}, 1].map((value) => kindOf.call(value)));

function OldError(message) {
  this.message = message;
  this.stack = "its own";
}
OldError.prototype = new Error("inherited");
const old = new OldError("late");
console.log(Object.keys(old), Object.getOwnPropertyNames(old), Object.prototype.toString.call(old));

let key;
function merge(target, source) {
  for (key in source) {
    if (typeof source[key] === "object") merge({}, source[key]);
    target[key] = source[key];
  }
  return target;
}
console.log(merge({}, { outer: { inner: 1 } }));

function seesList() {
  return Array.prototype.map.call(arguments, (_value, _index, list) => Array.isArray(list));
}
console.log(seesList(1));

console.log(new RegExp(String.raw`\p{L}+`, "u").exec("12 caf\u00e9")[0]);
console.log(JSON.stringify({ a: Object(1), b: Object("x"), c: 3 }, [Object("a"), "b"], Object(1)));
