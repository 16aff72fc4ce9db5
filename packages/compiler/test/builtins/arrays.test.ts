import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { forAll, invoke, library, outcome } from "./library.js";

const values = fc.constantFrom(0, -0, 1, 2, 10, NaN, 1.5, "1", "b", null, undefined);
const elements = fc.oneof(
  values,
  values,
  fc.sparseArray(fc.oneof(values, fc.array(values)), { maxLength: 3 }),
);
const arrays = fc.sparseArray(elements, { maxLength: 7, maxNumElements: 7 });
const positions = fc.oneof(
  fc.integer({ min: -8, max: 8 }),
  fc.constantFrom(undefined, NaN, 1.7, "2", Infinity),
);

/** The whole list of arguments, or any start of it. */
const someOf = (...arbitraries) =>
  fc
    .tuple(fc.tuple(...arbitraries), fc.nat(arbitraries.length))
    .map(([all, cut]) => all.slice(0, all.length - cut));

const commonMethods = {
  at: [positions],
  copyWithin: [positions, positions, positions],
  fill: [values, positions, positions],
  includes: [values, positions],
  indexOf: [values, positions],
  join: [values],
  lastIndexOf: [values, positions],
  reverse: [],
  slice: [positions, positions],
  sort: [],
  toReversed: [],
  toSorted: [],
  toString: [],
  with: [positions, values],
};
const arrayMethods = {
  ...commonMethods,
  concat: [elements, arrays],
  flat: [positions],
  pop: [],
  push: [values, values, values],
  shift: [],
  splice: [positions, positions, values, values],
  toSpliced: [positions, positions, values, values],
  unshift: [values, values],
};
const visitors =
  "every filter find findIndex findLast findLastIndex forEach map reduce reduceRight some".split(" ");

/** Runs the scenario on the library and on Node, and expects the same. */
function expectSame(scenario) {
  expect(scenario(library)).toStrictEqual(scenario(globalThis));
}

describe("Array", () => {
  test.each(Object.keys(arrayMethods))("%s agrees with Node", (method) => {
    forAll([arrays, someOf(...arrayMethods[method])], (original, given) =>
      expectSame((realm) => {
        const array = original.slice();
        return [outcome(() => realm.Array.prototype[method].call(array, ...given)), array];
      }),
    );
  });

  test.each([...visitors, "flatMap"])("%s makes Node's calls while the array changes", (method) => {
    const changes = fc.constantFrom(
      () => {},
      (array) => array.pop(),
      (array) => array.push(7),
      (array) => delete array[2],
    );
    forAll([arrays, changes, someOf(values)], (original, change, more) =>
      expectSame((realm) => {
        const array = original.slice();
        const calls = [];
        function callback(...given) {
          calls.push([this, given.pop() === array, given]);
          change(array);
          return given[0];
        }
        return [outcome(() => realm.Array.prototype[method].call(array, callback, ...more)), calls];
      }),
    );
  });

  test.each(["keys", "values", "entries"])("%s sees growth until it has finished", (method) => {
    expectSame((realm) => {
      const array = ["a"];
      const iterator = realm.Array.prototype[method].call(array);
      return [iterator.next(), array.push("b"), [...iterator], array.push("c"), iterator.next()];
    });
  });

  test("sorts stably at any length", () => {
    forAll(
      [fc.array(fc.nat(20), { maxLength: 400, size: "max" })],
      (keys) => {
        const items = () => keys.map((key, id) => `${key} ${id}`);
        const byKey = (a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10);
        expectSame((realm) => realm.Array.prototype.sort.call(items(), byKey));
      },
      100,
    );
  });

  test("gives Node's order on a short array even if the comparator is inconsistent", () => {
    forAll([fc.array(fc.nat(99), { maxLength: 63, size: "max" })], (items) =>
      expectSame((realm) => realm.Array.prototype.toSorted.call(items, (a, b) => ((a * 7 + b) % 3) - 1)),
    );
  });

  test("stays in bounds when converting an argument empties the array", () => {
    for (const method of ["copyWithin", "fill", "includes", "lastIndexOf", "slice", "splice", "toSpliced"]) {
      const array = [1, 2, 3, 4];
      const position = { valueOf: () => array.splice(0).length / 2 };
      expect(outcome(() => library.Array.prototype[method].call(array, 1, position))).not.toHaveProperty(
        "thrown",
      );
    }
  });

  test("is constructed as in Node", () => {
    forAll([someOf(fc.oneof(values, fc.constant(-1)), values)], (given) => {
      expect(outcome(() => invoke(library.Array, "construct", ...given))).toStrictEqual(
        outcome(() => Reflect.construct(Array, given)),
      );
    });
    for (const source of ["a😀", new Set([1]), { length: 2, 1: "x" }, { length: -1 }, 5, null]) {
      expectSame((realm) => outcome(() => realm.Array.from(source, (value, index) => [value, index])));
    }
  });
});

