function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

const { getOwnPropertyDescriptor: describe, getPrototypeOf, hasOwn } = Object;

function show(descriptor) {
  const { value, get, writable, enumerable, configurable } = descriptor;
  console.log(typeof value === "function" ? "method" : value, typeof get, writable, enumerable, configurable);
}
show(describe(EvalError.prototype, "name"));
show(describe(EvalError.prototype, "message"));
show(describe(Uint16Array.prototype, "BYTES_PER_ELEMENT"));
show(describe(Set.prototype, "has"));
show(describe(Map.prototype, "size"));
show(describe(getPrototypeOf(new Map().keys()), Symbol.toStringTag));
console.log(getPrototypeOf([].keys()) === getPrototypeOf([].entries()));
console.log(hasOwn(Error.prototype, "stack"), hasOwn(RegExp.prototype, "lastIndex"), hasOwn(Object, "seal"));

console.log(getPrototypeOf(Map.prototype) === Object.prototype, getPrototypeOf(Set) === Function.prototype);
console.log(
  Map.prototype[Symbol.iterator] === Map.prototype.entries,
  Set.prototype.keys === Set.prototype.values,
);
console.log([][Symbol.iterator] === [].values, Symbol.iterator[Symbol.toPrimitive]() === Symbol.iterator);

console.log(
  RegExp.prototype.source,
  RegExp.prototype.flags,
  RegExp.prototype.sticky,
  String(RegExp.prototype),
);
console.log(attempt(() => describe(RegExp.prototype, "global").get.call({})));

for (const action of [() => {}, async () => {}, function* () {}, async function* () {}]) {
  console.log(
    action.constructor.name,
    action instanceof Function,
    getPrototypeOf(action) === Function.prototype,
  );
}

console.log(
  Object.keys(Uint8Array.prototype),
  attempt(() => Map.prototype.has.call(new Set([1]), 1)),
);
new Promise((resolve, reject) => console.log([resolve.name, reject.name]));
console.log(attempt(() => new RegExp("(?<\u{1f98a}>fox)", "u")));
console.log(attempt(() => Object.assign(show, { caller: 1 })));
