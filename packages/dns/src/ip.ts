import { badArgument, quote } from "./error.js";

const ZERO = 0x30;
const DOT = 0x2e;
const COLON = 0x3a;

function hexDigit(code: number): number {
  if (code >= ZERO && code <= ZERO + 9) return code - ZERO;
  const letter = (code | 0x20) - 0x61;
  return letter >= 0 && letter < 6 ? letter + 10 : -1;
}

/** Reads the text from `start` to its end. A leading zero is refused, since some programs take it for octal. */
export function parseIpv4Into(text: string, start: number, bytes: Uint8Array, offset: number): boolean {
  let at = start;
  for (let part = 0; part < 4; part++) {
    if (part > 0 && text.charCodeAt(at++) !== DOT) return false;
    const first = at;
    let value = 0;
    for (; at < text.length && at - first < 3; at++) {
      const digit = text.charCodeAt(at) - ZERO;
      if (digit < 0 || digit > 9) break;
      value = (value * 10 + digit) | 0;
    }
    if (at === first || value > 255 || (at - first > 1 && text.charCodeAt(first) === ZERO)) return false;
    bytes[offset + part] = value;
  }
  return at === text.length;
}

function parseIpv6(text: string): Uint8Array | undefined {
  const bytes = new Uint8Array(16);
  let length = 0;
  let gap = text.startsWith("::") ? 0 : -1;
  let at = gap === 0 ? 2 : 0;
  while (at < text.length) {
    const first = at;
    let group = 0;
    for (; at < text.length && at - first < 4 && hexDigit(text.charCodeAt(at)) >= 0; at++) {
      group = (group << 4) | hexDigit(text.charCodeAt(at));
    }
    if (at === first || length === 16) return undefined;
    if (text.charCodeAt(at) === DOT) {
      if (length > 12 || !parseIpv4Into(text, first, bytes, length)) return undefined;
      length += 4;
      break;
    }
    bytes[length++] = group >> 8;
    bytes[length++] = group;
    if (at === text.length) break;
    if (text.charCodeAt(at++) !== COLON || at === text.length) return undefined;
    if (text.charCodeAt(at) !== COLON) continue;
    if (gap >= 0) return undefined;
    gap = length;
    at++;
  }
  if (gap < 0 || length === 16) return gap < 0 && length === 16 ? bytes : undefined;
  const tail = 16 - (length - gap);
  return bytes.copyWithin(tail, gap, length).fill(0, gap, tail);
}

/** Gives the 4 or 16 bytes of an IP address, or undefined for any other text. */
export function parseIp(text: string): Uint8Array | undefined {
  if (text.includes(":")) return parseIpv6(text);
  const bytes = new Uint8Array(4);
  return parseIpv4Into(text, 0, bytes, 0) ? bytes : undefined;
}

export function checkIp(address: string): Uint8Array {
  const bytes = typeof address === "string" ? parseIp(address) : undefined;
  if (bytes === undefined) throw badArgument(`${quote(address)} is not an IP address`);
  return bytes;
}

export function formatIpv4(bytes: Uint8Array, at: number): string {
  return `${bytes[at]}.${bytes[at + 1]}.${bytes[at + 2]}.${bytes[at + 3]}`;
}

const HEX_DIGITS = "0123456789abcdef";

function formatGroup(group: number): string {
  let text = HEX_DIGITS[group & 15];
  for (let rest = group >> 4; rest > 0; rest >>= 4) text = HEX_DIGITS[rest & 15] + text;
  return text;
}

/** As RFC 5952 asks: the first of the longest runs of zeros is left out, and IPv4 addresses keep their dots. */
export function formatIpv6(bytes: Uint8Array, at: number): string {
  const groupAt = (index: number): number => (bytes[at + index * 2] << 8) | bytes[at + index * 2 + 1];
  let gap = -1;
  let gapLength = 1;
  for (let index = 0, run = 0; index < 8; index++) {
    run = groupAt(index) === 0 ? run + 1 : 0;
    if (run <= gapLength) continue;
    gap = index + 1 - run;
    gapLength = run;
  }
  if (gap === 0 && gapLength === 6) return `::${formatIpv4(bytes, at + 12)}`;
  if (gap === 0 && gapLength === 5 && groupAt(5) === 0xffff) return `::ffff:${formatIpv4(bytes, at + 12)}`;
  let text = "";
  for (let index = 0; index < 8; index++) {
    if (index === gap) {
      text += index === 0 ? "::" : ":";
      index += gapLength - 1;
    } else {
      text += index < 7 ? `${formatGroup(groupAt(index))}:` : formatGroup(groupAt(index));
    }
  }
  return text;
}

/** Writes 4 or 16 bytes as an IP address. */
export function formatIp(bytes: Uint8Array): string {
  if (bytes.length !== 4 && bytes.length !== 16)
    throw badArgument(`an IP address has 4 or 16 bytes, not ${bytes.length}`);
  return bytes.length === 4 ? formatIpv4(bytes, 0) : formatIpv6(bytes, 0);
}
