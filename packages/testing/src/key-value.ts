// Greentea's messages are lines of the form {{key;value}}. It has no escapes, so these are ours.

export interface Message {
  readonly key: string;
  readonly value: string;
}

/** Greentea's hosts do not see a message whose value is empty. */
const EMPTY = "%";
const HEX_DIGITS = "0123456789ABCDEF";
const RESERVED = "%;{}\r\n";

/** Replaces the characters that would end a value with `%` and two hex digits. */
export function escapeValue(value: string): string {
  if (value === "") return EMPTY;
  let escaped = "";
  let start = 0;
  for (let index = 0; index < value.length; index++) {
    if (!RESERVED.includes(value[index])) continue;
    const code = value.charCodeAt(index);
    escaped += `${value.slice(start, index)}%${HEX_DIGITS[code >> 4]}${HEX_DIGITS[code & 15]}`;
    start = index + 1;
  }
  return escaped + value.slice(start);
}

/** A `%` that starts no escape stands for itself. */
export function unescapeValue(escaped: string): string {
  if (escaped === EMPTY) return "";
  let value = "";
  let start = 0;
  for (let at = escaped.indexOf("%"); at >= 0 && at + 2 < escaped.length; at = escaped.indexOf("%", at + 1)) {
    const high = HEX_DIGITS.indexOf(escaped[at + 1]);
    const low = HEX_DIGITS.indexOf(escaped[at + 2]);
    if (high < 0 || low < 0) continue;
    const character = String.fromCharCode(high * 16 + low);
    if (!RESERVED.includes(character)) continue;
    value += escaped.slice(start, at) + character;
    start = at + 3;
  }
  return value + escaped.slice(start);
}

/** The last message in a line. Its value is still escaped, since it may have several fields. */
export function findMessage(line: string): Message | undefined {
  const start = line.lastIndexOf("{{");
  const middle = line.indexOf(";", start);
  const end = line.indexOf("}}", start);
  if (start < 0 || middle <= start + 2 || end <= middle + 1) return undefined;
  return { key: line.slice(start + 2, middle), value: line.slice(middle + 1, end) };
}

export function printMessage(key: string, escaped: string): void {
  console.log(`{{${key};${escaped}}}`);
}
