function attempt(action) {
  try {
    return action();
  } catch (error) {
    return error.name;
  }
}

const [first, second] = [new WeakMap(), new WeakMap()];
for (const key of [Symbol("own"), Symbol.iterator, new ArrayBuffer(1), {}]) {
  first.set(key, 1);
  console.log(first.get(key), second.has(key), first.set(key, 2).get(key), first.delete(key), first.has(key));
  console.log(first.set(key, 3).get(key));
}
console.log(
  attempt(() => new WeakSet().add(Symbol.for("registered"))),
  attempt(() => first.set(1, 1)),
);
