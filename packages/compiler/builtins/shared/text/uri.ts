import { clz32, codeUnitAt, sliceString } from "solder:intrinsics";
import { toText } from "../../specialized/conversions.js";
import { isSurrogate, pointAt, pointText, utf8Byte, utf8Length, utf16Length } from "./code-points.js";
import { unitOrEnd } from "./search.js";
import { TextBuilder } from "./text-builder.js";

const COMPONENT_MARKS = "-_.!~*'()";
const RESERVED = ";/?:@&=+$,#";
const ESCAPE_MARKS = "@*_+-./";
const PERCENT = 0x25;

function isAmong(marks: string, point: number): boolean {
  for (let index = 0; index < marks.length; index++) if (codeUnitAt(marks, index) === point) return true;
  return false;
}

function isKept(marks: string, point: number): boolean {
  const isLetter = (point | 0x20) >= 0x61 && (point | 0x20) <= 0x7a;
  return isLetter || (point >= 0x30 && point <= 0x39) || isAmong(marks, point);
}

function hexByte(byte: number): string {
  const digits = "0123456789ABCDEF";
  return pointText(codeUnitAt(digits, (byte >> 4) & 15)) + pointText(codeUnitAt(digits, byte & 15));
}

/** The value of that many hexadecimal digits, or -1. */
function hexAt(text: string, from: number, count: number): number {
  let value = 0;
  for (let index = from; index < from + count; index++) {
    const unit = unitOrEnd(text, index);
    if (unit >= 0x30 && unit <= 0x39) value = (value << 4) | (unit & 15);
    else if ((unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x66) value = (value << 4) | ((unit & 15) + 9);
    else return -1;
  }
  return value;
}

function malformed(): never {
  throw new URIError("URI malformed");
}

function encode(text: string, marks: string): string {
  const output = new TextBuilder();
  for (let index = 0; index < text.length; ) {
    const point = pointAt(text, index);
    index += utf16Length(point);
    if (isSurrogate(point)) malformed();
    const length = isKept(marks, point) ? 0 : utf8Length(point);
    if (length === 0) output.add(pointText(point));
    for (let position = 0; position < length; position++)
      output.add(`%${hexByte(utf8Byte(point, length, position))}`);
  }
  return output.finish();
}

function byteAt(text: string, index: number): number {
  const byte = unitOrEnd(text, index) === PERCENT ? hexAt(text, index + 1, 2) : -1;
  return byte < 0 ? malformed() : byte;
}

/** The code point whose escaped UTF-8 begins there. */
function escapedPointAt(text: string, index: number): number {
  const first = byteAt(text, index);
  if (first < 0x80) return first;
  const length = clz32(~(first << 24));
  if (length < 2 || length > 4) malformed();
  let point = first & (0x7f >> length);
  for (let position = 1; position < length; position++) {
    const byte = byteAt(text, index + 3 * position);
    if ((byte & 0xc0) !== 0x80) malformed();
    point = (point << 6) | (byte & 0x3f);
  }
  return utf8Length(point) !== length || isSurrogate(point) || point > 0x10ffff ? malformed() : point;
}

function decode(text: string, leftEscaped: string): string {
  const output = new TextBuilder();
  for (let index = 0; index < text.length; ) {
    const isEscaped = codeUnitAt(text, index) === PERCENT;
    const point = isEscaped ? escapedPointAt(text, index) : codeUnitAt(text, index);
    const end = index + (isEscaped ? 3 * utf8Length(point) : 1);
    output.add(isAmong(leftEscaped, point) ? sliceString(text, index, end) : pointText(point));
    index = end;
  }
  return output.finish();
}

export function encodeWhole(value: unknown): string {
  return encode(toText(value), COMPONENT_MARKS + RESERVED);
}

export function encodeComponent(value: unknown): string {
  return encode(toText(value), COMPONENT_MARKS);
}

export function decodeWhole(value: unknown): string {
  return decode(toText(value), RESERVED);
}

export function decodeComponent(value: unknown): string {
  return decode(toText(value), "");
}

export function escapeUnits(value: unknown): string {
  const text = toText(value);
  const output = new TextBuilder();
  for (let index = 0; index < text.length; index++) {
    const unit = codeUnitAt(text, index);
    if (isKept(ESCAPE_MARKS, unit)) output.add(pointText(unit));
    else output.add((unit > 0xff ? `%u${hexByte(unit >> 8)}` : "%") + hexByte(unit));
  }
  return output.finish();
}

export function unescapeUnits(value: unknown): string {
  const text = toText(value);
  const output = new TextBuilder();
  for (let index = 0; index < text.length; ) {
    const isWide = unitOrEnd(text, index + 1) === 0x75;
    const escaped = isWide ? hexAt(text, index + 2, 4) : hexAt(text, index + 1, 2);
    const isEscaped = codeUnitAt(text, index) === PERCENT && escaped >= 0;
    output.add(pointText(isEscaped ? escaped : codeUnitAt(text, index)));
    index += !isEscaped ? 1 : isWide ? 6 : 3;
  }
  return output.finish();
}
