// Most text on tags is short and ASCII, where a loop is several times quicker than TextDecoder and TextEncoder.

import { badPayload } from "./error.js";

const BYTE_ORDER_MARK = 0xfeff;
const SHORT_TEXT = 64;

export function decodeUtf8(bytes: Uint8Array, start = 0): string {
  let text = "";
  let at = start;
  while (at < SHORT_TEXT && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
  if (at === bytes.length) return text;
  try {
    return text + new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes.subarray(at));
  } catch {
    throw badPayload("the text is not UTF-8", at);
  }
}

/** Big-endian, unless a byte order mark says otherwise. Firmware's TextDecoder lacks UTF-16. */
export function decodeUtf16(bytes: Uint8Array, start: number): string {
  const high = bytes[start] === 0xff && bytes[start + 1] === 0xfe ? 1 : 0;
  let text = "";
  let isInPair = false;
  let at = start;
  for (; at + 1 < bytes.length; at += 2) {
    const unit = (bytes[at + high] << 8) | bytes[at + 1 - high];
    if (((unit & 0xfc00) === 0xdc00) !== isInPair) break;
    isInPair = (unit & 0xfc00) === 0xd800;
    if (at > start || unit !== BYTE_ORDER_MARK) text += String.fromCharCode(unit);
  }
  if (isInPair || at < bytes.length) throw badPayload("the text is not UTF-16", at);
  return text;
}

/** Leaves `headroom` bytes before the text, for the caller to fill. */
export function encodeUtf8(text: string, headroom = 0): Uint8Array {
  const bytes = new Uint8Array(headroom + text.length);
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit >= 0x80) return new TextEncoder().encode("\0".repeat(headroom) + text);
    bytes[headroom + at] = unit;
  }
  return bytes;
}

/** Big-endian with a byte order mark, since readers disagree on the order when there is none. */
export function encodeUtf16(text: string, headroom: number): Uint8Array {
  // The detour replaces half a surrogate pair, as it is replaced in UTF-8.
  const marked = decodeUtf8(encodeUtf8(`\ufeff${text}`));
  const bytes = new Uint8Array(headroom + 2 * marked.length);
  for (let at = 0; at < marked.length; at++) {
    const unit = marked.charCodeAt(at);
    bytes[headroom + 2 * at] = unit >> 8;
    bytes[headroom + 2 * at + 1] = unit;
  }
  return bytes;
}
