import { type Declarations, labelOf, type Member, type Routine } from "../declarations.js";
import {
  BUFFERS,
  type CallbackValue,
  factsOf,
  lettersOf,
  type PlainValue,
  resultLetterOf,
  type ScalarValue,
  type Value,
} from "../values.js";

/** A line of generated code, and the line of the table that it stands for. */
export interface Line {
  readonly code: string;
  readonly line: number;
}

/** It uses `runtime` and `__native.callC`, and is the same for firmware and for Node. */
export interface GeneratedScript {
  readonly statements: readonly Line[];
  /** The members of the object that `foreign` gives. */
  readonly members: readonly Line[];
}

const quote = JSON.stringify;

function callC(name: string, letters: string, result: string, kind: string, operands: string[]): string {
  return `__native.callC(${[quote(`${name}:${letters}:${result}:${kind}`), ...operands].join(", ")})`;
}

function callSupport(name: string, letters: string, result: string, ...operands: string[]): string {
  return callC(`solder_${name}`, letters, result, "safe", operands);
}

/** Numbers wrap as they do in a typed array, and as on a chip. */
function scalarOperands(value: ScalarValue, name: string): string[] {
  const { letter } = factsOf(value);
  if (letter === "wide")
    return ["", " >> 32n"].map((shift) => `Number(BigInt.asUintN(32, BigInt(${name})${shift}))`);
  if (value.name === "pointer") return [`+(${name} ?? 0)`];
  if (letter === "b") return [`!!${name}`];
  if (letter === "f" || letter === "d") return [`+${name}`];
  return [letter === "u" ? `${name} >>> 0` : `${name} | 0`];
}

function operandsOf(value: Value, name: string): string[] {
  if (value.kind === "scalar") return scalarOperands(value, name);
  if (value.kind === "callback") return [`${name}Route.slot`, `${name}Route.id`];
  return [`${name}?.buffer`, `${name}?.byteOffset ?? 0`];
}

/** `high` gives the upper half of a wide value, and runs after `low`. */
function fromC(value: PlainValue, low: string, high: string): string {
  if (value.kind === "string") return `runtime.readString(${low})`;
  if (factsOf(value).letter !== "wide") return low;
  return `BigInt.${value.name === "i64" ? "asIntN" : "asUintN"}(64, BigInt(${low}) | (BigInt(${high}) << 32n))`;
}

function invokerOf({ args, returns }: CallbackValue, name: string): string {
  const passed = args.map((value, index) => {
    const letter = resultLetterOf(value);
    const low = callSupport(`argument_${letter}`, "i", letter, `${index}`);
    return fromC(value, low, callSupport("argument_high", "i", "u", `${index}`));
  });
  const call = `${name}(${passed.join(", ")})`;
  if (returns === undefined) return `() => { ${call}; }`;
  const letters = lettersOf(returns);
  const handOver = callSupport(`return_${letters}`, letters, "v", ...scalarOperands(returns, "result"));
  return `() => { const result = ${call}; ${handOver}; }`;
}

function checkOf(value: Value, name: string, label: string): string {
  if (value.kind === "scalar") return "";
  if (value.kind === "string") return `${name} = runtime.encodeString(${name}, ${quote(label)});`;
  if (value.name === "usize*") {
    const fits = `${name} instanceof Uint32Array && ${name}.length > 0`;
    return `if (${name} !== null && !(${fits})) runtime.refuse(${quote(label)}, "a Uint32Array with an element, or null");`;
  }
  const view = value.kind === "buffer" ? BUFFERS[value.name].view : undefined;
  const fits = view ? `${name} instanceof ${view}` : `typeof ${name} === "function"`;
  const expected = `${view?.startsWith("I") ? "an" : "a"} ${view ?? "function"} or null`;
  return `if (${name} !== null && !(${fits})) runtime.refuse(${quote(label)}, ${quote(expected)});`;
}

function loanOf(value: Value, name: string, site: string): string {
  if (value.kind === "scalar") return "";
  if (value.kind !== "callback") return `runtime.lend(${name}, ${value.kind === "buffer" && value.isKept});`;
  return `const ${name}Route = runtime.lendCallback(${name}, ${value.isKept}, ${site}, ${invokerOf(value, name)});`;
}

