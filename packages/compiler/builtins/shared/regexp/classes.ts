import { addOtherCases, addRange, addSet, complementOf, type PointSet } from "./point-sets.js";
import type { Reader } from "./reader.js";

/** Gives the points of what stands between the braces of `\p{…}`. */
export type PropertyLookup = (property: string) => PointSet;

export interface ClassOptions {
  readonly ignoresCase: boolean;
  readonly hasNames: boolean;
  readonly lookUp: PropertyLookup | undefined;
}

const DIGITS = [0x30, 0x3a];
const WORD = [0x30, 0x3a, 0x41, 0x5b, 0x5f, 0x60, 0x61, 0x7b];
// biome-ignore format: a table
const SPACES = [
  0x09, 0x0e, 0x20, 0x21, 0xa0, 0xa1, 0x1680, 0x1681, 0x2000, 0x200b,
  0x2028, 0x202a, 0x202f, 0x2030, 0x205f, 0x2060, 0x3000, 0x3001, 0xfeff, 0xff00,
];
export const LINE_BREAKS: PointSet = [0x0a, 0x0b, 0x0d, 0x0e, 0x2028, 0x202a];

function readProperty(reader: Reader, lookUp: PropertyLookup | undefined): PointSet {
  const end = reader.source.indexOf("}", reader.at);
  if (!reader.take("{") || end < 0) reader.fail("Invalid property name");
  if (lookUp === undefined) reader.fail("Firmware has \\p only in patterns that are written out");
  const property = reader.source.slice(reader.at, end);
  reader.at = end + 1;
  return lookUp(property);
}

/** After a backslash: a new set for `\d` and its like, and undefined for any other escape. */
export function readClassEscape(reader: Reader, options: ClassOptions): PointSet | undefined {
  if (!reader.seesOneOf(reader.isUnicode ? "dDsSwWpP" : "dDsSwW")) return undefined;
  const isNegated = reader.seesOneOf("DSWP");
  const set: PointSet = [];
  if (reader.take(isNegated ? "D" : "d")) {
    addSet(set, DIGITS);
  } else if (reader.take(isNegated ? "S" : "s")) {
    addSet(set, SPACES);
  } else if (reader.take(isNegated ? "W" : "w")) {
    addSet(set, WORD);
    if (options.ignoresCase) addOtherCases(set, reader.isUnicode);
  } else {
    reader.skip(1);
    addSet(set, readProperty(reader, options.lookUp));
  }
  return isNegated ? complementOf(set) : set;
}

/** Gives a single point, or adds a class escape to the set and gives -1. */
function readMember(reader: Reader, options: ClassOptions, set: PointSet): number {
  if (!reader.take("\\")) return reader.point(reader.isUnicode);
  if (reader.take("b")) return 8;
  if (options.hasNames && reader.sees("k")) reader.fail("Invalid escape");
  const escaped = readClassEscape(reader, options);
  if (escaped === undefined) return reader.escapedPoint(true);
  addSet(set, escaped);
  return -1;
}

/** After `[`. */
export function readClass(reader: Reader, options: ClassOptions): PointSet {
  const isNegated = reader.take("^");
  const set: PointSet = [];
  while (!reader.take("]")) {
    const first = readMember(reader, options, set);
    const last = !reader.sees("-]") && reader.take("-") ? readMember(reader, options, set) : undefined;
    if (first >= 0) addRange(set, first, first);
    if (last === undefined) continue;
    if (first >= 0 && last >= 0) {
      if (first > last) reader.fail("Range out of order in character class");
      addRange(set, first, last);
    } else {
      if (reader.isUnicode) reader.fail("Invalid character class");
      addRange(set, 0x2d, 0x2d);
      if (last >= 0) addRange(set, last, last);
    }
  }
  if (options.ignoresCase) addOtherCases(set, reader.isUnicode);
  return isNegated ? complementOf(set) : set;
}
