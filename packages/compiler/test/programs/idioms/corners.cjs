"use strict";

function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

console.log(attempt(() => late));
let late;
console.log(late);

class Failure extends RangeError {}
Failure.prototype.message = "for no given reason";
const [plain, told] = [new Failure(), new Failure("too hot")];
console.log(plain.message, Object.hasOwn(plain, "message"), told.message, Object.keys(told), `${told}`);

const blind = Object.defineProperty({}, "value", { get: undefined, enumerable: true });
console.log(blind, Object.keys(Object.getOwnPropertyDescriptor(blind, "value")));

function add(a, b) {
  return a + b;
}
const heir = Object.create(add);
console.log(heir.name, heir.length, Function.prototype.name, Function.prototype.length);

const loud = {
  toString() {
    throw new SyntaxError("converted");
  },
};
for (const holder of [null, {}]) console.log(attempt(() => holder[loud]++));

const view = new DataView(new ArrayBuffer(2));
console.log(
  attempt(() => view.setUint8(-1, loud)),
  attempt(() => view.setUint8(2, loud)),
  attempt(() => view.setFloat64(0, loud)),
);

for (const target of [{ a: 1 }, undefined]) console.log(attempt(() => Object.assign(target, { b: 2 })));
