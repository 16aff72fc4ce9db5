const [text, symbol] = [["by", "text"].join(" "), Symbol("tag")];
const literal = { [text]: () => {}, [symbol]() {}, [`${text}!`]: function own() {} };
class Keyed {
  [text]() {}
  [symbol] = () => {};
  ["constructor"]() {
    return "a method";
  }
}
const keyed = new Keyed();
console.log(
  literal[text].name,
  literal[symbol].name,
  literal["by text!"].name,
  keyed[text].name,
  keyed[symbol].name,
);
console.log(
  keyed.constructor(),
  Object.length,
  [].indexOf.length,
  Date.UTC.length,
  parseInt.length,
  new Uint8Array(0).set.length,
);

class Heir extends Keyed {}
function pair(_a, _b) {}
console.log(
  delete Keyed.name,
  delete pair[["len", "gth"].join("")],
  Object.hasOwn(Keyed, "name"),
  Heir.name,
  pair.length,
  pair.name,
);

console.log(
  Object.getOwnPropertyDescriptor(Math, "PI").writable,
  Object.getOwnPropertyDescriptor(Math, "abs").writable,
);

console.log(
  Object.getOwnPropertyDescriptor({ get level() {} }, "level").get.name,
  Int16Array.prototype.BYTES_PER_ELEMENT,
);

const { resolve } = Promise;
for (const misuse of [
  () => Reflect.construct(pair, [], () => {}),
  () => resolve(1),
  () => Uint8Array.of.call(pair, 1),
  () => Uint8Array.prototype.reverse.call([]),
  () => DataView.prototype.byteLength,
  () => new (Object.getPrototypeOf(Uint8Array))(1),
  () => new Map().keys().next.call(false),
  () => Set.prototype.values.call([]),
  () =>
    class {
      static get ["prototype"]() {}
    },
]) {
  try {
    misuse();
  } catch (error) {
    console.log(error.name);
  }
}
