import {
  BUFFERS,
  type CallbackValue,
  type PlainValue,
  SCALARS,
  type ScalarValue,
  type Value,
} from "./values.js";

export type Fail = (problem: string) => never;

const MOST_ARGUMENTS = 32;
const MOST_SLOTS = 64;
const DEFAULT_SLOTS = 4;

export function quote(value: unknown): string {
  return (typeof value === "bigint" ? `${value}n` : (JSON.stringify(value) ?? String(value))).slice(0, 80);
}

/** Any other key is refused, or a default would silently stand in for a misspelt one. */
export function readObject(
  value: unknown,
  keys: readonly string[] | undefined,
  fail: Fail,
): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    fail(`expected an object, but got ${quote(value)}`);
  const unknown = keys && Object.keys(value).find((key) => !keys.includes(key));
  if (unknown !== undefined) fail(`${quote(unknown)} is unknown. Choose from: ${keys?.join(", ")}`);
  return value as Record<string, unknown>;
}

export function readList<Item>(list: unknown, read: (item: unknown, fail: Fail) => Item, fail: Fail): Item[] {
  if (list === undefined) return [];
  if (!Array.isArray(list)) fail(`"args" must be a list, but got ${quote(list)}`);
  if (list.length > MOST_ARGUMENTS) fail(`there may be at most ${MOST_ARGUMENTS} arguments`);
  return Array.from(list, (item) => read(item, fail));
}

function isIn<Table extends object>(table: Table, name: unknown): name is keyof Table {
  return typeof name === "string" && Object.hasOwn(table, name);
}

function refuse(type: unknown, choices: string[], fail: Fail): never {
  return fail(`${quote(type)} is not a type that can stand here. Choose from: ${choices.join(", ")}`);
}

function readScalar(type: unknown, fail: Fail): ScalarValue {
  return isIn(SCALARS, type) ? { kind: "scalar", name: type } : refuse(type, Object.keys(SCALARS), fail);
}

export function readPlain(type: unknown, fail: Fail): PlainValue {
  if (type === "string") return { kind: "string", name: type };
  return isIn(SCALARS, type)
    ? readScalar(type, fail)
    : refuse(type, [...Object.keys(SCALARS), "string"], fail);
}

export function isVoid(type: unknown): boolean {
  return type === undefined || type === "void";
}

function readCallback(type: unknown, isKept: boolean, fail: Fail): CallbackValue {
  const {
    args,
    returns,
    onError = 0,
    slots = DEFAULT_SLOTS,
  } = readObject(type, ["args", "returns", "onError", "slots"], fail);
  if (typeof onError !== "number" || !Number.isSafeInteger(onError))
    fail(`"onError" must be a whole number, but got ${quote(onError)}`);
  if (typeof slots !== "number" || !Number.isInteger(slots) || slots < 1 || slots > MOST_SLOTS)
    fail(`"slots" must be a whole number from 1 to ${MOST_SLOTS}, but got ${quote(slots)}`);
  return {
    kind: "callback",
    name: "callback",
    isKept,
    args: readList(args, readPlain, fail),
    returns: isVoid(returns) ? undefined : readScalar(returns, fail),
    onError,
    slots,
  };
}

function readLent(type: unknown, isKept: boolean, fail: Fail): Value {
  if (type === "usize*" && isKept) fail('"usize*" is a copy that lasts for one call, so C cannot keep it');
  if (isIn(BUFFERS, type)) return { kind: "buffer", name: type, isKept };
  if (typeof type === "object")
    return readCallback(readObject(type, ["callback"], fail).callback, isKept, fail);
  const plain = isKept ? [] : [...Object.keys(SCALARS), "string"];
  return refuse(type, [...plain, ...Object.keys(BUFFERS), "{ callback }"], fail);
}

export function readArgument(type: unknown, fail: Fail): Value {
  if (type === "string" || isIn(SCALARS, type)) return readPlain(type, fail);
  const isKept = typeof type === "object" && type !== null && "kept" in type;
  return readLent(isKept ? readObject(type, ["kept"], fail).kept : type, isKept, fail);
}
