// Tables with a numbered page or block on each line, among titles and notes.

import { BLOCK_SIZE } from "../tags/mifare-classic.js";
import { type Choice, unwrap } from "./memory-kind.js";
import { joinRows, type Row, readClassicRows, splitLines } from "./rows.js";

const MAX_LINE = 200;
const BYTE = "[0-9a-fx?*-]{2}";
const IN_BRACKETS = String.raw`\[\s*(?<hex>\S{2}(?:[: ]\S{2}){3,})\s*\]`;
const ADDRESS = String.raw`\baddr?\w*\.?\s*(?<index>[0-9a-f]+)\s*:`;
const SPACED = `(?<hex>${BYTE}(?: ${BYTE}){3,})`;

const FORMS = [
  // NFC Tools: "[ 03:44:D1:01 ] Addr. 04 : DATA", or with the address first.
  { radix: 16, pattern: new RegExp(String.raw`${IN_BRACKETS}\s*${ADDRESS}`, "i") },
  { radix: 16, pattern: new RegExp(`${ADDRESS}[^[]*${IN_BRACKETS}`, "i") },
  // The Proxmark3 client: "[=]   4/0x04 | 03 44 D1 01 | 0 | .D.."
  { radix: 16, pattern: new RegExp(String.raw`\d/0x(?<index>[0-9a-f]+)\s*\|\s*${SPACED}\s*\|`, "i") },
  // "Block 4: 03 44 D1 01"
  { radix: 10, pattern: new RegExp(String.raw`^\s*(?:block|page)\s+(?<index>\d+)\s*:\s*${SPACED}`, "i") },
];

function findRow(line: string, lineIndex: number): Row[] {
  if (line.length > MAX_LINE || /^\s*#/.test(line)) return [];
  for (const { radix, pattern } of FORMS) {
    const found = pattern.exec(line)?.groups;
    if (found)
      return [{ index: Number.parseInt(found.index, radix), hex: found.hex, place: `line ${lineIndex + 1}` }];
  }
  return [];
}

/** Gives the message, or nothing if the text is no such table. */
export function readPageTable(text: string, choice: Choice): Uint8Array | undefined {
  const rows = splitLines(text).flatMap(findRow);
  if (rows.length === 0) return undefined;
  const size = rows[0].hex.split(/[: ]/).length;
  const isClassic = size === BLOCK_SIZE && rows[0].index === 0 && rows.some(({ hex }) => /[x?*-]/i.test(hex));
  return isClassic ? readClassicRows(rows) : unwrap(joinRows(rows, size, rows[0].index), choice);
}
