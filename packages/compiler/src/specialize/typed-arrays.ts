import type { Operand } from "../analysis/steps.js";
import { internalKey } from "../ir/keys.js";
import { familyOf } from "../types/shapes.js";
import { INT32, Kind, NUMBER, SINGLE, Type, UINT32, UNDEFINED } from "../types/type.js";
import { asIndex } from "./arrays.js";
import { support } from "./calls.js";
import { toNumber } from "./conversions.js";
import { constant, type Planner } from "./planner.js";
import { inOneStep } from "./watched.js";

const elementTypes: Readonly<Record<string, Type>> = {
  Int8Array: Type.range(-0x80, 0x7f),
  Uint8Array: Type.range(0, 0xff),
  Uint8ClampedArray: Type.range(0, 0xff),
  Int16Array: Type.range(-0x8000, 0x7fff),
  Uint16Array: Type.range(0, 0xffff),
  Int32Array: INT32,
  Uint32Array: UINT32,
  Float32Array: SINGLE,
  Float64Array: NUMBER,
};

const bigIntArrays = ["BigInt64Array", "BigUint64Array"];

export function isTypedArrayName(name: string): boolean {
  return name in elementTypes || bigIntArrays.includes(name);
}

function holdsBigInts(view: Operand): boolean {
  return bigIntArrays.includes(familyOf(view).typedArray as string);
}

const BUFFER = internalKey("$buffer");
const OFFSET = internalKey("$offset");
const LENGTH = internalKey("$length");

// The views here are all of one family.

export function typedLength(p: Planner, view: Operand): Operand {
  return asIndex(p, p.load(view, LENGTH));
}

function storageOf(p: Planner, view: Operand): Operand[] {
  const buffer = p.load(view, BUFFER);
  return [p.assume(buffer, buffer.type.only(Kind.shape)), asIndex(p, p.load(view, OFFSET))];
}

function access(
  p: Planner,
  name: "getTyped" | "setTyped",
  view: Operand,
  args: Operand[],
  type: Type,
): Operand {
  const kind = familyOf(view).typedArray;
  const storage = storageOf(p, view);
  const step = (): Operand => p.primitive(name, [...storage, ...args], type, kind);
  return kind === "Float64Array" ? inOneStep(p, storage[0], step) : step();
}

export function getTyped(p: Planner, view: Operand, index: Operand): Operand {
  const name = familyOf(view).typedArray as string;
  if (holdsBigInts(view)) {
    return support(p, "getBigElement", ...storageOf(p, view), index, constant(name === "BigInt64Array"));
  }
  return access(p, "getTyped", view, [index], elementTypes[name]);
}

export function toElement(p: Planner, view: Operand, value: Operand): Operand {
  if (holdsBigInts(view)) return support(p, "toBigInt", value);
  return toNumber(p, value, !elementTypes[familyOf(view).typedArray as string].has(Kind.fraction));
}

export function setTyped(p: Planner, view: Operand, index: Operand, value: Operand): Operand {
  const number = toElement(p, view, value);
  if (holdsBigInts(view)) return support(p, "setBigElement", ...storageOf(p, view), index, number);
  return access(p, "setTyped", view, [index, number], UNDEFINED);
}
