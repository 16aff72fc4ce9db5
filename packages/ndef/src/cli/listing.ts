// Hex with an offset before each line, and perhaps characters after it: xxd, hexdump, od and hex editors.

import { checkHeapForLines } from "./heap.js";
import { parseHex } from "./hex.js";
import { InputError } from "./input-error.js";
import { splitLines } from "./rows.js";
import { areWords, closeUpLastWord, reverseWords, showsCharacters } from "./words.js";

interface Line {
  number: number;
  offset: string;
  hasColon: boolean;
  hex: string;
  /** All that follows the offset. */
  rest: string;
  /** Whether a `*` before it stands for repeats of the line before that. */
  followsRepeats: boolean;
}

/** How offsets count: in bytes, or in lines of `unit` bytes. */
interface Scale {
  radix: number;
  unit: number;
}

const MAX_BYTES = 16 * 1024 * 1024;
const LINE = /^(?:0x)?([0-9a-f]{1,16})h?(?:(:)\s+|\s+|:?$)(.*)$/is;
/** Blank lines, comments, a shell's prompt and a hex editor's heading. */
const NO_DATA = /^($|#|\$ |offset)/i;

/** Cuts off the column of characters, which follows a bar or a wide gap. */
function hexOf(rest: string): string {
  const [columns] = rest.split(/[|>#]|\/\//, 1);
  // `hexdump -x` sets its words wide apart.
  if (/^\w{4}( {4}\w{4})+$/.test(columns)) return columns.replace(/ +/g, " ");
  // Two spaces also part the halves of a line of sixteen bytes.
  const halves = /^(?:[0-9a-f]{2} ){8} [0-9a-f]{2}(?: [0-9a-f]{2}){0,7}(?=\s|$)/i.exec(columns);
  return (halves?.[0] ?? columns.split(/\s{2}|\t/, 1)[0]).trim();
}

function splitListing(text: string): Line[] | undefined {
  const lines: Line[] = [];
  let followsRepeats = false;
  const texts = splitLines(text);
  checkHeapForLines(texts.length);
  for (const [index, untrimmed] of texts.entries()) {
    const line = untrimmed.trim();
    if (NO_DATA.test(line)) continue;
    const found = LINE.exec(line);
    if (found) {
      lines.push({
        number: index + 1,
        offset: found[1],
        hasColon: found[2] === ":",
        hex: hexOf(found[3]),
        rest: found[3],
        followsRepeats,
      });
    } else if (line !== "*") {
      if (lines.length < 2 || !looksLikeListing(lines)) return undefined;
      throw new InputError(`line ${index + 1}: it has no offset, as the lines before it do`);
    }
    followsRepeats = !found;
  }
  const last = lines.at(-1);
  if (last?.hasColon) last.hex = hexOf(closeUpLastWord(last.rest));
  return lines.length > 0 && looksLikeListing(lines) ? lines : undefined;
}

/** `od` and `hexdump` put no colon after an offset, which has seven digits unless asked, and close with one alone. */
function isFromOd(lines: Line[]): boolean {
  const { hasColon, offset } = lines[0];
  const last = lines[lines.length - 1];
  if (hasColon || offset.length < 6) return false;
  return offset.length === 7 || (last.hex === "" && last.offset.length === offset.length);
}

/** Plain hex may also start with a wide group, as in "0006 D1 01", so the first column must count. */
function looksLikeListing(lines: Line[]): boolean {
  const [first, second] = lines;
  const [group] = first.hex.split(" ", 1);
  if (group === "" || first.hex.includes(": ")) return false;
  if (isFromOd(lines) && /^0+$/.test(first.offset) && first.offset.length !== group.length) return true;
  if (!first.hasColon && first.offset.length <= Math.max(group.length, 3)) return false;
  const start = Number.parseInt(first.offset, 16);
  if (start === 0 || (first.hasColon && /^00.{2,}/.test(first.offset))) return true;
  const step = second === undefined ? 0 : Number.parseInt(second.offset, 16) - start;
  return 2 * step === first.hex.replace(/[ :]/g, "").length || (first.hasColon && step === 1);
}

const groupsOf = ({ hex }: Line): string[] => (hex === "" ? [] : hex.split(" "));

/** The bytes of each line, in each byte order that the listing leaves open. The likelier is first. */
function readRows(lines: Line[]): Buffer[][] {
  const written = lines.map(({ hex, number }) => Buffer.from(parseHex(hex, number)));
  if (!areWords(lines.flatMap(groupsOf))) return [written];
  const reversed = lines.map((line) => reverseWords(groupsOf(line)));
  if (reversed.every((row, index) => row.equals(written[index]))) return [written];
  const orders = isFromOd(lines) ? [reversed, written] : [written, reversed];
  const [first, second] = orders.map(
    (rows) =>
      lines.filter(({ hex, rest }, index) => showsCharacters(rest.slice(hex.length), rows[index])).length,
  );
  return first === second ? orders : [orders[first > second ? 0 : 1]];
}

/** Gives the bytes, or the first line whose offset does not fit the scale. */
function assemble(lines: Line[], rows: Buffer[], { radix, unit }: Scale): Buffer | Line {
  const origin = Number.parseInt(lines[0].offset, radix);
  const wordSize = groupsOf(lines[0])[0].length / 2;
  const parts: Buffer[] = [];
  let size = 0;
  for (const [index, line] of lines.entries()) {
    const gap = (Number.parseInt(line.offset, radix) - origin) * unit - size;
    const previous = rows[index - 1];
    // The closing offset takes back the bytes that filled the last word.
    if (gap < 0 && -gap < wordSize && index === lines.length - 1 && line.hex === "")
      return Buffer.concat(parts, size + gap);
    if (gap > 0 && line.followsRepeats && gap % previous.length === 0) {
      if (size + gap > MAX_BYTES)
        throw new InputError(`line ${line.number}: the listing is larger than 16 MiB`);
      parts.push(Buffer.alloc(gap, previous));
    } else if (gap !== 0) return line;
    parts.push(rows[index]);
    size += gap + rows[index].length;
  }
  return Buffer.concat(parts);
}

/** Offsets are checked, so a lost line is an error. */
function join(lines: Line[], rows: Buffer[]): Uint8Array {
  const scales = [1, rows[0].length].flatMap((unit) => [16, 8, 10].map((radix) => ({ radix, unit })));
  let furthest = lines[0];
  for (const scale of scales) {
    const result = assemble(lines, rows, scale);
    if (result instanceof Uint8Array) return result;
    if (result.number > furthest.number) furthest = result;
  }
  throw new InputError(
    `line ${furthest.number}: the offset ${furthest.offset} does not follow from the line before`,
  );
}

function refuseOtherDigits(lines: Line[]): void {
  const groups = lines.flatMap(groupsOf);
  if (
    isFromOd(lines) &&
    [3, 6].some((width) => groups.every((group) => group.length === width && !/[^0-7]/.test(group)))
  )
    throw new InputError("the listing is in octal: make it with od -tx1");
  const numbers = lines[0].rest.split(/\s+/);
  if (
    isFromOd(lines) &&
    numbers.every((number) => /^\d+$/.test(number)) &&
    numbers.some(({ length }) => length % 2 === 1)
  )
    throw new InputError("the listing is in decimal: make it with od -tx1");
  if (groups.every((group) => /^[01]{8}$/.test(group)) && groups.some((group) => group.includes("1")))
    throw new InputError("the listing is in binary digits: make it with xxd, without -b");
}

/** Gives nothing if the text is no listing, and two readings if it does not show the byte order of its words. */
export function parseListing(text: string): Uint8Array[] | undefined {
  const lines = splitListing(text);
  if (lines === undefined) return undefined;
  refuseOtherDigits(lines);
  return readRows(lines).map((rows) => join(lines, rows));
}
