// Bytes as zone files write them: RFC 1035, section 5.1.

export const BACKSLASH = 0x5c;
export const DOT = 0x2e;
const SPACE = 0x20;
const DELETE = 0x7f;

export function decimalEscape(byte: number): string {
  return `\\${byte < 10 ? "00" : byte < 100 ? "0" : ""}${byte}`;
}

function escapeInLabel(byte: number): string {
  if (byte <= SPACE || byte >= DELETE) return decimalEscape(byte);
  const character = String.fromCharCode(byte);
  return '"().;\\@$'.includes(character) ? `\\${character}` : character;
}

/** Nearly every byte of a real name is one of these, which need no escape. No capital is. */
export function isUsual(byte: number): boolean {
  return (byte > BACKSLASH && byte < DELETE) || (byte > DOT && byte <= 0x39) || byte === 0x2d;
}

/** The label between two offsets, with a dot after it. */
export function labelText(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  let at = start;
  // Making a string costs far more than a byte does, so usual bytes go three at a time.
  for (; at + 3 <= end && isUsual(bytes[at]) && isUsual(bytes[at + 1]) && isUsual(bytes[at + 2]); at += 3) {
    if (at + 3 === end) return text + String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], DOT);
    text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2]);
  }
  for (; at < end; at++)
    text += isUsual(bytes[at]) ? String.fromCharCode(bytes[at]) : escapeInLabel(bytes[at]);
  return `${text}.`;
}

export function quotedText(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) {
    if (byte < SPACE || byte >= DELETE) text += decimalEscape(byte);
    else text += (byte === 0x22 || byte === BACKSLASH ? "\\" : "") + String.fromCharCode(byte);
  }
  return `"${text}"`;
}
