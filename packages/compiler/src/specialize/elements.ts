import { BOUNDS_CHECK } from "../analysis/primitives.js";
import type { Operand } from "../analysis/steps.js";
import type { Value } from "../ir/ir.js";
import { refusals } from "../refusals.js";
import type { Shape } from "../types/shapes.js";
import { familyOf } from "../types/shapes.js";
import { ABSENT, INT32_MAX, INT32_MIN, Kind, MAX_LENGTH, Type, UINT32_MAX } from "../types/type.js";
import { asIndex, getElement, lengthen, lengthOf, mayShrink, setElement } from "./arrays.js";
import { checkNotFrozen } from "./frozen.js";
import { arithmetic } from "./numbers.js";
import { compareNumbers } from "./operators.js";
import { constant, NOTHING, type Planner } from "./planner.js";
import { setTyped, toElement } from "./typed-arrays.js";
import { isWatched } from "./watched.js";

// Access by a number to strings, to arrays, or to typed arrays of one family.

type Otherwise = () => Operand;

/** Whether the instruction is `list[index]` in a place where `index < list.length` has been tested. */
function wasCompared(p: Planner, list: Operand): boolean {
  const { caller, instruction } = p.site;
  const { graph } = caller;
  if (!["get", "set"].includes(instruction.operation.op) || mayShrink(p, list)) return false;
  // A subclass may have a `length` of its own.
  const isOfSubclass = (shape: Shape): boolean =>
    shape.family.typedArray !== shape.template.name || !p.chains.prototypeOf(shape).isConstant;
  if (list.type.shapes.some((shape) => shape.family.typedArray && isOfSubclass(shape))) return false;
  function isLength(value: Value): boolean {
    const read = graph.definitions.get(graph.rootOf(value));
    if (read?.operation.op !== "get" || graph.rootOf(read.args[0]) !== graph.rootOf(instruction.args[0]))
      return false;
    const { type } = caller.variable(read.args[1]);
    return type.isLiteral && type.literal === "length";
  }
  let step = graph.definitions.get(instruction.args[1]);
  for (; step?.operation.op === "refine"; step = graph.definitions.get(step.args[0])) {
    const { test, outcome } = step.operation;
    if (test.kind !== "compare" || !isLength(step.args[1])) continue;
    if (test.offset >= 0 && test.relation === (outcome ? "<" : ">=")) return true;
    if (test.offset >= 1 && test.relation === (outcome ? "<=" : ">")) return true;
  }
  return false;
}

/** Marks the comparison as one that nearly always holds. */
function checkBound(p: Planner, relation: "<" | ">=", index: Operand, bound: Operand): Operand {
  const outcome = compareNumbers(p, relation, index, bound);
  const last = p.steps.at(-1);
  if (outcome.variable && last?.kind === "primitive" && last.target === outcome.variable)
    last.detail = BOUNDS_CHECK;
  return outcome;
}

/** Sorts a number into an index that is in bounds, a greater index, and all else. */
export function locate(
  p: Planner,
  list: Operand,
  key: Operand,
  inside: (index: Operand) => Operand,
  beyond: (index: Operand) => Operand,
  other: Otherwise,
): Operand {
  const { type } = key;
  const isWhole = !type.has(Kind.fraction | Kind.nan) && type.min >= 0;
  let index = key;
  if (!type.isIntegerIn(INT32_MIN, INT32_MAX) && !type.isIntegerIn(0, UINT32_MAX)) {
    const max = Math.max(0, Math.min(Math.floor(type.max), MAX_LENGTH));
    index = p.primitive("toIndex", [key], Type.range(isWhole ? 0 : -1, max));
  }
  function compare(): Operand {
    const whole = p.assume(index, index.type.clamp(0, Infinity));
    const within = (): Operand => inside(asIndex(p, whole));
    if (wasCompared(p, list)) return within();
    return p.when(checkBound(p, "<", whole, lengthOf(p, list)), within, () => beyond(whole));
  }
  return p.when(checkBound(p, ">=", index, constant(0)), compare, other);
}

/** Calls `found` with an element that exists, `missing` for an index with none, and else `other`. */
export function findElement(
  p: Planner,
  list: Operand,
  key: Operand,
  found: (element: Operand) => Operand,
  missing: Otherwise,
  other: Otherwise,
): Operand {
  const inside = (index: Operand): Operand =>
    p.split(getElement(p, list, index), Kind.absent, missing, found);
  return locate(p, list, key, inside, missing, other);
}

export function readElement(p: Planner, list: Operand, key: Operand, other: Otherwise): Operand {
  return findElement(
    p,
    list,
    key,
    (element) => element,
    () => NOTHING,
    other,
  );
}

export function writeElement(
  p: Planner,
  list: Operand,
  key: Operand,
  value: Operand,
  other: Otherwise,
): Operand {
  if (familyOf(list).typedArray) {
    const number = toElement(p, list, value);
    const ignore = (): Operand => NOTHING;
    return locate(p, list, key, (index) => setTyped(p, list, index, number), ignore, ignore);
  }
  if (key.type.is(Kind.range) && key.type.min >= MAX_LENGTH) p.refuse(refusals.sparseArray);
  checkNotFrozen(p, list);
  const store = (index: Operand): Operand => setElement(p, list, index, value);
  function extend(index: Operand): Operand {
    const length = arithmetic(p, "+", index, constant(1));
    if (!isWatched(p, list)) {
      lengthen(p, list, length);
      return store(index);
    }
    // An interrupt handler must not see a hole where the element is about to be.
    lengthen(p, list, length, "padArray");
    store(index);
    return p.primitive("setLength", [list, length]);
  }
  return locate(p, list, key, store, extend, other);
}

export function deleteElement(p: Planner, array: Operand, key: Operand, other: Otherwise): Operand {
  const remove = (index: Operand): Operand =>
    setElement(p, checkNotFrozen(p, array), index, { type: ABSENT });
  return locate(p, array, key, remove, () => NOTHING, other);
}
