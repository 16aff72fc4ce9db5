import { codeUnitAt, sliceString } from "solder:intrinsics";
import { type Primitive, toText } from "../../specialized/conversions.js";
import { isNegativeZero } from "../../specialized/operators.js";
import { shortEscape } from "../json/quote.js";
import { decimalText, hexText } from "../numbers/integer-text.js";
import { digitValue } from "../numbers/nearest-double.js";
import { symbolText } from "../symbol.js";
import { isSurrogate, pointAt } from "../text/code-points.js";
import { spaces } from "../text/repeat.js";
import { findText } from "../text/search.js";

export const LINE_WIDTH = 80;
const MAX_STRING_LENGTH = 10000;
const MIN_SPLIT_LENGTH = 17;

export function contains(text: string, wanted: string): boolean {
  return findText(text, wanted, 0) >= 0;
}

/** Such as "1 more item" or "2 more items". */
export function counted(count: number, noun: string): string {
  return `${decimalText(count)} ${noun}${count > 1 ? "s" : ""}`;
}

/** A string stands as it is. */
export function primitiveText(value: Primitive): string {
  if (typeof value === "symbol") return symbolText(value);
  if (typeof value === "bigint") return `${toText(value)}n`;
  return typeof value === "number" && isNegativeZero(value) ? "-0" : toText(value);
}

function escapeOf(point: number, escapesQuote: boolean): string | undefined {
  if (point === 0x27) return escapesQuote ? "\\'" : undefined;
  if (isSurrogate(point)) return `\\u${hexText(point, 4)}`;
  if (point >= 0x20 && point !== 0x5c && (point < 0x7f || point > 0x9f)) return undefined;
  const low = point & 15;
  return shortEscape(point) ?? `\\x${hexText(point >> 4, 1)}${sliceString("0123456789ABCDEF", low, low + 1)}`;
}

function escapeText(text: string, escapesQuote: boolean): string {
  let result = "";
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const point = pointAt(text, index);
    if (point > 0xffff) index++;
    const escaped = escapeOf(point, escapesQuote);
    if (escaped === undefined) continue;
    result += sliceString(text, copied, index) + escaped;
    copied = index + 1;
  }
  return result + sliceString(text, copied, text.length);
}

/** Uses the first kind of quote that needs no escape. */
function quote(text: string): string {
  if (contains(text, "'")) {
    if (!contains(text, '"')) return `"${escapeText(text, false)}"`;
    if (!contains(text, "`") && !contains(text, "${")) return `\`${escapeText(text, false)}\``;
  }
  return `'${escapeText(text, true)}'`;
}

/** A string that is too long for its line is split after each line break. */
export function quotedText(whole: string, indentation: number): string {
  const hidden = whole.length - MAX_STRING_LENGTH;
  const text = hidden > 0 ? sliceString(whole, 0, MAX_STRING_LENGTH) : whole;
  let result = "";
  let start = 0;
  if (text.length >= MIN_SPLIT_LENGTH && text.length > LINE_WIDTH - indentation - 4) {
    for (let end = 1; end < text.length; end++) {
      if (codeUnitAt(text, end - 1) !== 0x0a) continue;
      result += `${quote(sliceString(text, start, end))} +\n${spaces(indentation + 2)}`;
      start = end;
    }
  }
  result += quote(sliceString(text, start, text.length));
  return hidden > 0 ? `${result}... ${counted(hidden, "more character")}` : result;
}

function isPlainName(key: string): boolean {
  for (let index = 0; index < key.length; index++) {
    const unit = codeUnitAt(key, index);
    const value = digitValue(unit);
    if (unit !== 0x5f && (value === 36 || (index === 0 && value < 10))) return false;
  }
  return key.length > 0;
}

export function keyText(key: string | symbol): string {
  if (typeof key === "symbol") return `[${escapeText(symbolText(key), true)}]`;
  if (key === "__proto__") return "['__proto__']";
  return isPlainName(key) ? key : quote(key);
}

export function indentLines(text: string, indentation: number): string {
  let result = "";
  let start = 0;
  for (let index = 0; index < text.length; index++) {
    if (codeUnitAt(text, index) !== 0x0a) continue;
    result += sliceString(text, start, index + 1) + spaces(indentation);
    start = index + 1;
  }
  return result + sliceString(text, start, text.length);
}
