import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll, library, outcome } from "./library.js";

const keys = fc.oneof(fc.nat(12), fc.constantFrom(-0, NaN, "0", "", null, undefined, {}, []));
const actions = fc.constantFrom(
  ...["put", "put", "put", "put", "delete", "delete", "delete", "has", "get", "next", "next", "next"],
  ...["restart", "clear"],
);
const steps = fc.array(fc.tuple(actions, keys), { maxLength: 80, size: "max" });

function play(collection, method, script) {
  let iterator = collection[method]();
  function act(action, key, turn) {
    if (action === "put")
      return (collection.set ?? collection.add).call(collection, key, turn) === collection;
    if (action === "restart") iterator = collection[method]();
    return action === "next" ? iterator.next() : collection[action]?.(key);
  }
  return script.map(([action, key], turn) => [act(action, key, turn), collection.size, [...collection]]);
}

test.each(["Map", "Set"])("%s and its open iterators follow any series of changes as Node's do", (name) => {
  forAll(
    [fc.constantFrom("keys", "values", "entries"), steps],
    (method, script) => {
      expect(play(new library[name](), method, script)).toEqual(play(new globalThis[name](), method, script));
    },
    300,
  );
});

test("forEach visits what its callback adds, and skips what it removes", () => {
  function visits(realm) {
    const set = new realm.Set([1, 2, 3, 4]);
    const seen = [];
    set.forEach((value) => {
      seen.push(value);
      set.delete(value);
      set.delete(value + 1);
      if (value < 20) set.add(value + 10);
    });
    return seen;
  }
  expect(visits(library)).toEqual(visits(globalThis));
});

test("a Map is built only from entries", () => {
  for (const source of [[[1, 2], [1]], null, [1], 5]) {
    expect(outcome(() => [...new library.Map(source)])).toEqual(outcome(() => [...new Map(source)]));
  }
});
