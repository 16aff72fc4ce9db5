// TextDecoder is several times slower on short text, gives no offset for a fault, and is missing from
// React Native. In firmware it lacks UTF-16.

import { badArgument, badPayload } from "./error.js";

const BYTE_ORDER_MARK = 0xfeff;

function isSurrogate(point: number): boolean {
  return point >= 0xd800 && point <= 0xdfff;
}

function utf8Size(point: number): number {
  if (point < 0x80) return 1;
  if (point < 0x800) return 2;
  return point < 0x10000 ? 3 : 4;
}

function readUtf8Point(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead;
  const size = 2 + (lead >= 0xe0 ? 1 : 0) + (lead >= 0xf0 ? 1 : 0);
  let isSound = lead >= 0xc2 && lead <= 0xf4 && at + size <= bytes.length;
  let point = lead & (0x7f >> size);
  for (let next = at + 1; isSound && next < at + size; next++) {
    isSound = (bytes[next] & 0xc0) === 0x80;
    point = (point << 6) | (bytes[next] & 0x3f);
  }
  if (isSound && utf8Size(point) === size && point <= 0x10ffff && !isSurrogate(point)) return point;
  throw badPayload("the text is not valid UTF-8", at);
}

export function decodeUtf8(bytes: Uint8Array, start = 0): string {
  let text = "";
  let at = start;
  while (at < bytes.length) {
    // Most text is ASCII, and each string that is not made saves more than the test costs.
    if (at + 4 <= bytes.length && (bytes[at] | bytes[at + 1] | bytes[at + 2] | bytes[at + 3]) < 0x80) {
      text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
      at += 4;
    } else {
      const point = readUtf8Point(bytes, at);
      text += point < 0x10000 ? String.fromCharCode(point) : String.fromCodePoint(point);
      at += utf8Size(point);
    }
  }
  return text;
}

/** Big-endian, unless a byte order mark says otherwise. */
export function decodeUtf16(bytes: Uint8Array, start: number): string {
  const end = bytes.length;
  if ((end - start) & 1) throw badPayload("the UTF-16 text has an odd number of bytes", end - 1);
  const high = start < end && bytes[start] === 0xff && bytes[start + 1] === 0xfe ? 1 : 0;
  let text = "";
  let isInPair = false;
  for (let at = start; at < end; at += 2) {
    const unit = (bytes[at + high] << 8) | bytes[at + 1 - high];
    const endsPair = (unit & 0xfc00) === 0xdc00;
    const startsPair = (unit & 0xfc00) === 0xd800;
    if (endsPair !== isInPair || (startsPair && at + 2 === end)) {
      throw badPayload("the text is not valid UTF-16", at);
    }
    isInPair = startsPair;
    if (at > start || unit !== BYTE_ORDER_MARK) text += String.fromCharCode(unit);
  }
  return text;
}

function pointAt(text: string, index: number): number {
  const unit = text.charCodeAt(index);
  if (!isSurrogate(unit)) return unit;
  const point = text.codePointAt(index) ?? unit;
  if (point === unit) throw badArgument(`the text has half a surrogate pair at index ${index}`);
  return point;
}

/** Encodes the text from `start` on, after `headroom` bytes for the caller to fill. */
export function encodeUtf8(text: string, headroom = 0, start = 0): Uint8Array {
  let length = headroom;
  for (let index = start; index < text.length; index++) {
    const size = utf8Size(pointAt(text, index));
    length += size;
    if (size === 4) index++;
  }
  const bytes = new Uint8Array(length);
  let at = headroom;
  for (let index = start; index < text.length; index++) {
    const point = pointAt(text, index);
    const size = utf8Size(point);
    let shift = 6 * (size - 1);
    bytes[at++] = size === 1 ? point : (0xf00 >> size) | (point >> shift);
    for (shift -= 6; shift >= 0; shift -= 6) bytes[at++] = 0x80 | ((point >> shift) & 0x3f);
    if (size === 4) index++;
  }
  return bytes;
}

/** Big-endian with a byte order mark, since readers disagree on the order when there is none. */
export function encodeUtf16(text: string, headroom: number): Uint8Array {
  for (let index = 0; index < text.length; index++) {
    if (pointAt(text, index) > 0xffff) index++;
  }
  const marked = `\ufeff${text}`;
  const bytes = new Uint8Array(headroom + 2 * marked.length);
  for (let index = 0; index < marked.length; index++) {
    bytes[headroom + 2 * index] = marked.charCodeAt(index) >> 8;
    bytes[headroom + 2 * index + 1] = marked.charCodeAt(index);
  }
  return bytes;
}
