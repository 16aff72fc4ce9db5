import { labelOf, type Routine } from "../declarations.js";
import { BUFFERS, type CallbackValue, type PlainValue, SCALARS, type Value } from "../values.js";
import { cString, typeOfField } from "./c-text.js";
import { keyOf, type Prototypes, typeOfArgument } from "./prototypes.js";

function assert(condition: string, message: string): string {
  return `_Static_assert(${condition}, ${cString(message)});`;
}

function testOf(value: Value | undefined, type: string): string {
  if (value === undefined) return `SOLDER_IS(${type}, void)`;
  if (value.kind === "string") return `SOLDER_IS_STRING(${type})`;
  if (value.kind === "callback") return `SOLDER_IS_FUNCTION_POINTER(${type})`;
  const [macro, ...rest] = (value.kind === "buffer" ? BUFFERS[value.name] : SCALARS[value.name]).test;
  return `${macro}(${[type, ...rest].join(", ")})`;
}

function checkType(value: Value | undefined, type: string, label: string): string {
  const actual = type.startsWith("__typeof__") ? "another type" : type;
  const hint = /^[iu](8|16|32)$/.test(value?.name ?? "") ? " (an enumeration is declared as enum)" : "";
  return assert(
    testOf(value, type),
    `${label} is declared as ${value?.name ?? "void"}, but the header has ${actual}${hint}`,
  );
}

function checkCount(count: number, types: readonly string[], label: string): string {
  const isVariadic = types.at(-1) === "...";
  const named = types.length - Number(isVariadic);
  const fits = isVariadic ? count >= named : count === named;
  return fits
    ? ""
    : assert("0", `${label} is declared with ${count} arguments, but the header has (${types.join(", ")})`);
}

function checkCallback(value: CallbackValue, type: string, types: readonly string[], label: string): string {
  if (types.length !== value.args.length || types.includes("..."))
    return checkCount(value.args.length, types, label);
  const call = `SOLDER_VALUE(${type})(${types.map((each) => `SOLDER_VALUE(${each})`).join(", ")})`;
  const args = value.args.map((arg, index) =>
    checkType(arg, types[index], `argument ${index + 1} of ${label}`),
  );
  return args.join("") + checkType(value.returns, `__typeof__(${call})`, `the result of ${label}`);
}

/** A macro's type follows from how its number is written, so a constant only has to be of the right kind, and to fit. */
function checkConstant(value: PlainValue, symbol: string): string {
  const type = `__typeof__((${symbol}) + 0)`;
  if (value.kind === "string" || value.name === "pointer") return checkType(value, type, symbol);
  const declared = `${symbol} is declared as ${value.name}`;
  const otherType = `${declared}, but the header has another type`;
  if (value.name === "f32" || value.name === "f64") return assert(`SOLDER_IS_NUMBER(${type})`, otherType);
  const isInteger = `SOLDER_IS_INTEGER(${type})`;
  const fits = `SOLDER_FITS(__builtin_choose_expr(${isInteger}, (${symbol}), 0), ${SCALARS[value.name].cType})`;
  return assert(isInteger, otherType) + assert(fits, `${declared}, which is too narrow for it`);
}

/** C allows the offset of an element that is not there. */
function checkIndexes(struct: string, field: string, label: string): string {
  const checks = Array.from(field.matchAll(/\[(\d+)\]/g), ({ 1: position, index }) => {
    const array = field.slice(0, index);
    const fits = `${position} < sizeof(${typeOfField(struct, array)}) / sizeof(${typeOfField(struct, `${array}[0]`)})`;
    return assert(fits, `${label} lies beyond the end of ${array}`);
  });
  return checks.join("");
}

/** The assertions by which the C compiler compares a routine with the header. `result` is what it would return. */
export function checksOf(routine: Routine, result: string, prototypes: Prototypes): string {
  const { action, args, returns, label } = routine;
  if (action.kind === "size") return "";
  const indexes = "field" in action ? checkIndexes(action.struct, action.field, label) : "";
  if (action.kind === "get")
    return indexes + checkType(returns, typeOfField(action.struct, action.field), label);
  if (action.kind === "constant") return checkConstant(returns as PlainValue, action.symbol);
  const checks = args.map((value, position) => {
    const type = typeOfArgument(routine, position, prototypes);
    if (type === undefined) return "";
    const [own, inner] = [labelOf(routine, position), prototypes.get(keyOf(routine, position))];
    return value.kind === "callback" && inner
      ? checkCallback(value, type, inner, `the callback in ${own}`)
      : checkType(value, type, own);
  });
  if (action.kind === "set") return indexes + checks.join("");
  const types = prototypes.get(keyOf(routine));
  const miscount = types && checkCount(args.length, types, label);
  return miscount || checks.join("") + checkType(returns, `__typeof__(${result})`, `the result of ${label}`);
}
