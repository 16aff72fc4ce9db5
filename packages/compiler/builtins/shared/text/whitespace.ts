import { codeUnitAt } from "solder:intrinsics";

function isWhitespace(unit: number): boolean {
  if (unit <= 0xff) return unit === 0x20 || (unit >= 0x09 && unit <= 0x0d) || unit === 0xa0;
  if ((unit >= 0x2000 && unit <= 0x200a) || unit === 0x2028 || unit === 0x2029) return true;
  return unit === 0x1680 || unit === 0x202f || unit === 0x205f || unit === 0x3000 || unit === 0xfeff;
}

export function startOfContent(text: string): number {
  let start = 0;
  while (start < text.length && isWhitespace(codeUnitAt(text, start))) start++;
  return start;
}

export function endOfContent(text: string): number {
  let end = text.length;
  while (end > 0 && isWhitespace(codeUnitAt(text, end - 1))) end--;
  return end;
}
