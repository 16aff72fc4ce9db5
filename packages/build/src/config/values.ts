import { isPastedKey } from "../signing-key.js";
import type { Entry } from "../targets/entry.js";
import { parseBytes, pathIn } from "../targets/fields.js";
import { suggest } from "../targets/suggest.js";
import { evaluateC, type Macros } from "./c-expression.js";
import type { Option, OptionValue } from "./option.js";

/** Whose file a value is in. Mbed's values are pieces of C. */
export type Dialect = "solder" | "mbed";

type Rule = Pick<Option, "type" | "least" | "most" | "multipleOf" | "choices" | "valueAliases">;

const EXPECTED: Record<Option["type"], string> = {
  boolean: "true or false",
  integer: "an integer",
  number: "a number",
  bytes: 'a size or an address, written as 4096, "0x1000" or "4K"',
  string: "a string",
  path: "a file's path",
  list: "a list of strings",
};

/** Its digits, if the value is an integer that a number cannot hold exactly. */
export function wideIntegerIn(entry: Entry, dialect: Dialect): string | undefined {
  const { value, written } = entry;
  const text = typeof value === "number" ? written : dialect === "mbed" && value;
  const integer = typeof text === "string" ? evaluateC(text) : undefined;
  return typeof integer === "bigint" ? integer.toString() : undefined;
}

function stringInC(text: string): string {
  if (!/^".*"$/s.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text.slice(1, -1);
  }
}

function fromMbed(value: unknown, type: Option["type"], macros?: Macros): unknown {
  if (value === "NULL") return null;
  if (type === "boolean") {
    const truth = [0, 1, "0", "1", "false", "true"].indexOf(value as string);
    return truth < 0 ? value : truth % 2 === 1;
  }
  if (type === "string" && typeof value === "number") return String(value);
  if (type === "string") return typeof value === "string" ? stringInC(value) : value;
  if (typeof value === "boolean" && type === "number") return Number(value);
  return typeof value === "string" && type !== "list" ? (evaluateC(value, macros) ?? value) : value;
}

function asType(value: unknown, type: Option["type"]): OptionValue {
  if (type === "bytes") return parseBytes(value);
  if (type === "boolean") return typeof value === "boolean" ? value : undefined;
  if (type === "integer") return Number.isSafeInteger(value) ? (value as number) : undefined;
  if (type === "number") return Number.isFinite(value) ? (value as number) : undefined;
  if (type === "string") return typeof value === "string" ? value : undefined;
  return Array.isArray(value) && value.every((item) => typeof item === "string") ? value : undefined;
}

/** Offers the value that a usual slip stands for: quotes too many, or quotes or brackets too few. */
function rewriting(value: unknown, type: Option["type"]): string {
  if (typeof value === "object") return "";
  const text = String(value);
  const guesses = [text, fromMbed(text.toLowerCase(), "boolean"), evaluateC(text), [text]];
  const guess = guesses.find((each) => asType(each, type) !== undefined);
  return guess === undefined ? "" : ` Write ${JSON.stringify(guess)}.`;
}

function unknownMacro(value: unknown, type: Option["type"], macros: Macros | undefined): string | undefined {
  if (macros === undefined || typeof value !== "string" || !["bytes", "integer", "number"].includes(type))
    return undefined;
  const unknown = value.match(/\b[A-Z][A-Z\d]*_\w+/g)?.find((name) => !macros.has(name));
  return unknown && ` The macro ${unknown} is not known here.${suggest(unknown, [...macros.keys()], "")}`;
}

function checkLimits({ least, most, multipleOf, choices }: Rule, value: OptionValue, entry: Entry): void {
  for (const item of Array.isArray(value) ? value : [value]) {
    if (choices === undefined || choices.includes(item)) continue;
    const listed = choices.map((choice) => JSON.stringify(choice)).join(", ");
    entry.failAsNot(
      `one of ${listed}`,
      typeof item === "string" ? suggest(item, choices.map(String), "") : "",
    );
  }
  if (typeof value !== "number") return;
  if (least !== undefined && value < least) entry.failAsNot(`at least ${least}`);
  if (most !== undefined && value > most) entry.failAsNot(`at most ${most}`);
  if (multipleOf !== undefined && value % multipleOf !== 0) {
    entry.failAsNot(`a multiple of ${multipleOf}`, ` Write ${Math.ceil(value / multipleOf) * multipleOf}.`);
  }
}

/** Mbed's credentials are C strings, and its examples write 0 for those that are not set. */
function isNullCredential({ key, value }: Entry): boolean {
  return value === 0 && key.startsWith("nsapi.default-");
}

/** Checks a value against its option. A null unsets the option. */
export function readValue(rule: Rule, entry: Entry, dialect: Dialect, macros?: Macros): OptionValue {
  if (dialect === "mbed" && isNullCredential(entry)) return undefined;
  const wide = wideIntegerIn(entry, dialect);
  if (wide !== undefined && rule.type === "string" && dialect === "mbed") {
    return /^"0x[\da-f]+"$/i.test(entry.written) ? entry.text() : wide;
  }
  if (wide !== undefined)
    entry.failAsNot(
      `${EXPECTED[rule.type]}, of at most 53 bits`,
      " Keep it in a string, and read that with BigInt().",
    );
  const written =
    dialect === "mbed" && rule.type !== "path" ? fromMbed(entry.value, rule.type, macros) : entry.value;
  if (written === null) return undefined;
  if (rule.type === "path" && typeof written === "string" && isPastedKey(written))
    entry.fail(`${JSON.stringify(entry.key)} must be the path of a key's file, and not the key.`);
  if (rule.type === "path") return pathIn(entry);
  const given = (typeof written === "string" ? rule.valueAliases?.get(written) : undefined) ?? written;
  const advice = (): string => unknownMacro(given, rule.type, macros) ?? rewriting(given, rule.type);
  const value = asType(given, rule.type) ?? entry.failAsNot(EXPECTED[rule.type], advice());
  checkLimits(rule, value, entry);
  return value;
}
