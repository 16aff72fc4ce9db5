import { codeUnitAt, elementAt, isObject, isSmallInteger, sliceString } from "solder:intrinsics";
import { numberText, type Primitive, toText } from "../../specialized/conversions.js";
import { ErrorBuiltin } from "../errors.js";
import { CYCLE_MESSAGE, stringifyJson } from "../json/stringify.js";
import { parseDecimal, parseInteger } from "../numbers/parse.js";
import { DEFAULT_DEPTH, inspect } from "./inspect.js";
import { contains, primitiveText, quotedText } from "./primitives.js";

const PERCENT = 0x25;

/** An argument as `console.log` prints it. */
export function displayText(value: unknown): string {
  return isObject(value) ? inspect(value, DEFAULT_DEPTH, false) : primitiveText(value as Primitive);
}

function hasOwnWording(object: object): boolean {
  const convert = (object as { [Symbol.toPrimitive]?: unknown })[Symbol.toPrimitive];
  if (typeof convert === "function" && convert !== Date.prototype[Symbol.toPrimitive]) return true;
  const method: unknown = object.toString;
  if (typeof method !== "function" || method === ErrorBuiltin.prototype.toString) return false;
  if (method === RegExp.prototype.toString || method === Date.prototype.toString) return false;
  return method !== Object.prototype.toString && method !== Array.prototype.toString;
}

function jsonText(value: unknown): string {
  try {
    return stringifyJson(value, undefined, undefined) ?? "undefined";
  } catch (error) {
    if (error instanceof TypeError && error.message === CYCLE_MESSAGE) return "[Circular]";
    throw error;
  }
}

function numericText(letter: string, value: unknown): string {
  if (typeof value === "bigint") return primitiveText(letter === "f" ? Number(value) : value);
  if (letter === "d" && typeof value !== "symbol") return primitiveText(Number(value));
  if (typeof value !== "string" && typeof value !== "number" && !isObject(value)) return "NaN";
  return primitiveText(letter === "i" ? parseInteger(value) : parseDecimal(value));
}

function specifierText(letter: string, value: unknown): string {
  if (letter === "c") return "";
  // Every specifier prints an integer alike, so a program that passes only those links nothing below.
  if (isSmallInteger(value)) return numberText(value as number);
  if (letter === "j") return jsonText(value);
  if (letter === "d" || letter === "i" || letter === "f") return numericText(letter, value);
  if (typeof value === "string" && letter !== "s") return quotedText(value, 0);
  if (!isObject(value)) return primitiveText(value as Primitive);
  if (letter === "s") return hasOwnWording(value) ? toText(value) : inspect(value, 0, false);
  return letter === "o" ? inspect(value, 4, true) : inspect(value, DEFAULT_DEPTH, false);
}

/** Fills the format's specifiers from the values, and appends those that are left over. */
export function applyFormat(format: string, values: unknown[]): string {
  let line = "";
  let copied = 0;
  let used = 0;
  for (let index = 0; index < format.length - 1; index++) {
    if (codeUnitAt(format, index) !== PERCENT) continue;
    const letter = sliceString(format, index + 1, index + 2);
    if (letter === "%") {
      line += sliceString(format, copied, index + 1);
      copied = index + 2;
    } else if (used < values.length && contains("sdifjoOc", letter)) {
      line += sliceString(format, copied, index) + specifierText(letter, elementAt(values, used));
      copied = index + 2;
      used++;
    }
    index++;
  }
  line += sliceString(format, copied, format.length);
  for (; used < values.length; used++) line += ` ${displayText(elementAt(values, used))}`;
  return line;
}
