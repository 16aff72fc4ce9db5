import type { PrimitiveName } from "../analysis/primitives.js";
import type { Operand, Primitive } from "../typed/ir.js";
import { hasZero } from "../types/arithmetic.js";
import { mayBeInHeap, narrowestFor, type Representation } from "../types/representation.js";
import { familyOf } from "../types/shapes.js";
import { INT32_MAX, Kind } from "../types/type.js";
import { emitCallC } from "./c-calls.js";
import { floatEmitters, withFloats } from "./floats.js";
import { listEmitters } from "./lists.js";
import { bitsOf, generic, integerFor, numberEmitters } from "./numbers.js";
import type { Expression } from "./representation.js";
import type { Scope } from "./scope.js";

export type PrimitiveEmitter = (scope: Scope, operation: Primitive) => Expression;

/** `bits` wraps any number to 32 bits, `count` limits any number, and `table` is the place of an object's table. */
type Parameter = Representation | "bits" | "count" | "table" | "object and table";

function argument(scope: Scope, operand: Operand, parameter: Parameter): string {
  if (parameter === "bits") return bitsOf(scope, operand);
  if (parameter === "object and table")
    return `${scope.readAs(operand, "ref")}, ${argument(scope, operand, "table")}`;
  if (parameter === "table")
    return `&${scope.output.layouts.table(familyOf(operand), scope.readAs(operand, "ref"))}`;
  if (parameter !== "count") return scope.readAs(operand, parameter);
  return operand.type.isIntegerIn(0, INT32_MAX)
    ? scope.readAs(operand, "int")
    : `so_to_index(${scope.readAs(operand, "value")})`;
}

/** An operation's detail, such as a width in bits, completes the name. */
function runtime(name: string, parameters: Parameter[], as: Representation = "none"): PrimitiveEmitter {
  return (scope, { args, detail }) => {
    const passed = parameters.map((parameter, position) => argument(scope, args[position], parameter));
    return { code: `${name}${detail === undefined ? "" : `_${detail}`}(${passed.join(", ")})`, as };
  };
}

/** The key is the second operand: a string or a symbol, or an index if the detail says so. */
function inTable(name: string, parameters: Parameter[], as?: Representation): PrimitiveEmitter {
  const [byName, byIndex] = [parameters, parameters.with(1, "int")].map((some) => runtime(name, some, as));
  return (scope, operation) => (operation.detail === undefined ? byName : byIndex)(scope, operation);
}

const truthy: PrimitiveEmitter = (scope, operation) => {
  const [value] = operation.args;
  const { type } = value;
  const as = integerFor(type);
  if (as) return { code: `(${scope.readAs(value, as)} != 0)`, as: "bool" };
  const word = scope.read(value);
  if (word.as === "word" && !type.has(Kind.true))
    return { code: `(so_word_bits(${word.code}) != 0)`, as: "bool" };
  if (type.has(Kind.number)) return generic(scope, "so_is_truthy", operation, "bool");
  const test = type.has(Kind.string) ? "so_is_truthy_ref" : "so_is_true_or_object";
  return { code: `${test}(${scope.readAs(value, "ref")})`, as: "bool" };
};

/** Among a few literal strings, such as the names of states, the length often tells which one a value is. */
function equalsByLength(scope: Scope, { args }: Primitive): Expression | undefined {
  const [value, literal] = args[0].type.isLiteral ? args.toReversed() : args;
  const wanted = literal.type.isLiteral ? literal.type.strings[0] : undefined;
  const { type } = value;
  if (wanted === undefined || type.has(Kind.anyString) || !type.is(Kind.string | Kind.undefined))
    return undefined;
  if (type.strings.some((text) => text !== wanted && text.length === wanted.length)) return undefined;
  const text = scope.readAs(value, "ref");
  const isPresent = type.has(Kind.undefined) ? `${text} != SO_UNDEFINED && ` : "";
  return { code: `(${isPresent}so_length(${text}) == ${wanted.length})`, as: "bool" };
}

const equals: PrimitiveEmitter = (scope, operation) => {
  const special = withFloats(scope, operation) ?? equalsByLength(scope, operation);
  if (special) return special;
  const { args } = operation;
  const [a, b] = args.map(({ type }) => type);
  const either = a.union(b);
  const mayBeStrings = a.has(Kind.string) && b.has(Kind.string);
  const mayBeZeros = either.has(Kind.negativeZero) && hasZero(a) && hasZero(b);
  // Otherwise equal values have equal bits, as every integer has one form.
  const needsCare = mayBeStrings || mayBeZeros || (a.has(Kind.nan) && b.has(Kind.nan));
  const narrowest = either.isSingle ? "value" : narrowestFor(either);
  if (needsCare && narrowest === "word") {
    const [left, right] = args.map((arg) => scope.readAs(arg, "word"));
    return { code: `(${left} == ${right} && ${left} != SO_WORD_NAN)`, as: "bool" };
  }
  const as = needsCare && either.has(Kind.number) ? "value" : narrowest;
  const [left, right] = args.map((arg) => scope.readAs(arg, as));
  if (!needsCare) return { code: `(${left} == ${right})`, as: "bool" };
  if (as !== "ref") return generic(scope, "so_equal", operation, "bool");
  const test = scope.isHot && either.is(Kind.string) ? "so_equal_strings" : "so_equal_refs";
  return { code: `${test}(${left}, ${right})`, as: "bool" };
};

