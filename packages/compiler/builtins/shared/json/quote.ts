import { codeUnitAt, sliceString } from "solder:intrinsics";
import { hexText } from "../numbers/integer-text.js";
import { isSurrogate, pointAt } from "../text/code-points.js";

export const ESCAPED_UNITS = '"\\\b\f\n\r\t';
export const ESCAPE_LETTERS = '"\\bfnrt';

/** The escape of a backslash and one letter, if the unit has one. */
export function shortEscape(unit: number): string | undefined {
  for (let index = 0; index < ESCAPED_UNITS.length; index++) {
    if (codeUnitAt(ESCAPED_UNITS, index) === unit)
      return `\\${sliceString(ESCAPE_LETTERS, index, index + 1)}`;
  }
  return undefined;
}

export function quoteJson(text: string): string {
  let result = '"';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const point = pointAt(text, index);
    if (point > 0xffff) {
      index++;
    } else if (point < 0x20 || point === 0x22 || point === 0x5c || isSurrogate(point)) {
      result += sliceString(text, copied, index) + (shortEscape(point) ?? `\\u${hexText(point, 4)}`);
      copied = index + 1;
    }
  }
  return `${result}${sliceString(text, copied, text.length)}"`;
}
