import { argumentCount, codeUnitAt, floor, imul, min, refuse, sliceString } from "solder:intrinsics";
import { raiseRangeError, raiseTypeError } from "../shared/raise.js";
import { symbolText } from "../shared/symbol.js";
import {
  isSurrogate,
  pointAt,
  pointsText,
  pointText,
  scalarAt,
  utf16Length,
} from "../shared/text/code-points.js";
import { lowerCase, upperCase } from "../shared/text/letter-case.js";
import { repeatToLength } from "../shared/text/repeat.js";
import { findLastText, findText, matchesAt } from "../shared/text/search.js";
import { TextBuilder } from "../shared/text/text-builder.js";
import { endOfContent, startOfContent } from "../shared/text/whitespace.js";
import { checkPresent } from "./checks.js";
import { clamp, endIndex, MAX_LENGTH, startIndex, toInteger, toText } from "./conversions.js";
import { StringIterator } from "./string-iterator.js";
import { asRegExp, checkGlobal, plainText, replaceText, splitText } from "./string-patterns.js";
import { unwrap, wrap } from "./wrappers.js";

function thisText(value: unknown): string {
  return typeof value === "string" ? value : toText(checkPresent(value));
}

function thisString(receiver: unknown): string {
  const value = unwrap(receiver);
  if (value === StringBuiltin.prototype) return "";
  if (typeof value !== "string") raiseTypeError("String.prototype.valueOf requires that 'this' be a String");
  return value;
}

function sliceOrEmpty(text: string, from: number, to: number): string {
  return from < to ? sliceString(text, from, to) : "";
}

function positionIn(text: string, position: unknown): number {
  return clamp(toInteger(position), text.length);
}

function padding(text: string, length: unknown, filler: unknown): string {
  const missing = toInteger(length) - text.length;
  return missing > 0 ? repeatToLength(filler === undefined ? " " : toText(filler), missing) : "";
}

function checkedPoint(value: unknown): number {
  const point = +(value as number);
  if (point >>> 0 !== point || point > 0x10ffff) raiseRangeError("Invalid code point");
  return point & 0x1fffff;
}

function expectNoLocale(locale: unknown): void {
  if (locale !== undefined) refuse("locales are not available in firmware", "Leave the locale out.");
}

export class StringBuiltin {
  static $call(value: unknown): string {
    if (argumentCount() === 0) return "";
    return typeof value === "symbol" ? symbolText(value) : toText(value);
  }

  static $construct(value: unknown): object {
    return wrap(argumentCount() === 0 ? "" : toText(value));
  }

  static fromCharCode(first: number, ...more: number[]): string {
    if (argumentCount() === 0) return "";
    const text = pointText(first & 0xffff);
    return more.length === 0 ? text : text + pointsText(more.map((unit) => unit & 0xffff));
  }

  static fromCodePoint(first: unknown, ...more: unknown[]): string {
    if (argumentCount() === 0) return "";
    const text = pointText(checkedPoint(first));
    return more.length === 0 ? text : text + pointsText(more.map(checkedPoint));
  }

  static raw(strings: { raw: ArrayLike<unknown> }, ...values: unknown[]): string {
    const pieces = strings.raw;
    const count = toInteger(pieces.length);
    let text = "";
    for (let index = 0; index < count; index++) {
      text += toText(pieces[index]);
      if (index + 1 < count && index < values.length) text += toText(values[index]);
    }
    return text;
  }

  [Symbol.iterator](): StringIterator {
    return new StringIterator(thisText(this));
  }

  at(position: unknown): string | undefined {
    const text = thisText(this);
    const relative = toInteger(position);
    const index = relative < 0 ? relative + text.length : relative;
    return index >= 0 && index < text.length ? sliceString(text, index, index + 1) : undefined;
  }

  charAt(position: unknown): string {
    const text = thisText(this);
    const index = toInteger(position);
    return index >= 0 && index < text.length ? sliceString(text, index, index + 1) : "";
  }

  charCodeAt(position: unknown): number {
    const text = thisText(this);
    const index = toInteger(position);
    return index >= 0 && index < text.length ? codeUnitAt(text, index) : NaN;
  }

  codePointAt(position: unknown): number | undefined {
    const text = thisText(this);
    const index = toInteger(position);
    return index >= 0 && index < text.length ? pointAt(text, index) : undefined;
  }

  concat(...values: unknown[]): string {
    let text = thisText(this);
    for (const value of values) text += toText(value);
    return text;
  }

  includes(wanted: unknown, position: unknown): boolean {
    const text = thisText(this);
    return findText(text, plainText(wanted), positionIn(text, position)) >= 0;
  }