/** A string that C returns may lie in one of the buffers, which must then stay put until it has been copied. */
function alwaysLends({ args, returns }: Routine): boolean {
  const isLent = (value: Value): boolean =>
    value.kind === "callback" || (value.kind === "buffer" && value.isKept);
  return args.some(isLent) || (returns?.kind === "string" && args.some(({ kind }) => kind !== "scalar"));
}

/** The compiler keeps this name in the image, where it must not pass for the C function's. */
function nameOf({ id }: Routine): string {
  return id.replace("solder_", "foreign_");
}

function resultOf({ returns, action }: Routine, low: string): string {
  if (returns === undefined) return low;
  const high = callSupport("high_half", "", "u");
  const isTextField = returns.kind === "string" && action.kind === "get";
  return isTextField ? `runtime.readString(${low}, ${high})` : fromC(returns, low, high);
}

function defineRoutine(routine: Routine): string {
  const { id, args, returns, isSafe } = routine;
  const names = args.map((_, position) => `a${position}`);
  const siteOf = (position: number): string => `${id}_site${position}`;
  const returnBy = (kind: string, afterwards: string = ""): string => {
    const operands = args.flatMap((value, position) => operandsOf(value, names[position]));
    const call = callC(id, args.map(lettersOf).join(""), resultLetterOf(returns), kind, operands);
    return `{ const result = ${call}; ${afterwards} return ${resultOf(routine, "result")}; }`;
  };
  const loans = args.map((value, position) => loanOf(value, names[position], siteOf(position))).join("");
  const lending = `runtime.enter(); try { ${loans} ${returnBy(isSafe ? "safe" : "back")} } finally { runtime.leave(); }`;
  const mayCallBack = loans === "" ? returnBy("back", "runtime.throwFailure();") : lending;
  const direct = isSafe ? returnBy("safe") : `if (!runtime.callsBack) ${returnBy("plain")} ${mayCallBack}`;
  const checks = args.map((value, position) => checkOf(value, names[position], labelOf(routine, position)));
  const sites = args.map((value, position) =>
    value.kind === "callback"
      ? `const ${siteOf(position)} = ${quote({ label: labelOf(routine, position), slots: value.slots })};`
      : "",
  );
  const body = `${checks.join("")} ${alwaysLends(routine) ? lending : direct}`;
  return `function ${nameOf(routine)}(${names.join(", ")}) { ${body} } ${sites.join("")}`;
}

function defineStruct({ name, routines: [size, ...accessors] }: Member): string {
  const check = `runtime.checkStruct(bytes, ${nameOf(size)}(), ${quote(name)});`;
  const [reads, writes]: string[][] = [[], []];
  for (const routine of accessors) {
    const { action } = routine;
    if (action.kind === "get") reads.push(`${quote(action.field)}: ${nameOf(routine)}(bytes)`);
    if (action.kind !== "set") continue;
    const value = `values[${quote(action.field)}]`;
    writes.push(`if (${value} !== undefined) ${nameOf(routine)}(bytes, ${value});`);
  }
  const methods = [
    `get size() { return ${nameOf(size)}(); }`,
    `create(values) { const bytes = new Uint8Array(${nameOf(size)}()); if (values) { ${writes.join(" ")} } return bytes; }`,
    `read(bytes) { ${check} return { ${reads.join(", ")} }; }`,
    `write(bytes, values) { ${check} ${writes.join(" ")} }`,
  ];
  return `{ ${methods.join(", ")} }`;
}

function defineMember(member: Member): string {
  const [first] = member.routines;
  if (first.action.kind === "constant") return `get ${member.name}() { return ${nameOf(first)}(); }`;
  return `${member.name}: ${first.action.kind === "size" ? defineStruct(member) : nameOf(first)}`;
}

export function generateScript({ members }: Declarations): GeneratedScript {
  return {
    statements: members.flatMap(({ routines, line }) =>
      routines.map((each) => ({ code: defineRoutine(each), line })),
    ),
    members: members.map((member) => ({ code: `${defineMember(member)},`, line: member.line })),
  };
}
