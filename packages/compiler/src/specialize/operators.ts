import type { BinaryOperator, Relation, UnaryOperator } from "../ir/ir.js";
import { negate } from "../types/arithmetic.js";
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
import { support } from "./calls.js";
import { instanceOf } from "./classes.js";
import { toKey, toNumber, toText } from "./conversions.js";
import { arithmetic } from "./numbers.js";
import { constant, type Planner } from "./planner.js";
import type { Operand } from "./steps.js";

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
  return p.primitive(
    "truthy",
    [value],
    booleanType(!whereTruthy(type, true).isEmpty, !whereTruthy(type, false).isEmpty),
  );
}

export function strictEquals(p: Planner, a: Operand, b: Operand): Operand {
  return p.primitive("equals", [a, b], equality(a.type, b.type));
}

export function unary(p: Planner, operator: UnaryOperator, value: Operand): Operand {
  switch (operator) {
    case "+":
      return toNumber(p, value);
    case "-": {
      const number = toNumber(p, value);
      return p.primitive(
        "negate",
        [number],
        number.type.isLiteral ? Type.of(-Number(number.type.literal)) : p.numeric(negate(number.type)),
      );
    }
    case "~":
      return arithmetic(p, "^", value, constant(-1));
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
      return power(p, toNumber(p, a), toNumber(p, b));
    case "===":
      return strictEquals(p, a, b);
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
      return compare(p, operator, a, b);
    default:
      return arithmetic(p, operator, a, b);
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
