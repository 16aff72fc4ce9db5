import { appendElement, elementAt, floor, isWideString, libm, max, min, setElement } from "solder:intrinsics";
import { pointAt } from "../text/code-points.js";
import { spaces } from "../text/repeat.js";
import { TextBuilder } from "../text/text-builder.js";
import { MAX_ITEMS } from "./layout.js";
import { contains, LINE_WIDTH } from "./primitives.js";

const MIN_GRID_ITEMS = 7;
const MAX_COLUMNS = 12;
/** The comma and the space after an entry. */
const GAP = 2;

function fitsOneLine(lead: string, opening: string, entries: string[], indentation: number): boolean {
  // Node keeps ten columns spare.
  let room = LINE_WIDTH - 10 - indentation - lead.length - opening.length;
  for (const entry of entries) {
    room = (room - entry.length - GAP) | 0;
    if (room < 0 || contains(entry, "\n")) return false;
  }
  return !contains(lead, "\n");
}

export function joinEntries(
  lead: string,
  opening: string,
  entries: string[],
  closing: string,
  indentation: number,
  mayShareLine: boolean,
): string {
  const isOneLine = mayShareLine && fitsOneLine(lead, opening, entries, indentation);
  const outer = isOneLine ? " " : `\n${spaces(indentation)}`;
  const inner = isOneLine ? " " : `${outer}  `;
  const text = new TextBuilder();
  text.add(lead === "" ? opening : `${lead} ${opening}`);
  text.add(inner);
  for (let index = 0; index < entries.length; index++) {
    if (index > 0) text.add(`,${inner}`);
    text.add(elementAt(entries, index));
  }
  text.add(outer + closing);
  return text.finish();
}

/** The main blocks of combining marks, and of East Asian characters and emoji, as first and last points. */
const zeroWidthRanges = [0x300, 0x36f, 0x200b, 0x200f, 0x20d0, 0x20f0, 0xfe00, 0xfe0f];
// biome-ignore format: one line for each group of blocks
const doubleWidthRanges = [
  0x1100, 0x115f, 0x2e80, 0x303e, 0x3041, 0xa4c6, 0xac00, 0xd7a3, 0xf900, 0xfaff, 0xff01, 0xff60,
  0x1f300, 0x1f64f, 0x1f680, 0x1f6ff, 0x1f900, 0x1faff, 0x20000, 0x3fffd,
];

function isInRanges(ranges: number[], point: number): boolean {
  for (let index = 0; index < ranges.length; index += 2) {
    if (point <= elementAt(ranges, index + 1)) return point >= elementAt(ranges, index);
  }
  return false;
}

/** How many columns of a terminal the text takes. */
function widthOf(text: string): number {
  let width = 0;
  for (let index = 0; index < text.length; index++) {
    const point = pointAt(text, index);
    if (point > 0xffff) index++;
    if (point < 0x20 || (isWideString(text) && isInRanges(zeroWidthRanges, point))) continue;
    width = (width + (isWideString(text) && isInRanges(doubleWidthRanges, point) ? 2 : 1)) | 0;
  }
  return width;
}

/** Node's choice for the first `count` entries: a roughly square grid, if they are short and alike. */
function columnCount(entries: string[], count: number, indentation: number): number {
  let total = 0;
  let widest = 0;
  for (let index = 0; index < count; index++) {
    const width = widthOf(elementAt(entries, index)) + GAP;
    total = (total + width) | 0;
    widest = max(widest, width);
  }
  const room = LINE_WIDTH - indentation;
  if (widest * 3 >= room || (widest > 6 + GAP && total <= widest * 5)) return 1;
  const cellWidth = max(widest - 3 - libm("sqrt", widest - total / entries.length), 1);
  // A character is about 2.5 times as high as it is wide.
  const square = (libm("sqrt", 2.5 * cellWidth * count) / cellWidth + 0.5) | 0;
  return min(min(square, floor(room / widest) | 0), MAX_COLUMNS);
}

/** Groups a long list's entries into rows, or gives the same array back. Numbers are aligned right. */
export function arrangeColumns(entries: string[], indentation: number, leadingNumbers: number): string[] {
  if (entries.length < MIN_GRID_ITEMS) return entries;
  const count = entries.length > MAX_ITEMS ? entries.length - 1 : entries.length;
  const columns = columnCount(entries, count, indentation);
  if (columns <= 1) return entries;

  const widths: number[] = [];
  for (let index = 0; index < count; index++) {
    const width = widthOf(elementAt(entries, index));
    if (index < columns) appendElement(widths, width);
    else setElement(widths, index % columns, max(elementAt(widths, index % columns), width));
  }
  const alignsRight = leadingNumbers >= entries.length;
  const rows: string[] = [];
  let row = "";
  for (let index = 0; index < count; index++) {
    const entry = elementAt(entries, index);
    const padding = spaces(elementAt(widths, index % columns) - widthOf(entry));
    row += alignsRight ? padding + entry : entry;
    if (index % columns === columns - 1 || index === count - 1) {
      appendElement(rows, row);
      row = "";
    } else {
      row += alignsRight ? ", " : `, ${padding}`;
    }
  }
  if (count < entries.length) appendElement(rows, elementAt(entries, count));
  return rows;
}
