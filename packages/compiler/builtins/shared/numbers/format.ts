import { abs, allocateString, elementAt, setCodeUnit } from "solder:intrinsics";
import { Expansion } from "./digits.js";
import { decimalText, digitUnit } from "./integer-text.js";

/** Places outside the list are zeros. */
export function digitsText(digits: number[], from: number, count: number): string {
  const text = allocateString(count, false);
  for (let index = 0; index < text.length; index++) {
    const place = from + index;
    setCodeUnit(text, index, digitUnit(place >= 0 && place < digits.length ? elementAt(digits, place) : 0));
  }
  return text;
}

export function withSign(value: number, text: string): string {
  return value < 0 ? `-${text}` : text;
}

function positional({ digits, point }: Expansion, fractionCount: number): string {
  const whole = point > 0 ? digitsText(digits, 0, point) : "0";
  return fractionCount > 0 ? `${whole}.${digitsText(digits, point, fractionCount)}` : whole;
}

function scientific({ digits, point }: Expansion, fractionCount: number): string {
  const fraction = fractionCount > 0 ? `.${digitsText(digits, 1, fractionCount)}` : "";
  return `${digitsText(digits, 0, 1)}${fraction}${point > 0 ? "e+" : "e"}${decimalText(point - 1)}`;
}

/** Writes `count` digits, with an exponent if more than `maxPoint` would stand before the point. */
function general(expansion: Expansion, count: number, maxPoint: number): string {
  const point = expansion.point;
  return point < -5 || point > maxPoint
    ? scientific(expansion, count - 1)
    : positional(expansion, count - point);
}

export function doubleText(value: number): string {
  if (value !== value) return "NaN";
  if (abs(value) === Infinity) return withSign(value, "Infinity");
  const expansion = new Expansion(value);
  expansion.takeShortest();
  return withSign(value, general(expansion, expansion.digits.length, 21));
}

export function fixedText(value: number, fractionCount: number): string {
  if (!(abs(value) < 1e21)) return doubleText(value);
  const expansion = new Expansion(value);
  expansion.takeRounded(expansion.point + fractionCount);
  return withSign(value, positional(expansion, fractionCount));
}

/** For a finite value. */
export function exponentialText(value: number, fractionCount: number | undefined): string {
  const expansion = new Expansion(value);
  if (fractionCount === undefined) expansion.takeShortest();
  else expansion.takeRounded(fractionCount + 1);
  return withSign(value, scientific(expansion, fractionCount ?? expansion.digits.length - 1));
}

/** For a finite value. */
export function precisionText(value: number, count: number): string {
  const expansion = new Expansion(value);
  expansion.takeRounded(count);
  return withSign(value, general(expansion, count, count));
}
