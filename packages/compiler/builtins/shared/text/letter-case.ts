import { allocateString, codeUnitAt, isWideString, setCodeUnit } from "solder:intrinsics";
import { unicodeLowerCase, unicodeUpperCase } from "./unicode-case.js";

// Narrow strings are mapped here by rule, so that a program with no wide ones links no tables.

const SHARP_S = 0xdf;
const MICRO = 0xb5;
const Y_DIAERESIS = 0xff;

function isNarrowCapital(unit: number): boolean {
  return (unit >= 0x41 && unit <= 0x5a) || (unit >= 0xc0 && unit <= 0xde && unit !== 0xd7);
}

export function lowerCase(text: string): string {
  if (isWideString(text)) return unicodeLowerCase(text);
  const result = allocateString(text.length, false);
  for (let index = 0; index < text.length; index++) {
    const unit = codeUnitAt(text, index);
    setCodeUnit(result, index, isNarrowCapital(unit) ? unit + 0x20 : unit);
  }
  return result;
}

function narrowUpper(unit: number): number {
  if (unit === MICRO) return 0x39c;
  if (unit === Y_DIAERESIS) return 0x178;
  return isNarrowCapital(unit - 0x20) ? unit - 0x20 : unit;
}

export function upperCase(text: string): string {
  if (isWideString(text)) return unicodeUpperCase(text);
  let length = text.length;
  let wide = false;
  for (let index = 0; index < text.length; index++) {
    const unit = codeUnitAt(text, index);
    if (unit === SHARP_S) length = (length + 1) | 0;
    if (unit === MICRO || unit === Y_DIAERESIS) wide = true;
  }
  const result = allocateString(length, wide);
  let end = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = codeUnitAt(text, index);
    if (unit === SHARP_S) {
      setCodeUnit(result, end, 0x53);
      end = (end + 1) | 0;
    }
    setCodeUnit(result, end, unit === SHARP_S ? 0x53 : narrowUpper(unit));
    end = (end + 1) | 0;
  }
  return result;
}
