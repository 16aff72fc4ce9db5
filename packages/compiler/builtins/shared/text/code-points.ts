import { allocateString, codeUnitAt, noWiderThan, setCodeUnit } from "solder:intrinsics";

export const REPLACEMENT = 0xfffd;

export function isSurrogate(point: number): boolean {
  return point >= 0xd800 && point <= 0xdfff;
}

/** The index is in bounds. A lone surrogate stands for itself. */
export function pointAt(text: string, index: number): number {
  const unit = codeUnitAt(text, index);
  if (unit < 0xd800 || unit > 0xdbff || index + 1 >= text.length) return unit;
  const next = codeUnitAt(text, index + 1);
  return next >= 0xdc00 && next <= 0xdfff ? 0x10000 + ((unit & 0x3ff) << 10) + (next & 0x3ff) : unit;
}

/** Like `pointAt`, but a lone surrogate gives the replacement character. */
export function scalarAt(text: string, index: number): number {
  const point = pointAt(text, index);
  return point >= 0xd800 && point <= 0xdfff ? REPLACEMENT : point;
}

export function utf16Length(point: number): number {
  return point > 0xffff ? 2 : 1;
}

/** Writes to a string that is being filled, and gives the index after the point. */
export function setPoint(text: string, index: number, point: number): number {
  if (point > 0xffff) {
    setCodeUnit(text, index, 0xd7c0 + (point >> 10));
    setCodeUnit(text, index + 1, 0xdc00 + (point & 0x3ff));
  } else {
    setCodeUnit(text, index, point);
  }
  return (index + utf16Length(point)) | 0;
}

export function pointText(point: number): string {
  const text = allocateString(utf16Length(point), point > 0xff);
  setPoint(text, 0, point);
  return text;
}

function joinPoints(points: number[]): string {
  let length = 0;
  let isWide = false;
  for (const point of points) {
    length = (length + utf16Length(point)) | 0;
    isWide ||= point > 0xff;
  }
  const text = allocateString(length, isWide);
  let end = 0;
  for (const point of points) end = setPoint(text, end, point);
  return text;
}

export function pointsText(points: number[]): string {
  return noWiderThan(joinPoints(points), points);
}

export function utf8Length(point: number): number {
  if (point < 0x80) return 1;
  if (point < 0x800) return 2;
  return point < 0x10000 ? 3 : 4;
}

export function utf8Byte(point: number, length: number, position: number): number {
  if (length === 1) return point & 0x7f;
  const bits = point >> (6 * (length - 1 - position));
  return position === 0 ? ((0xf00 >> length) | bits) & 0xff : 0x80 | (bits & 0x3f);
}