describe("typed arrays", () => {
  const kinds = fc.constantFrom(
    "Int8Array",
    "Uint8ClampedArray",
    "Uint16Array",
    "Int32Array",
    "Float64Array",
  );
  const numbers = fc.array(fc.constantFrom(0, -0, 1, 2, -3, 300, 1.5, NaN), { minLength: 1, maxLength: 8 });
  const plain = (value) => (value?.buffer ? [value.constructor.name, value.byteOffset, [...value]] : value);

  function expectSameOnView(method, argumentsFor, given) {
    forAll([kinds, numbers, given], (kind, contents, more) =>
      expectSame((realm) => {
        const whole = new realm[kind](contents);
        const result = outcome(() => plain(whole.subarray(1)[method](...argumentsFor(more, realm, whole))));
        return [result, [...whole]];
      }),
    );
  }

  const typedMethods = {
    ...commonMethods,
    // Against the standard, Node 20 ignores the end if the start is undefined.
    fill: [values, positions.filter((start) => start !== undefined), positions],
    set: [numbers, positions],
    subarray: [positions, positions],
  };
  test.each(Object.keys(typedMethods))("%s agrees with Node", (method) => {
    expectSameOnView(method, (given) => given, someOf(...typedMethods[method]));
  });

  test.each([...visitors, "sort", "toSorted"])("%s takes a callback as in Node", (method) => {
    expectSameOnView(method, (more) => [(a, b) => (a || 0) - (b || 0), ...more], someOf(fc.nat(3)));
  });

  test("set copies from a view of the same buffer, of any kind", () => {
    const sourceFor = ([kind, length], realm, whole) => [new realm[kind](whole.buffer, 0, length)];
    expectSameOnView("set", sourceFor, fc.tuple(kinds, fc.nat(4)));
  });

  test("views are checked against their buffer", () => {
    forAll(
      [fc.oneof(kinds, fc.constant("DataView")), fc.nat(12), someOf(positions, positions)],
      (kind, size, given) =>
        expectSame((realm) =>
          outcome(() => {
            const view = new realm[kind](new ArrayBuffer(size), ...given);
            return [view.byteOffset, view.byteLength];
          }),
        ),
    );
  });
});

test.each(["Int8", "Uint8", "Int16", "Uint16", "Int32", "Uint32", "Float32", "Float64"])(
  "DataView stores and loads %s as Node does",
  (type) => {
    const numbers = fc.oneof(fc.maxSafeInteger(), fc.double({ noNaN: true }));
    forAll([positions, numbers, fc.boolean(), fc.boolean()], (offset, value, storesLittle, loadsLittle) =>
      expectSame((realm) => {
        const bytes = new Uint8Array(12);
        const view = new realm.DataView(bytes.buffer, 1, 10);
        const stored = outcome(() => view[`set${type}`](offset, value, storesLittle));
        return [stored, outcome(() => view[`get${type}`](offset, loadsLittle)), [...bytes]];
      }),
    );
  },
);
