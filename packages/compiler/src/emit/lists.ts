import type { PrimitiveName } from "../specialize/primitives.js";
import type { Operand } from "../specialize/steps.js";
import type { Shape } from "../types/shapes.js";
import { bitsOf, doubleOf } from "./numbers.js";
import type { Output } from "./output.js";
import type { PrimitiveEmitter, PrimitiveStep } from "./primitives.js";
import { cTypes, type Expression, narrowestFor } from "./representation.js";
import type { Scope } from "./scope.js";

export type ElementKind = "int" | "word" | "ref" | "value";

export function elementKindOf({ world }: Output, { elements: { type } }: Shape): ElementKind {
  if (!world.optimizations.unboxing) return "value";
  const as = narrowestFor(type);
  if (as === "bool") return "ref";
  return as === "int" || as === "word" || as === "ref" ? as : "value";
}

/** Undefined where the arrays differ in how they hold their elements. */
function commonKindOf(scope: Scope, array: Operand): ElementKind | undefined {
  const filled = array.type.shapes.filter(({ elements }) => !elements.type.isEmpty);
  const [as, other] = new Set(filled.map((shape) => elementKindOf(scope.output, shape)));
  return other === undefined ? as : undefined;
}

export function elementPlace(scope: Scope, [array, index]: Operand[]): Expression | undefined {
  const as = commonKindOf(scope, array);
  if (as === undefined) return undefined;
  return {
    code: `SO_ELEMENTS(${cTypes[as]}, ${scope.readAs(array, "ref")})[${scope.readAs(index, "int")}]`,
    as,
  };
}

const typedElements: Record<string, string> = {
  Int8Array: "int8_t",
  Uint8Array: "uint8_t",
  Uint8ClampedArray: "uint8_t",
  Int16Array: "int16_t",
  Uint16Array: "uint16_t",
  Int32Array: "int32_t",
  Uint32Array: "uint32_t",
  Float32Array: "float",
  Float64Array: "double",
};

function typedPlace(scope: Scope, { args: [buffer, offset, index], detail = "" }: PrimitiveStep): string {
  const start = `so_bytes(${scope.readAs(buffer, "ref")}) + ${scope.readAs(offset, "int")}`;
  return `((${typedElements[detail]} *)(${start}))[${scope.readAs(index, "int")}]`;
}

export const listEmitters = {
  growArray(scope, { args: [array] }) {
    const as = scope.isHot ? commonKindOf(scope, array) : undefined;
    const address = scope.readAs(array, "ref");
    return {
      code: as ? `so_grow_quickly(${address}, sizeof(${cTypes[as]}))` : `so_grow(${address})`,
      as: "int",
    };
  },
  getTyped(scope, step) {
    const place = typedPlace(scope, step);
    if (step.detail?.startsWith("Float")) return { code: `so_from_double(${place})`, as: "value" };
    return step.detail === "Uint32Array"
      ? { code: place, as: "uint" }
      : { code: `(int32_t)${place}`, as: "int" };
  },
  setTyped(scope, step) {
    const value = step.args[3];
    let stored = step.detail?.startsWith("Float") ? doubleOf(scope, value) : bitsOf(scope, value);
    if (step.detail === "Uint8ClampedArray") stored = `so_clamp_to_byte(${scope.readAs(value, "value")})`;
    return { code: `(${typedPlace(scope, step)} = ${stored})`, as: "none" };
  },
  sliceString(scope, { args: [text, from, to] }) {
    const start = scope.readAs(from, "int");
    const end = to ? scope.readAs(to, "int") : `${start} + 1`;
    return { code: `so_slice(${scope.readAs(text, "ref")}, ${start}, ${end})`, as: "ref" };
  },
} satisfies Partial<Record<PrimitiveName, PrimitiveEmitter>>;