const hashOf: PrimitiveEmitter = (scope, { args: [key] }) => {
  const isPlain = scope.isHot && !key.type.has(Kind.negativeZero) && !mayBeInHeap(key.type);
  return { code: `${isPlain ? "so_hash_bits" : "so_hash"}(${scope.readAs(key, "value")})`, as: "int" };
};

const format: PrimitiveEmitter = (scope, { args }) => {
  const passed = args.map((arg) =>
    arg.type.has(Kind.number) ? bitsOf(scope, arg) : scope.readAs(arg, "ref"),
  );
  return { code: `so_format(${passed.join(", ")})`, as: "ref" };
};

export const primitiveEmitters: Record<PrimitiveName, PrimitiveEmitter> = {
  ...numberEmitters,
  ...listEmitters,
  ...floatEmitters,
  truthy,
  equals,
  floor: runtime("so_floor", ["value"], "value"),
  ceil: runtime("so_ceil", ["value"], "value"),
  trunc: runtime("so_trunc", ["value"], "value"),
  clz32: runtime("so_clz32", ["bits"], "int"),
  isSmallInteger: runtime("so_is_small", ["value"], "bool"),
  doubleHigh: runtime("so_double_high", ["value"], "uint"),
  doubleLow: runtime("so_double_low", ["value"], "uint"),
  doubleFromBits: runtime("so_double_from_bits", ["bits", "bits"], "value"),
  floatBits: runtime("so_float_bits", ["value"], "uint"),
  floatFromBits: runtime("so_float_from_bits", ["bits"], "value"),

  compareStrings: runtime("so_compare_strings", ["ref", "ref"], "int"),
  isListed: runtime("so_is_listed", ["ref", "ref"], "bool"),
  concatenate: runtime("so_concatenate", ["ref", "ref"], "ref"),
  format,
  allocateString: runtime("so_new_string", ["count", "bool"], "ref"),
  codeUnitAt: runtime("so_code_unit", ["ref", "int"], "int"),
  setCodeUnit: runtime("so_set_code_unit", ["ref", "int", "bits"]),
  isWideString: runtime("so_is_wide", ["ref"], "bool"),
  hashOf,

  length: runtime("so_length", ["ref"], "int"),
  getElement: runtime("so_get_element", ["ref", "int"], "value"),
  setElement: runtime("so_set_element", ["ref", "int", "value"]),
  growArray: runtime("so_grow", ["ref"], "int"),
  countElement: runtime("so_count_element", ["ref"]),
  lengthenArray: runtime("so_lengthen", ["ref", "count"]),
  shortenArray: runtime("so_shorten", ["ref", "int"]),
  padArray: runtime("so_pad", ["ref", "count"]),
  setLength: runtime("so_set_length", ["ref", "count"]),
  draftArray: runtime("so_draft_of", ["ref"], "ref"),
  publishArray: runtime("so_publish", ["ref", "ref"]),
  loadByte: runtime("so_load_byte", ["ref", "int"], "int"),
  storeByte: runtime("so_store_byte", ["ref", "int", "bits"]),
  copyBytes: runtime("so_copy_bytes", ["ref", "int", "ref", "int", "int"]),
  bufferAddress: runtime("so_buffer_address", ["ref"], "uint"),
  holdBuffer: runtime("so_hold", ["ref", "bool"]),
  callC: emitCallC,
  callCAndBack: emitCallC,

  tableGet: inTable("so_table_get", ["table", "ref"], "value"),
  tableSet: inTable("so_table_set", ["object and table", "ref", "value"]),
  tableDelete: inTable("so_table_delete", ["table", "ref"]),
  tableKeys: runtime("so_append_table", ["ref", "table"]),
  freeze: runtime("so_freeze", ["ref"]),
  isFrozen: runtime("so_is_frozen", ["ref"], "bool"),
  suspension: runtime("so_take_suspension", ["ref"], "int"),

  collect: runtime("so_collect", []),
  collectIfDue: ({ output }) => ({
    code: output.program.needsCollector ? "so_collect_if_due()" : "false",
    as: "bool",
  }),
  heapFigure: runtime("so_heap_figure", ["int"], "int"),

  readMemory: runtime("so_read", ["bits"], "uint"),
  writeMemory: runtime("so_write", ["bits", "bits"]),
  disableInterrupts: runtime("so_disable_interrupts", [], "uint"),
  restoreInterrupts: runtime("so_restore_interrupts", ["bits"]),
  waitForInterrupt: runtime("so_wait_for_interrupt", []),
  synchronize: runtime("so_synchronize", []),
  inInterrupt: runtime("so_in_interrupt", [], "bool"),
  clearFloatFlags: runtime("so_clear_float_flags", [], "bool"),
  nestInterrupts: runtime("so_barrier", []),
  beforeThrow: runtime("so_before_throw", []),
  throwAddress: runtime("so_throw_address", [], "uint"),
  retainedAddress: runtime("so_retained_address", [], "uint"),
  fail: runtime("so_fail", ["value", "bits"]),
  hostWrite: runtime("so_host_write", ["bits"]),
  exit: runtime("so_exit", ["bits"]),
};
