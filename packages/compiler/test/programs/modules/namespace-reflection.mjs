import * as empty from "./empty.module.mjs";
import * as self from "./namespace-reflection.mjs";

function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

console.log(
  attempt(() => Object.keys(self)),
  attempt(() => Object.hasOwn(self, "level")),
  attempt(() => Object.prototype.propertyIsEnumerable.call(self, "level")),
  "level" in self,
);
console.log(attempt(() => self.default));
export let level = 1;
export default () => {};
level++;

console.log(self, Object.getPrototypeOf(self), Reflect.ownKeys(self), { ...self });
console.log(
  Object.isExtensible(self),
  Object.isFrozen(self),
  attempt(() => Object.freeze(self)),
);
console.log(Object.getOwnPropertyDescriptor(self, "level"));
console.log(Object.getOwnPropertyDescriptor(self, Symbol.toStringTag));
for (const descriptor of [{}, { value: 2 }, { value: 3 }, { writable: false }, { configurable: true }]) {
  console.log(
    Reflect.defineProperty(self, "level", descriptor),
    Reflect.defineProperty(self, "other", descriptor),
  );
}
console.log(empty, Object.isExtensible(empty));
