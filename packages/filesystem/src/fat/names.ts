import { FileSystemError } from "../error.js";

export const MAX_NAME_LENGTH = 255;
export const SHORT_SIZE = 11;

/** How Windows NT and later mark a short name that is to be shown in lower case. */
const LOWER_BASE = 0x08;
const LOWER_EXTENSION = 0x10;
const NEVER_ALLOWED = '"*/:<>?\\|';
const SHORT_PUNCTUATION = "!#$%&'()-@^_`{}~";

/** The upper half of code page 850, which has every capital of 437 but for the Greek ones. */
const CODE_PAGE =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
  "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0";

/** Eleven characters, with no dot and padded with spaces. */
export interface ShortName {
  readonly text: string;
  readonly caseFlags: number;
}

export function checkName(name: string): void {
  if (name.length > MAX_NAME_LENGTH) {
    throw new FileSystemError(
      "ENAMETOOLONG",
      `a name has ${name.length} characters, and the most is ${MAX_NAME_LENGTH}`,
    );
  }
  for (const character of name) {
    if (character.length === 1 && (character.charCodeAt(0) & 0xf800) === 0xd800)
      throw new FileSystemError("EINVAL", "a name on FAT is Unicode text, with no lone surrogate");
    if (character >= " " && !NEVER_ALLOWED.includes(character)) continue;
    throw new FileSystemError(
      "EINVAL",
      `a name on FAT has no control character, and none of ${NEVER_ALLOWED}`,
    );
  }
  // Windows drops them from a path, and so could not open the file.
  if (name.endsWith(".") || name.endsWith(" ")) {
    throw new FileSystemError("EINVAL", "a name on FAT does not end in a dot or a space");
  }
}

/** One unit to one unit, as Windows does it: "ß" is not "SS". */
function fold(code: number): number {
  if (code < 0x80) return code >= 0x61 && code <= 0x7a ? code - 0x20 : code;
  const upper = String.fromCharCode(code).toUpperCase();
  return upper.length === 1 && upper.charCodeAt(0) >= 0x80 ? upper.charCodeAt(0) : code;
}

export function isSameName(a: string, b: string): boolean {
  if (a.length !== b.length) return false;
  for (let index = a.length - 1; index >= 0; index--) {
    if (fold(a.charCodeAt(index)) !== fold(b.charCodeAt(index))) return false;
  }
  return true;
}

function decodePart(slot: Uint8Array, start: number, limit: number, isLower: boolean): string {
  let end = limit;
  while (end > start && slot[end - 1] === 0x20) end--;
  let text = "";
  for (let index = start; index < end; index++) {
    // 0xe5 would mark the slot as free, so 0x05 stands for it.
    const byte = index === 0 && slot[0] === 0x05 ? 0xe5 : slot[index];
    text += byte < 0x80 ? String.fromCharCode(byte) : CODE_PAGE[byte - 0x80];
  }
  return isLower ? text.toLowerCase() : text;
}

export function decodeShortName(slot: Uint8Array, caseFlags: number): string {
  const base = decodePart(slot, 0, 8, (caseFlags & LOWER_BASE) !== 0);
  const extension = decodePart(slot, 8, SHORT_SIZE, (caseFlags & LOWER_EXTENSION) !== 0);
  return extension === "" ? base : `${base}.${extension}`;
}

/** What ties the slots of a long name to their short one. */
export function checksum(slot: Uint8Array): number {
  let sum = 0;
  for (let index = 0; index < SHORT_SIZE; index++)
    sum = (((sum & 1) << 7) + (sum >>> 1) + slot[index]) & 0xff;
  return sum;
}

/** In upper case, without dots and spaces, and with "_" for what a short name cannot hold. */
function simplify(part: string): string {
  let text = "";
  for (const character of part) {
    const upper = character < "\x80" ? character.toUpperCase() : "_";
    const isKept =
      (upper >= "A" && upper <= "Z") || (upper >= "0" && upper <= "9") || SHORT_PUNCTUATION.includes(upper);
    if (character !== "." && character !== " ") text += isKept ? upper : "_";
  }
  return text;
}

function split(name: string): [string, string] {
  const dot = name.lastIndexOf(".");
  return dot > 0 ? [name.slice(0, dot), name.slice(dot + 1)] : [name, ""];
}

/** The short name that says all of this name, if there is one. */
export function exactShortName(name: string): ShortName | undefined {
  const [base, extension] = split(name);
  const fits = (part: string, most: number): boolean =>
    part.length <= most && (part === simplify(part) || part === simplify(part).toLowerCase());
  if (!fits(base, 8) || !fits(extension, 3)) return undefined;
  return {
    text: simplify(base).padEnd(8) + simplify(extension).padEnd(3),
    caseFlags:
      (base === simplify(base) ? 0 : LOWER_BASE) | (extension === simplify(extension) ? 0 : LOWER_EXTENSION),
  };
}

/** A short name to stand for a long one. Later attempts go by a hash, so that similar names need few. */
export function aliasOf(name: string, attempt: number): string {
  const [base, extension] = split(name);
  let stem = simplify(base).slice(0, 6) || "_";
  if (attempt > 0) {
    let hash = 0;
    for (let index = 0; index < name.length; index++) hash = (hash * 31 + name.charCodeAt(index)) & 0xffff;
    stem = stem.slice(0, 2) + ((hash + attempt) & 0xffff).toString(16).toUpperCase().padStart(4, "0");
  }
  const ending = simplify(extension).slice(0, 3);
  return ending === "" ? `${stem}~1` : `${stem}~1.${ending}`;
}
