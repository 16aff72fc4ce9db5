import { abs, allocateString, floor, setCodeUnit } from "solder:intrinsics";

export function digitUnit(digit: number): number {
  return digit < 10 ? digit + 0x30 : digit + 0x57;
}

/** For an integer of at most 48 bits. */
export function integerText(value: number, base: number): string {
  const magnitude = abs(value);
  const start = value < 0 ? 1 : 0;
  let length = start + 1;
  for (let rest = magnitude; rest >= base; rest = floor(rest / base)) length = (length + 1) & 0xff;
  const text = allocateString(length, false);
  if (value < 0) setCodeUnit(text, 0, 0x2d);
  let rest = magnitude;
  for (let index = length - 1; index >= start; index--) {
    setCodeUnit(text, index, digitUnit((rest % base) & 63));
    rest = floor(rest / base);
  }
  return text;
}

/** For an integer of at most 48 bits. */
export function decimalText(value: number): string {
  return integerText(value, 10);
}

/** The lowest `width` hexadecimal digits, in lower case. */
export function hexText(value: number, width: number): string {
  const text = allocateString(width, false);
  for (let index = 0; index < width; index++) {
    setCodeUnit(text, width - 1 - index, digitUnit((value >>> (index * 4)) & 15));
  }
  return text;
}
