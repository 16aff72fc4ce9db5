import { abs, codeUnitAt, min } from "solder:intrinsics";
import { toText } from "../../specialized/conversions.js";
import { matchesAt, unitOrEnd } from "../text/search.js";
import { endOfContent, startOfContent } from "../text/whitespace.js";
import { digitValue, nearestDouble } from "./nearest-double.js";

const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const EXACT_LIMIT = 9007199254740992;
/** The highest power of ten that a double holds exactly. */
const EXACT_POWER = 22;
/** Beyond the length of any text, so no run of zeros can make up for it. */
const MAX_EXPONENT = 0x10000000;

export function skipDigits(text: string, from: number, base: number): number {
  let index = from;
  while (index < text.length && digitValue(codeUnitAt(text, index)) < base) index++;
  return index;
}

function skipSign(text: string, at: number): number {
  const unit = unitOrEnd(text, at);
  return unit === PLUS || unit === MINUS ? (at + 1) | 0 : at;
}

function skipSignificand(text: string, from: number): number {
  const wholeEnd = skipDigits(text, from, 10);
  if (unitOrEnd(text, wholeEnd) !== POINT) return wholeEnd;
  const end = skipDigits(text, (wholeEnd + 1) | 0, 10);
  return end === from + 1 ? from : end;
}

export function skipExponent(text: string, from: number): number {
  if ((unitOrEnd(text, from) | 0x20) !== 0x65) return from;
  const start = skipSign(text, (from + 1) | 0);
  const end = skipDigits(text, start, 10);
  return end === start ? from : end;
}

function exponentAt(text: string, from: number): number {
  const end = skipExponent(text, from);
  let exponent = 0;
  for (let index = skipSign(text, (from + 1) | 0); index < end; index++) {
    exponent = min(exponent * 10 + codeUnitAt(text, index) - 0x30, MAX_EXPONENT) | 0;
  }
  return unitOrEnd(text, (from + 1) | 0) === MINUS ? 0 - exponent : exponent;
}

/** The value of the significand in that range, with the exponent that follows it if there is one. */
export function decimalValue(text: string, from: number, to: number): number {
  let exponent = exponentAt(text, to);
  let significand = 0;
  for (let index = from; index < to; index++) {
    const unit = codeUnitAt(text, index);
    if (unit === POINT) exponent = (exponent - (to - index - 1)) | 0;
    else significand = significand * 10 + (unit - 0x30);
  }
  if (significand >= EXACT_LIMIT || abs(exponent) > EXACT_POWER)
    return nearestDouble(text, from, to, 10, exponent);
  // Both operands are exact, so the one rounding is the right one.
  let power = 1;
  for (let left = abs(exponent); left > 0; left--) power *= 10;
  return exponent < 0 ? significand / power : significand * power;
}

/** Reads a signed decimal. If `end` is given, the decimal must reach it. */
function signedDecimal(text: string, from: number, end: number | undefined): number {
  const start = skipSign(text, from);
  const sign = unitOrEnd(text, from) === MINUS ? -1 : 1;
  if (matchesAt(text, "Infinity", start))
    return end === undefined || end === start + 8 ? sign * Infinity : NaN;
  const stop = skipSignificand(text, start);
  if (stop === start || (end !== undefined && skipExponent(text, stop) !== end)) return NaN;
  return sign * decimalValue(text, start, stop);
}

function wholeValue(text: string, from: number, to: number, base: number): number {
  if (from === to) return NaN;
  // Past 2 ** 53 the standard lets other bases be approximate. Groups of this size round as Node's do.
  let value = 0;
  let group = 0;
  let weight = 1;
  for (let index = from; index < to; index++) {
    const digit = digitValue(codeUnitAt(text, index));
    if (digit === 0 && value === 0 && group === 0) continue;
    if (weight * base > 119304647) {
      value = value * weight + group;
      group = 0;
      weight = 1;
    }
    group = (group * base + digit) | 0;
    weight = (weight * base) | 0;
  }
  value = value * weight + group;
  const mustBeNearest = base === 10 || (base & (base - 1)) === 0;
  return value >= EXACT_LIMIT && mustBeNearest ? nearestDouble(text, from, to, base, 0) : value;
}

/** The base that a prefix such as "0x" names, or else 10. */
function prefixBase(text: string, at: number): number {
  if (unitOrEnd(text, at) !== 0x30) return 10;
  const letter = unitOrEnd(text, (at + 1) | 0) | 0x20;
  if (letter === 0x78) return 16;
  if (letter === 0x6f) return 8;
  return letter === 0x62 ? 2 : 10;
}

export function textToNumber(text: string): number {
  const start = startOfContent(text);
  if (start === text.length) return 0;
  const end = endOfContent(text);
  const base = prefixBase(text, start);
  if (base === 10) return signedDecimal(text, start, end);
  return skipDigits(text, start + 2, base) === end ? wholeValue(text, start + 2, end, base) : NaN;
}

export function parseDecimal(value: unknown): number {
  const text = toText(value);
  return signedDecimal(text, startOfContent(text), undefined);
}

export function parseInteger(value: unknown, radix?: unknown): number {
  const text = toText(value);
  let base = radix === undefined ? 0 : (radix as number) | 0;
  const signAt = startOfContent(text);
  let start = skipSign(text, signAt);
  if ((base === 0 || base === 16) && prefixBase(text, start) === 16) {
    base = 16;
    start = (start + 2) | 0;
  } else if (base === 0) {
    base = 10;
  }
  if (base < 2 || base > 36) return NaN;
  const magnitude = wholeValue(text, start, skipDigits(text, start, base), base);
  return unitOrEnd(text, signAt) === MINUS ? -magnitude : magnitude;
}
