import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as arithmetic from "../src/types/arithmetic.js";
import * as bitwise from "../src/types/bitwise.js";
import { Cell } from "../src/types/cell.js";
import { ordering, whereEqual, whereRelated, whereSmallInteger, whereTruthy } from "../src/types/tests.js";
import { Kind, Type, unionOf } from "../src/types/type.js";

const RUNS = { seed: 1, numRuns: 3000 };

const edges = [0, 1, 31, 32, 255, 2 ** 31, 2 ** 32, 2 ** 48, 2 ** 53, 1e308, 5e-324, Infinity];
const number = fc.oneof(
  fc.integer({ min: -5, max: 5 }),
  fc.constantFrom(-0, Number.NaN),
  fc
    .tuple(fc.constantFrom(...edges), fc.constantFrom(-1, -0.5, 0, 0, 0.5, 1), fc.constantFrom(1, -1))
    .map(([edge, step, sign]) => (edge + step) * sign),
);
const primitive = fc.oneof(number, fc.constantFrom(undefined, null, true, false, "", "a", "b", "\u20ac"));

/** A value, and a type that holds it among others. */
function sample(values) {
  return fc
    .tuple(values, fc.array(values, { maxLength: 2 }))
    .map(([value, others]) => ({ value, type: unionOf([...others, value].map(Type.of)) }));
}

function holds(type, value) {
  return type.union(Type.of(value)) === type;
}

const operators = {
  add: [arithmetic.add, (a, b) => a + b],
  subtract: [arithmetic.subtract, (a, b) => a - b],
  multiply: [arithmetic.multiply, (a, b) => a * b],
  divide: [arithmetic.divide, (a, b) => a / b],
  remainder: [arithmetic.remainder, (a, b) => a % b],
  negate: [arithmetic.negate, (a) => -a],
  abs: [arithmetic.abs, (a) => Math.abs(a)],
  floor: [(a) => arithmetic.round(a, "floor"), (a) => Math.floor(a)],
  ceil: [(a) => arithmetic.round(a, "ceil"), (a) => Math.ceil(a)],
  trunc: [(a) => arithmetic.round(a, "trunc"), (a) => Math.trunc(a)],
  min: [(a, b) => arithmetic.extreme(a, b, "min"), Math.min],
  max: [(a, b) => arithmetic.extreme(a, b, "max"), Math.max],
  and: [bitwise.and, (a, b) => a & b],
  or: [bitwise.combine, (a, b) => a | b],
  xor: [bitwise.combine, (a, b) => a ^ b],
  shiftLeft: [bitwise.shiftLeft, (a, b) => a << b],
  shiftRight: [bitwise.shiftRight, (a, b) => a >> b],
  shiftRightUnsigned: [bitwise.shiftRightUnsigned, (a, b) => a >>> b],
};

describe("the type of a result holds what Node computes", () => {
  test.for(Object.entries(operators))("%s", ([, [onTypes, onValues]]) => {
    const property = fc.property(sample(number), sample(number), (a, b) =>
      holds(onTypes(a.type, b.type), onValues(a.value, b.value)),
    );
    fc.assert(property, RUNS);
  });
});

const relations = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

describe("narrowing keeps the value that took the branch", () => {
  test.for(Object.entries(relations))("%s", ([relation, compare]) => {
    const offsets = fc.constantFrom(0, 0, 1, -1, 17, 2 ** 32);
    const property = fc.property(sample(primitive), sample(primitive), offsets, (a, b, offset) => {
      const outcome = compare(offset === 0 ? a.value : a.value + offset, b.value);
      return holds(whereRelated(a.type, relation, offset, b.type, outcome), a.value);
    });
    fc.assert(property, RUNS);
  });

  test("===", () => {
    const property = fc.property(sample(primitive), sample(primitive), (a, b) =>
      holds(whereEqual(a.type, b.type, a.value === b.value), a.value),
    );
    fc.assert(property, RUNS);
  });

  test("truth", () => {
    fc.assert(
      fc.property(sample(primitive), ({ type, value }) => holds(whereTruthy(type, Boolean(value)), value)),
      RUNS,
    );
  });

  test("isSmallInteger", () => {
    const isSmall = (value) =>
      Number.isInteger(value) && !Object.is(value, -0) && value >= -(2 ** 48) && value < 2 ** 48;
    fc.assert(
      fc.property(sample(primitive), ({ type, value }) =>
        holds(whereSmallInteger(type, isSmall(value)), value),
      ),
      RUNS,
    );
  });
});

describe("types are precise enough", () => {
  test("to keep a masked index inside a table", () => {
    expect(bitwise.and(Type.range(-Infinity, Infinity, Kind.number), Type.of(255))).toEqual(
      Type.range(0, 255),
    );
  });

  test("to decide a comparison of ranges that do not meet", () => {
    expect(ordering(Type.range(0, 9), "<", Type.range(10, 20)).literal).toBe(true);
  });

  test("to keep a counter below its bound", () => {
    expect(whereRelated(Type.range(0, Infinity), "<", 4, Type.range(0, 100), true)).toEqual(
      Type.range(0, 95),
    );
  });
});

test("a cell that grows for ever settles within 16 changes, and holds all that it was given", () => {
  const cell = new Cell(Type.of(0));
  let changes = 0;
  for (let before = Type.of(1); before !== cell.type; changes++) {
    before = cell.type;
    cell.add(arithmetic.add(before, Type.range(-1, 1)));
  }
  expect(changes).toBeLessThanOrEqual(16);
  expect(cell.type).toEqual(Type.range(-Infinity, Infinity));
});
