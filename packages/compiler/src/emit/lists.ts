import type { PrimitiveName } from "../analysis/primitives.js";
import { commonKindOf, IN_BLOCK } from "../typed/elements.js";
import type { Primitive } from "../typed/ir.js";
import { bitsOf, doubleOf } from "./numbers.js";
import type { PrimitiveEmitter } from "./primitives.js";
import { cTypes, type Expression } from "./representation.js";
import type { Scope } from "./scope.js";

export function elementPlace(
  scope: Scope,
  { args: [array, index], detail }: Primitive,
): Expression | undefined {
  const as = commonKindOf(scope.output.facts, array);
  if (as === undefined) return undefined;
  const elements = `${detail === IN_BLOCK ? "SO_ELEMENTS_IN" : "SO_ELEMENTS"}(${cTypes[as]}, ${scope.readAs(array, "ref")})`;
  return { code: `${elements}[${scope.readAs(index, "int")}]`, as };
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

function typedPlace(scope: Scope, { args: [buffer, offset, index], detail = "" }: Primitive): string {
  const start = `so_bytes(${scope.readAs(buffer, "ref")}) + ${scope.readAs(offset, "int")}`;
  return `((${typedElements[detail]} *)(${start}))[${scope.readAs(index, "int")}]`;
}

export const listEmitters = {
  blockOf: (scope, { args: [array] }) => ({
    code: `((so_array *)${scope.readAs(array, "ref")})->block`,
    as: "ref",
  }),
  append(scope, { args: [array, element] }) {
    const as = commonKindOf(scope.output.facts, array) ?? "value";
    const name = `so_append_${as === "int" ? "word" : as}`;
    return { code: `${name}(${scope.readAs(array, "ref")}, ${scope.readAs(element, as)})`, as: "none" };
  },
  getTyped(scope, operation) {
    const place = typedPlace(scope, operation);
    if (operation.detail === "Float32Array") return { code: place, as: "float" };
    if (operation.detail === "Float64Array") return { code: `so_from_double(${place})`, as: "value" };
    return operation.detail === "Uint32Array"
      ? { code: place, as: "uint" }
      : { code: `(int32_t)${place}`, as: "int" };
  },
  setTyped(scope, operation) {
    const value = operation.args[3];
    let stored = operation.detail === "Float64Array" ? doubleOf(scope, value) : bitsOf(scope, value);
    if (operation.detail === "Float32Array") stored = scope.readAs(value, "float");
    if (operation.detail === "Uint8ClampedArray")
      stored = `so_clamp_to_byte(${scope.readAs(value, "value")})`;
    return { code: `(${typedPlace(scope, operation)} = ${stored})`, as: "none" };
  },
  sliceString(scope, { args: [text, from, to] }) {
    const start = scope.readAs(from, "int");
    const end = to ? scope.readAs(to, "int") : `${start} + 1`;
    return { code: `so_slice(${scope.readAs(text, "ref")}, ${start}, ${end})`, as: "ref" };
  },
} satisfies Partial<Record<PrimitiveName, PrimitiveEmitter>>;
