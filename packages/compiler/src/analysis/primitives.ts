/**
 * - `pure`: can be dropped if its result is unused.
 * - `creates`: the same, but it allocates.
 * - `acts`: must run.
 * - `grows`: must run, and may allocate.
 * - `collects`: must run, and may run the collector.
 */
export type Effect = "pure" | "creates" | "acts" | "grows" | "collects";

const byEffect = {
  pure: [
    ...["add", "subtract", "multiply", "divide", "remainder", "floorDivide", "truncateDivide", "negate"],
    ...["and", "or", "xor", "shiftLeft", "shiftRight", "shiftRightUnsigned", "imul", "clz32"],
    ...["floor", "ceil", "trunc", "abs", "min", "max", "libm", "isSmallInteger", "toIndex"],
    ...["roundToSingle", "inSingle", "fits", "blockOf"],
    ...["doubleHigh", "doubleLow", "doubleFromBits", "floatBits", "floatFromBits"],
    ...["truthy", "equals", "less", "lessOrEqual", "compareStrings", "isListed", "hashOf"],
    ...["length", "codeUnitAt", "isWideString", "getElement", "getTyped", "loadByte", "bufferAddress"],
    ...["tableGet", "isFrozen", "inInterrupt", "throwAddress", "retainedAddress"],
  ],
  creates: ["concatenate", "format", "allocateString", "sliceString"],
  acts: [
    ...["setCodeUnit", "setElement", "countElement", "shortenArray", "setTyped", "storeByte", "copyBytes"],
    ...["tableDelete", "freeze", "heapFigure", "readMemory", "writeMemory", "hostWrite", "exit", "fail"],
    ...["disableInterrupts", "restoreInterrupts", "waitForInterrupt", "synchronize", "clearFloatFlags"],
    ...["setLength", "publishArray", "beforeThrow", "nestInterrupts", "holdBuffer", "callC", "suspension"],
  ],
  grows: ["lengthenArray", "growArray", "append", "tableSet", "tableKeys", "padArray", "draftArray"],
  collects: ["collect", "collectIfDue", "callCAndBack"],
} as const;

/** The operations on values of known kinds that the C runtime, or a C operator, carries out. */
export type PrimitiveName = (typeof byEffect)[Effect][number];

const effects = new Map(
  Object.entries(byEffect).flatMap(([effect, names]) => names.map((name) => [name, effect as Effect])),
);

export function isPure(name: PrimitiveName): boolean {
  return effects.get(name) === "pure";
}

export function isDroppable(name: PrimitiveName): boolean {
  return effects.get(name) === "pure" || effects.get(name) === "creates";
}

export function allocates(name: PrimitiveName): boolean {
  return effects.get(name) === "creates" || effects.get(name) === "grows";
}

export function collects(name: PrimitiveName): boolean {
  return allocates(name) || effects.get(name) === "collects";
}

/** The detail of a comparison that tests an index against a bound. */
export const BOUNDS_CHECK = "bounds";
