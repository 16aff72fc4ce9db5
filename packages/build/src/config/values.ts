import type { Entry } from "../targets/entry.js";
import { parseBytes, pathIn } from "../targets/fields.js";
import { suggest } from "../targets/suggest.js";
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

/** A C constant, or a product of them such as "(64 * 1024)". */
function numberInC(text: string): number | undefined {
  const factors = text.replace(/[()\s]/g, "").split("*");
  const product = factors.reduce((sofar, factor) => {
    const digits = factor.replace(/u?l*$/i, "").replace(/^0(?=\d)/, "0o");
    return digits === "" ? Number.NaN : sofar * Number(digits);
  }, 1);
  return Number.isFinite(product) ? product : undefined;
}

function stringInC(text: string): string {
  if (!/^".*"$/s.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text.slice(1, -1);
  }
}

function fromMbed(value: unknown, type: Option["type"]): unknown {
  if (value === "NULL") return null;
  if (type === "boolean") {
    const truth = [0, 1, "0", "1", "false", "true"].indexOf(value as string);
    return truth < 0 ? value : truth % 2 === 1;
  }
  if (type === "string") return typeof value === "string" ? stringInC(value) : value;
  if (typeof value === "boolean" && type === "number") return Number(value);
  return typeof value === "string" && type !== "list" ? (numberInC(value) ?? value) : value;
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
  const guesses = [text, fromMbed(text.toLowerCase(), "boolean"), numberInC(text), [text]];
  const guess = guesses.find((each) => asType(each, type) !== undefined);
  return guess === undefined ? "" : ` Write ${JSON.stringify(guess)}.`;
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

/** Checks a value against its option. A null unsets the option. */
export function readValue(rule: Rule, entry: Entry, dialect: Dialect): OptionValue {
  const written = dialect === "mbed" && rule.type !== "path" ? fromMbed(entry.value, rule.type) : entry.value;
  if (written === null) return undefined;
  if (rule.type === "path") return pathIn(entry);
  const given = (typeof written === "string" ? rule.valueAliases?.get(written) : undefined) ?? written;
  const value = asType(given, rule.type) ?? entry.failAsNot(EXPECTED[rule.type], rewriting(given, rule.type));
  checkLimits(rule, value, entry);
  return value;
}
