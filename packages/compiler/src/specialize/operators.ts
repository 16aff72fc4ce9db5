import type { Operand } from "../analysis/steps.js";
import type { BinaryOperator, Relation, UnaryOperator } from "../ir/ir.js";
import { negate } from "../types/arithmetic.js";
import { isBigInt } from "../types/shapes.js";
import {
  type Category,
  equality,
  ofKinds,
  ordering,
  typeNames,
  whereIn,
  whereTruthy,
} from "../types/tests.js";
import { booleanType, Kind, stringType, Type } from "../types/type.js";
import { byBigInt, limbsOf, numericOperation, operate, smallBigInt } from "./bigints.js";
import { support } from "./calls.js";
import { compareCharacters } from "./characters.js";
import { instanceOf } from "./classes.js";
import { toKey, toNumber, toNumeric, toText } from "./conversions.js";
import { arithmetic } from "./numbers.js";
import { constant, type Planner } from "./planner.js";

/** What converts to a number, and is added as one, with no call. */
const SIMPLE = Kind.number | Kind.nullish | Kind.boolean;
const MAX_FOLDED_LENGTH = 200;

export function isIn(p: Planner, value: Operand, category: Category): Operand {
  return p.choose(value, [
    [whereIn(value.type, category, true), () => constant(true)],
    [whereIn(value.type, category, false), () => constant(false)],
  ]);
}

export function truthy(p: Planner, value: Operand): Operand {
  const { type } = value;
  if (type.is(Kind.boolean)) return value;
  if (type.shapes.some(isBigInt)) {
    return byBigInt(
      p,
      value,
      (big) => truthy(p, limbsOf(p, big)),
      (other) => truthy(p, other),
    );
  }
  return p.primitive(
    "truthy",
    [value],
    booleanType(!whereTruthy(type, true).isEmpty, !whereTruthy(type, false).isEmpty),
  );
}

export function strictEquals(p: Planner, a: Operand, b: Operand): Operand {
  if (a.type.shapes.some(isBigInt) && b.type.shapes.some(isBigInt)) {
    const equalsBigInt = (x: Operand): Operand =>
      byBigInt(
        p,
        b,
        (y) => strictEquals(p, limbsOf(p, x), limbsOf(p, y)),
        () => constant(false),
      );
    return byBigInt(p, a, equalsBigInt, (other) => strictEquals(p, other, b));
  }
  return p.primitive("equals", [a, b], equality(a.type, b.type));
}

function negated(p: Planner, number: Operand): Operand {
  const { type } = number;
  return p.primitive(
    "negate",
    [number],
    type.isLiteral ? Type.of(-Number(type.literal)) : p.numeric(negate(type)),
  );
}

/** `++` or `--`, on a number or a bigint. */
export function update(p: Planner, operator: BinaryOperator, value: Operand, one: Operand): Operand {
  return byBigInt(
    p,
    value,
    (big) => operate(p, operator, big, smallBigInt(p, 1)),
    (number) => binary(p, operator, number, one),
  );
}

export function unary(p: Planner, operator: UnaryOperator, value: Operand): Operand {
  switch (operator) {
    case "+":
      return toNumber(p, value);
    case "toNumeric":
      return byBigInt(
        p,
        toNumeric(p, value),
        (big) => big,
        (other) => toNumber(p, other),
      );
    case "-":
    case "~":
      return byBigInt(
        p,
        toNumeric(p, value),
        (big) => operate(p, operator === "-" ? "*" : "^", big, smallBigInt(p, -1)),
        (other) =>
          operator === "-" ? negated(p, toNumber(p, other)) : arithmetic(p, "^", other, constant(-1)),
      );
    case "!":
      return isIn(p, truthy(p, value), ofKinds(Kind.false));
    case "truthy":
      return truthy(p, value);
    case "nullish":
      return isIn(p, value, ofKinds(Kind.nullish));
    case "typeof":
      return p.choose(
        value,
        [...typeNames].map(([name, category]) => [whereIn(value.type, category, true), () => constant(name)]),
      );
    case "toText":
      return toText(p, value);
    case "toKey":
      return toKey(p, value);
  }
}

export function binary(p: Planner, operator: BinaryOperator, a: Operand, b: Operand): Operand {
  switch (operator) {
    case "+":
      return add(p, a, b);
    case "**":
      return numericOperation(p, operator, a, b, (x, y) => power(p, toNumber(p, x), toNumber(p, y)));
    case "===":
      return compareCharacters(p, operator, [a, b]) ?? strictEquals(p, a, b);
    case "==": {
      const isAlike = [Kind.number, Kind.string, Kind.boolean].some(
        (kinds) => a.type.is(kinds) && b.type.is(kinds),
      );
      return isAlike ? strictEquals(p, a, b) : support(p, "looseEquals", a, b);
    }
    case "instanceof":
      return instanceOf(p, a, b);
    case "<":
    case "<=":
    case ">":
    case ">=":
      return compareCharacters(p, operator, [a, b]) ?? compare(p, operator, a, b);
    default:
      return numericOperation(p, operator, a, b, (x, y) => arithmetic(p, operator, x, y));
  }
}

function power(p: Planner, base: Operand, exponent: Operand): Operand {
  const isKnown = base.type.isLiteral && exponent.type.isLiteral;
  return isKnown
    ? constant(Number(base.type.literal) ** Number(exponent.type.literal))
    : support(p, "power", base, exponent);
}

function add(p: Planner, a: Operand, b: Operand): Operand {
  if (a.type.is(SIMPLE) && b.type.is(SIMPLE)) return arithmetic(p, "+", a, b);
  const joins =
    (a.type.is(Kind.string) || b.type.is(Kind.string)) && !a.type.has(Kind.shape) && !b.type.has(Kind.shape);
  return joins ? concatenate(p, toText(p, a), toText(p, b)) : support(p, "add", a, b);
}

function concatenate(p: Planner, a: Operand, b: Operand): Operand {
  const [left, right] = [a, b].map(({ type }) => (type.isLiteral ? type.strings[0] : undefined));
  if (left === "") return b;
  if (right === "") return a;
  const isKnown =
    left !== undefined && right !== undefined && left.length + right.length <= MAX_FOLDED_LENGTH;
  return isKnown
    ? constant(left + right)
    : p.primitive("concatenate", [a, b], stringType(a.type.mayBeWide || b.type.mayBeWide));
}

function compare(p: Planner, relation: Relation, a: Operand, b: Operand): Operand {
  if (a.type.is(SIMPLE) && b.type.is(SIMPLE))
    return compareNumbers(p, relation, toNumber(p, a), toNumber(p, b));
  const areStrings = a.type.is(Kind.string) && b.type.is(Kind.string);
  const order = areStrings
    ? p.primitive("compareStrings", [a, b], Type.range(-1, 1))
    : support(p, "compare", a, b);
  return compareNumbers(p, relation, order, constant(0));
}

export function compareNumbers(p: Planner, relation: Relation, a: Operand, b: Operand): Operand {
  const name = relation === "<" || relation === ">" ? "less" : "lessOrEqual";
  return p.primitive(name, relation.startsWith("<") ? [a, b] : [b, a], ordering(a.type, relation, b.type));
}