  indexOf(wanted: unknown, position: unknown): number {
    const text = thisText(this);
    return findText(text, toText(wanted), positionIn(text, position));
  }

  lastIndexOf(wanted: unknown, position: unknown): number {
    const text = thisText(this);
    const wantedText = toText(wanted);
    const from = position === undefined ? text.length : +(position as number);
    return findLastText(text, wantedText, from !== from ? text.length : positionIn(text, from));
  }

  startsWith(wanted: unknown, position: unknown): boolean {
    const text = thisText(this);
    return matchesAt(text, plainText(wanted), positionIn(text, position));
  }

  endsWith(wanted: unknown, position: unknown): boolean {
    const text = thisText(this);
    const wantedText = plainText(wanted);
    const end = position === undefined ? text.length : positionIn(text, position);
    return matchesAt(text, wantedText, end - wantedText.length);
  }

  slice(start: unknown, end: unknown): string {
    const text = thisText(this);
    return sliceOrEmpty(text, startIndex(start, text.length), endIndex(end, text.length));
  }

  substring(start: unknown, end: unknown): string {
    const text = thisText(this);
    const from = positionIn(text, start);
    const to = end === undefined ? text.length : positionIn(text, end);
    return from < to ? sliceString(text, from, to) : sliceString(text, to, from);
  }

  substr(start: unknown, length: unknown): string {
    const text = thisText(this);
    const from = startIndex(start, text.length);
    return sliceOrEmpty(
      text,
      from,
      length === undefined ? text.length : min(from + toInteger(length), text.length),
    );
  }

  split(separator: unknown, limit: unknown): unknown[] {
    const text = thisText(this);
    const maxCount = limit === undefined ? 0xffffffff : (limit as number) >>> 0;
    return splitText(text, separator, maxCount);
  }

  replace(pattern: unknown, replacement: unknown): string {
    return replaceText(thisText(this), pattern, replacement, false);
  }

  replaceAll(pattern: unknown, replacement: unknown): string {
    checkGlobal(pattern);
    return replaceText(thisText(this), pattern, replacement, true);
  }

  match(pattern: unknown): unknown[] | null {
    const text = thisText(this);
    return asRegExp(pattern, "").$match(text);
  }

  matchAll(pattern: unknown): object {
    checkGlobal(pattern);
    const text = thisText(this);
    return asRegExp(pattern, "g").$matchAll(text);
  }

  search(pattern: unknown): number {
    const text = thisText(this);
    return asRegExp(pattern, "").$search(text);
  }

  repeat(times: unknown): string {
    const text = thisText(this);
    const number = +(times as number);
    const count = toInteger(number);
    if (count < 0 || number === Infinity) raiseRangeError("Invalid count value");
    if (text.length > 0 && count > floor(MAX_LENGTH / text.length)) raiseRangeError("Invalid string length");
    return repeatToLength(text, imul(count, text.length));
  }

  padStart(length: unknown, filler: unknown): string {
    const text = thisText(this);
    return padding(text, length, filler) + text;
  }

  padEnd(length: unknown, filler: unknown): string {
    const text = thisText(this);
    return text + padding(text, length, filler);
  }

  trim(): string {
    const text = thisText(this);
    return sliceOrEmpty(text, startOfContent(text), endOfContent(text));
  }

  trimStart(): string {
    const text = thisText(this);
    return sliceString(text, startOfContent(text), text.length);
  }

  trimLeft(): string {
    return thisText(this).trimStart();
  }

  trimRight(): string {
    return thisText(this).trimEnd();
  }

  trimEnd(): string {
    const text = thisText(this);
    return sliceString(text, 0, endOfContent(text));
  }

  toLowerCase(): string {
    return lowerCase(thisText(this));
  }

  toUpperCase(): string {
    return upperCase(thisText(this));
  }

  toLocaleLowerCase(locale: unknown): string {
    expectNoLocale(locale);
    return lowerCase(thisText(this));
  }

  toLocaleUpperCase(locale: unknown): string {
    expectNoLocale(locale);
    return upperCase(thisText(this));
  }

  isWellFormed(): boolean {
    const text = thisText(this);
    for (let index = 0; index < text.length; index += utf16Length(pointAt(text, index))) {
      if (isSurrogate(pointAt(text, index))) return false;
    }
    return true;
  }

  toWellFormed(): string {
    const text = thisText(this);
    const result = new TextBuilder();
    for (let index = 0; index < text.length; index += utf16Length(pointAt(text, index))) {
      result.add(pointText(scalarAt(text, index)));
    }
    return result.finish();
  }

  toString(): string {
    return thisString(this);
  }

  valueOf(): string {
    return thisString(this);
  }
}
