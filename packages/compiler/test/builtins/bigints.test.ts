import fc from "fast-check";
import { expect, test } from "vitest";
import { expectSameMethod, forAll, invoke, library, outcome } from "./library.js";

// Carries, borrows and wrong guesses of a quotient's digit need limbs at their extremes.
const limbs = fc.oneof(fc.constantFrom(0n, 1n, 0x7fffn, 0x8000n, 0xfffen, 0xffffn), fc.bigInt(0n, 0xffffn));
const bigints = fc
  .tuple(fc.array(limbs, { maxLength: 7 }), fc.constantFrom(1n, -1n))
  .map(([parts, sign]) => sign * parts.reduce((high, limb) => (high << 16n) | limb, 0n));
const counts = fc.oneof(fc.bigInt(-130n, 130n), fc.constantFrom(2n ** 40n, -(2n ** 40n)));
const texts = fc.string({ unit: fc.constantFrom(..."0001179abxXoO-+ .n"), maxLength: 5 });
const others = fc.oneof(
  fc.double(),
  fc.integer(),
  bigints.map(Number),
  texts,
  bigints.map(String),
  fc.constantFrom(true, null, undefined),
);

function expectSame(ours, theirs) {
  expect(outcome(ours)).toStrictEqual(outcome(theirs));
}

test.each("+ - * / % & | ^ << >> >>> **".split(" "))("%s agrees with Node", (operator) => {
  const apply = new Function("a", "b", `return a ${operator} b`);
  const seconds = { "<<": counts, ">>": counts, "**": fc.bigInt(-1n, 9n) }[operator] ?? bigints;
  forAll([bigints, seconds], (a, b) =>
    expectSame(
      () => library.operateOnBigInts(operator, a, b),
      () => apply(a, b),
    ),
  );
});

test("compares with any primitive", () => {
  forAll([bigints, fc.oneof(bigints, others)], (a, other) => {
    for (const b of [other, Number(a), Number(a) + 0.5, ` ${a}`]) {
      const order = library.compare(b, a);
      // biome-ignore lint/suspicious/noDoubleEquals: it is what is tested
      expect([order < 0, order >= 0, library.looseEquals(a, b)]).toEqual([b < a, b >= a, a == b]);
    }
  });
});

test("converts from any primitive", () => {
  forAll(
    [others],
    (value) =>
      expectSame(
        () => invoke(library.BigInt, "call", value),
        () => BigInt(value),
      ),
    2000,
  );
});

test("rounds to the nearest number", () => {
  forAll([bigints, fc.bigInt(0n, 980n), fc.bigInt(-1n, 1n)], (high, shift, low) => {
    for (const value of [high, (high << shift) + low, ((2n ** 53n + 1n) << shift) + low]) {
      expect(invoke(library.Number, "call", value)).toBe(Number(value));
    }
  });
});

test("prints in any radix", () => {
  forAll([bigints, fc.integer({ min: 1, max: 37 })], (value, radix) =>
    expectSameMethod("BigInt", "toString", value, radix),
  );
});

test.each(["asIntN", "asUintN"])("%s agrees with Node", (name) => {
  forAll(
    [fc.oneof(fc.integer({ min: -1, max: 130 }), fc.constantFrom(2 ** 40, 2 ** 53)), bigints],
    (bits, value) =>
      expectSame(
        () => library.BigInt[name](bits, value),
        () => BigInt[name](bits, value),
      ),
  );
});

test.each(["BigInt64", "BigUint64"])("a DataView holds a %s", (kind) => {
  forAll(
    [fc.integer({ min: -1, max: 3 }), bigints, fc.boolean(), fc.boolean()],
    (offset, value, stores, loads) => {
      const roundTrip = (realm) => () => {
        const view = new realm.DataView(new ArrayBuffer(10));
        view[`set${kind}`](offset, value, stores);
        return view[`get${kind}`](offset, loads);
      };
      expectSame(roundTrip(library), roundTrip(globalThis));
    },
  );
});
