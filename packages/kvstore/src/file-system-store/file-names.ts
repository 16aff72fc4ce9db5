// A key's file is named after the key, as in Mbed, or else "key " and the key in base 32. No key has a space, so
// neither kind of name can be taken for the other, or for the draft.

export const DRAFT_NAME = "unfinished value";

const ENCODED = "key ";
/** RFC 4648's base32hex. The longest key takes 204 digits, within the 255 that file systems allow. */
const DIGITS = "0123456789abcdefghijklmnopqrstuv";
const DEVICES = ["con", "prn", "aux", "nul", "conin$", "conout$"];

/** What comes before any dot. The name is ASCII, and `toLowerCase` would link Unicode's tables into the firmware. */
function lowerCaseStem(name: string): string {
  let stem = "";
  for (let index = 0; index < name.length && name[index] !== "."; index++) {
    const code = name.charCodeAt(index);
    stem += String.fromCharCode(code >= 0x41 && code <= 0x5a ? code + 0x20 : code);
  }
  return stem;
}

function isDeviceName(name: string): boolean {
  const stem = lowerCaseStem(name);
  const isPort = (stem.startsWith("com") || stem.startsWith("lpt")) && stem.length === 4;
  return isPort ? stem[3] >= "0" && stem[3] <= "9" : DEVICES.includes(stem);
}

/**
 * Whether every file system keeps the key unchanged as a name. FAT and Windows drop a trailing dot and make up
 * short names with "~". Others change the form of accents.
 */
export function isPlainName(key: string): boolean {
  for (let index = 0; index < key.length; index++) {
    const code = key.charCodeAt(index);
    if (code <= 0x20 || code >= 0x7e) return false;
  }
  return !key.endsWith(".") && !isDeviceName(key);
}

/** Cuts the bits of the values into groups of another width. A last group is filled up with zeros. */
function regroup(values: Iterable<number>, fromBits: number, toBits: number): number[] {
  const groups: number[] = [];
  let pending = 0;
  let count = 0;
  for (const value of values) {
    pending = (pending << fromBits) | value;
    count += fromBits;
    while (count >= toBits) {
      count -= toBits;
      groups.push(pending >> count);
      pending &= (1 << count) - 1;
    }
  }
  if (count > 0) groups.push(pending << (toBits - count));
  return groups;
}

export function encodedName(key: string): string {
  const digits = regroup(new TextEncoder().encode(key), 8, 5);
  return ENCODED + digits.map((digit) => DIGITS[digit]).join("");
}

/** The inverse of `encodedName`. Any other name is returned as it is. */
export function decodeName(name: string): string {
  if (!name.startsWith(ENCODED)) return name;
  const digits = Array.from(name.slice(ENCODED.length), (digit) => DIGITS.indexOf(digit) & 31);
  const bytes = Uint8Array.from(regroup(digits, 5, 8)).subarray(0, (digits.length * 5) >> 3);
  const key = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  return encodedName(key) === name ? key : name;
}
