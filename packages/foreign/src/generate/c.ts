import { type Declarations, type Routine, routinesOf } from "../declarations.js";
import {
  type CallbackValue,
  factsOf,
  lettersOf,
  type PlainValue,
  resultLetterOf,
  type Value,
} from "../values.js";
import { atLine, includesOf, typeOfField } from "./c-text.js";
import { checksOf } from "./checks.js";
import type { Prototypes } from "./prototypes.js";

const LETTER_TYPES: Readonly<Record<string, string>> = {
  i: "int32_t",
  u: "uint32_t",
  a: "uintptr_t",
  f: "float",
  d: "double",
  b: "_Bool",
  p: "void *",
  r: "void *",
  v: "void",
};

/** The names have a prefix, so that no macro of the header meets one. */
function parametersOf(value: Value, position: number): string[] {
  return Array.from(lettersOf(value), (_, half) => `solder_${position}${"ab"[half]}`);
}

function argumentOf({ id }: Routine, value: Value, position: number): string {
  const [first, second] = parametersOf(value, position);
  if (value.kind === "callback") return `${id}_route${position}(${first}, ${second})`;
  if (value.name === "usize*") return `SOLDER_SIZE_ADDRESS(${first}_copy)`;
  if (value.kind !== "scalar") return first;
  const { cType, letter } = factsOf(value);
  return `(${cType})${letter === "wide" ? `((uint64_t)${second} << 32 | ${first})` : first}`;
}

function cellOf(value: PlainValue): string {
  const { letter } = factsOf(value);
  return letter === "f" || letter === "d" ? letter : "q";
}

/** The integer type by way of which a pointer gets into a cell, and out. */
function castOf(value: PlainValue): string {
  return factsOf(value).cType === "void *" ? "(uintptr_t)" : "";
}

/** One C function for each slot, which all lead to one that hands the arguments to the program. */
function defineCallback({ args, returns, onError, slots }: CallbackValue, name: string): string {
  const result = returns ? factsOf(returns).cType : "void";
  const names = args.map((_, index) => `solder_${index}`);
  const parameters = args.map((value, index) => `${factsOf(value).cType} ${names[index]}`);
  const cells = [
    `{.${returns ? cellOf(returns) : "q"} = ${onError}}`,
    ...args.map((value, index) => `{.${cellOf(value)} = ${castOf(value)}${names[index]}}`),
  ];
  const give = returns ? "return " : "";
  const outcome = returns ? `return (${result})${castOf(returns)}solder_cells[0].${cellOf(returns)};` : "";
  const functions = Array.from({ length: slots }, (_, slot) => `${name}_${slot}`);
  return [
    `static int32_t ${name}_ids[${slots}];`,
    `__attribute__((noinline)) static ${result} ${name}_run(${[...parameters, "int32_t solder_id"].join(", ")}) {`,
    `solder_cell solder_cells[] = {${cells.join(", ")}}; solder_run_callback(solder_id, solder_cells); ${outcome} }`,
    ...functions.map((each, slot) => {
      const passed = [...names, `${name}_ids[${slot}]`].join(", ");
      return `static ${result} ${each}(${parameters.join(", ") || "void"}) { ${give}${name}_run(${passed}); }`;
    }),
    `static void *${name}(int32_t solder_slot, int32_t solder_id) {`,
    `static void *const solder_functions[] = {${functions.join(", ")}};`,
    `if (solder_slot < 0) return 0; ${name}_ids[solder_slot] = solder_id; return solder_functions[solder_slot]; }`,
  ].join(" ");
}

/** A struct may lie at any address, so a field is copied out or in. An array of characters is read where it is. */
function accessOf(routine: Routine, struct: string, field: string, [bytes, value]: string[]): string {
  const place = `(char *)${bytes} + offsetof(${struct}, ${field})`;
  const type = typeOfField(struct, field);
  if (routine.returns?.kind === "string") return `SOLDER_STRING_AT(${type}, ${place})`;
  return value === undefined ? `SOLDER_LOAD(${type}, ${place})` : `SOLDER_STORE(${type}, ${place}, ${value})`;
}

function expressionOf(routine: Routine): string {
  const { action } = routine;
  const args = routine.args.map((value, position) => argumentOf(routine, value, position));
  if ("field" in action) return accessOf(routine, action.struct, action.field, args);
  if (action.kind === "size") return `sizeof(${action.struct})`;
  return action.kind === "call" ? `${action.symbol}(${args.join(", ")})` : `(${action.symbol})`;
}

function defineRoutine(routine: Routine, prototypes: Prototypes): string {
  const { id, args, returns } = routine;
  const callbacks = args.map((value, position) =>
    value.kind === "callback" ? defineCallback(value, `${id}_route${position}`) : "",
  );
  const parameters = args.flatMap((value, position) =>
    parametersOf(value, position).map((name, half) => `${LETTER_TYPES[lettersOf(value)[half]]} ${name}`),
  );
  const copies = args.map((value, position) => {
    const [element] = parametersOf(value, position);
    return value.name === "usize*" ? `SOLDER_COPY_SIZE(${element}_copy, ${element});` : "";
  });
  const expression = expressionOf(routine);
  const converted = returns && `${castOf(returns) || `(${factsOf(returns).cType})`}${expression}`;
  const isWide = returns !== undefined && factsOf(returns).letter === "wide";
  const statement = converted
    ? `return ${isWide ? `solder_split(${converted})` : converted};`
    : `${expression};`;
  const heading = `${LETTER_TYPES[resultLetterOf(returns)]} ${id}(${parameters.join(", ") || "void"})`;
  return `${callbacks.join("")} ${heading} { ${copies.join("")} ${checksOf(routine, expression, prototypes)} ${statement} }`;
}

/** A C file with one function for each routine, which takes and gives only what the compiler can pass. */
export function generateC(declarations: Declarations, prototypes: Prototypes): string {
  const definitions = routinesOf(declarations).map((routine) =>
    atLine(declarations, routine.line, defineRoutine(routine, prototypes)),
  );
  return includesOf(declarations) + definitions.join("");
}
