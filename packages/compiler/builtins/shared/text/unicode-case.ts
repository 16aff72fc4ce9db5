import { codeUnitAt, sliceString } from "solder:intrinsics";
import { CASE_IGNORABLE, CASED, LOWER_RUNS, UPPER_EXPANSIONS, UPPER_RUNS } from "./case-tables.js";
import { pointAt, pointText, utf16Length } from "./code-points.js";
import { TextBuilder } from "./text-builder.js";

const DOTTED_CAPITAL_I = 0x130;
const CAPITAL_SIGMA = 0x3a3;

export function mapPoint(runs: string, point: number): number {
  for (let at = 0; at < runs.length; at += 3) {
    const shape = codeUnitAt(runs, at + 1);
    const plane = (shape & 2) << 15;
    const distance = point - plane - codeUnitAt(runs, at);
    if (distance < 0) break;
    if (distance <= shape >> 2 && (distance & shape & 1) === 0)
      return plane + codeUnitAt(runs, at + 2) + distance;
  }
  return point;
}

function isIn(spans: string, point: number): boolean {
  let rest = point;
  for (let at = 0; at < spans.length; at++) {
    rest = (rest - codeUnitAt(spans, at)) | 0;
    if (rest < 0) return (at & 1) === 1;
  }
  return false;
}

/** Whether the nearest character in that direction, marks and the like aside, is a cased letter. */
function isCasedBeside(text: string, from: number, step: number): boolean {
  for (let index = from + step; index >= 0 && index < text.length; index = (index + step) | 0) {
    const isSecondHalf = index > 0 && pointAt(text, index - 1) > 0xffff;
    const point = pointAt(text, index);
    if (!isSecondHalf && !isIn(CASE_IGNORABLE, point)) return isIn(CASED, point);
  }
  return false;
}

export function unicodeLowerCase(text: string): string {
  const result = new TextBuilder();
  for (let index = 0; index < text.length; ) {
    const point = pointAt(text, index);
    if (point === DOTTED_CAPITAL_I) {
      result.add("i\u0307");
    } else if (point === CAPITAL_SIGMA && isCasedBeside(text, index, -1) && !isCasedBeside(text, index, 1)) {
      result.add("\u03c2");
    } else {
      result.add(pointText(mapPoint(LOWER_RUNS, point)));
    }
    index += utf16Length(point);
  }
  return result.finish();
}

function upperText(point: number): string {
  for (let at = 0; at < UPPER_EXPANSIONS.length; at += 4) {
    const source = codeUnitAt(UPPER_EXPANSIONS, at);
    if (source > point) break;
    if (source < point) continue;
    return sliceString(
      UPPER_EXPANSIONS,
      at + 1,
      codeUnitAt(UPPER_EXPANSIONS, at + 3) === 0 ? at + 3 : at + 4,
    );
  }
  return pointText(mapPoint(UPPER_RUNS, point));
}

export function unicodeUpperCase(text: string): string {
  const result = new TextBuilder();
  for (let index = 0; index < text.length; ) {
    const point = pointAt(text, index);
    result.add(upperText(point));
    index += utf16Length(point);
  }
  return result.finish();
}
