import { visible } from "../analysis/narrowing.js";
import type { Operand } from "../analysis/steps.js";
import { ARRAY } from "../analysis/world.js";
import { refusals } from "../refusals.js";
import { isArray, isIndexed } from "../types/shapes.js";
import { ofKinds } from "../types/tests.js";
import { ABSENT, Kind, LENGTH, MAX_LENGTH, stringType, Type, UINT32_MAX, unionOf } from "../types/type.js";
import { checkNotFrozen } from "./frozen.js";
import type { Intrinsic } from "./intrinsics.js";
import { isView } from "./list-views.js";
import { compareNumbers, isIn } from "./operators.js";
import { type Arm, constant, familyArms, NOTHING, type Planner } from "./planner.js";
import { getTyped, setTyped, typedLength } from "./typed-arrays.js";

/** An index or a length that is known to be valid. */
export function asIndex(p: Planner, value: Operand): Operand {
  const isZero = value.type.has(Kind.negativeZero);
  const type = value.type.only(Kind.range).clamp(0, MAX_LENGTH);
  if (type.isEmpty && isZero) return constant(0);
  // The low 32 bits of a generic -0 are those of 0, so it needs no conversion.
  return p.assume(value, isZero ? type.union(Type.of(0)) : type);
}

export function asArray(p: Planner, value: Operand): Operand {
  return p.assume(value, value.type.only(Kind.shape).filterShapes(isArray));
}

export function newArray(p: Planner, elements: Operand[], purpose?: object): Operand {
  const shape = p.world.shapeAt(p.site, ARRAY, false, purpose);
  shape.length.add(Type.of(elements.length));
  shape.elements.add(unionOf(elements.map(({ type }) => type)));
  return p.allocate(shape, elements);
}

/** For arrays, buffers, typed arrays or strings, but one of those at a time. */
export function lengthOf(p: Planner, list: Operand): Operand {
  const { type } = list;
  if (type.has(Kind.anyString)) return p.primitive("length", [list], LENGTH);
  if (type.shapes[0]?.family.typedArray) return typedLength(p, list);
  const ofStrings = type.strings.map(({ length }) => Type.of(length));
  const ofShapes = type.shapes.map(({ length }) => length.read(p.plan));
  return p.primitive("length", [list], unionOf([...ofStrings, ...ofShapes]).clamp(0, MAX_LENGTH));
}

function elementsOf(p: Planner, { type }: Operand): Type {
  return unionOf(type.shapes.map(({ elements }) => elements.read(p.plan)));
}

/** The index is in bounds. A hole is absent. */
export function getElement(p: Planner, list: Operand, index: Operand): Operand {
  if (list.type.has(Kind.string))
    return p.primitive("sliceString", [list, index], stringType(list.type.mayBeWide));
  if (list.type.shapes[0].family.typedArray) return getTyped(p, list, index);
  return p.primitive("getElement", [list, index], elementsOf(p, list));
}

export function fillHole(p: Planner, element: Operand): Operand {
  if (!element.type.has(Kind.absent)) return element;
  const filled = p.split(
    element,
    Kind.absent,
    () => NOTHING,
    (value) => value,
  );
  return p.assume(filled, visible(element.type));
}

/** The index is in bounds. */
export function setElement(p: Planner, array: Operand, index: Operand, value: Operand): Operand {
  for (const { elements } of array.type.shapes) elements.add(value.type);
  return p.primitive("setElement", [array, index, value]);
}

/** `padArray` adds the holes, but leaves the length to a later `setLength`. */
export function lengthen(
  p: Planner,
  array: Operand,
  length: Operand,
  primitive: "lengthenArray" | "padArray" = "lengthenArray",
): Operand {
  for (const shape of array.type.shapes) {
    shape.length.add(length.type.only(Kind.range).clamp(shape.length.type.min, MAX_LENGTH));
    shape.elements.add(ABSENT);
  }
  return p.primitive(primitive, [array, length]);
}

export function append(p: Planner, array: Operand, value: Operand): Operand {
  for (const { length } of array.type.shapes) length.add(Type.of(MAX_LENGTH));
  setElement(p, array, p.primitive("growArray", [array], LENGTH), value);
  return p.primitive("countElement", [array]);
}

export function mayShrink(p: Planner, { type }: Operand): boolean {
  return type.shapes.some((shape) => shape.mayShrink.read(p.plan));
}

/** One arm for arrays, one for strings, and one for each kind of typed array. */
function byList(p: Planner, list: Operand, body: (one: Operand) => Operand): Operand {
  const indexed = list.type.filterShapes(isIndexed);
  const strings: Arm = [list.type.only(Kind.string), body];
  return p.choose(list, [strings, ...familyArms(indexed, body)]);
}

function writable(p: Planner, array: Operand): Operand {
  return checkNotFrozen(p, asArray(p, array));
}

function hasElement(p: Planner, array: Operand, index: Operand): Operand {
  function isPresent(): Operand {
    const element = getElement(p, array, asIndex(p, index));
    return isIn(p, isIn(p, element, ofKinds(Kind.absent)), ofKinds(Kind.false));
  }
  const position = p.assume(index, index.type.only(Kind.number));
  return p.when(compareNumbers(p, "<", position, lengthOf(p, array)), isPresent, () => constant(false));
}

export const arrayIntrinsics: Record<string, Intrinsic> = {
  lengthOf: (p, list) => byList(p, list, (one) => lengthOf(p, one)),
  elementAt: (p, list, index) => byList(p, list, (one) => fillHole(p, getElement(p, one, asIndex(p, index)))),
  setElement: (p, list, index, value) =>
    byList(p, list, (one) => {
      if (one.type.shapes[0]?.family.typedArray) return setTyped(p, one, asIndex(p, index), value);
      return setElement(p, writable(p, one), asIndex(p, index), value);
    }),
  hasElement: (p, list, index) =>
    byList(p, list, (one) => (one.type.shapes.some(isArray) ? hasElement(p, one, index) : constant(true))),
  deleteElement: (p, array, index) => setElement(p, writable(p, array), asIndex(p, index), { type: ABSENT }),
  appendElement: (p, array, value) => append(p, writable(p, array), value),
  expectDense: (p, { type }) =>
    type.isIntegerIn(MAX_LENGTH + 1, UINT32_MAX) ? p.refuse(refusals.sparseArray) : NOTHING,
  allocateArray(p, length) {
    const shape = p.world.shapeAt(p.site, ARRAY, false);
    const array = p.allocate(shape);
    const count = p.assume(length, length.type.only(Kind.number));
    shape.length.add(asIndex(p, count.type.min > MAX_LENGTH ? constant(MAX_LENGTH) : count).type);
    lengthen(p, array, count);
    return array;
  },
  shortenArray(p, list, length) {
    const array = writable(p, list);
    for (const shape of array.type.shapes) {
      shape.length.add(Type.of(0));
      shape.mayShrink.set();
    }
    return p.primitive("shortenArray", [array, asIndex(p, length)]);
  },
  lengthenArray: (p, array, length) =>
    lengthen(p, writable(p, array), p.assume(length, length.type.only(Kind.number))),
  mayHaveHoles: (p, list) => constant(elementsOf(p, list).has(Kind.absent) || list.type.shapes.some(isView)),
  mayShrink: (p, list) => constant(mayShrink(p, list)),
};
