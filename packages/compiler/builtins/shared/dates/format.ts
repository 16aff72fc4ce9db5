import { abs, elementAt, sliceString } from "solder:intrinsics";
import { decimalText } from "../numbers/integer-text.js";
import { DAY, fieldsOf, HOURS, MILLISECONDS, MINUTES, MONTH, SECONDS, WEEKDAY, YEAR } from "./calendar.js";

export const INVALID = "Invalid Date";
export const MONTH_NAMES = "JanFebMarAprMayJunJulAugSepOctNovDec";
const DAY_NAMES = "SunMonTueWedThuFriSat";

function digits(value: number, width: number): string {
  let text = decimalText(abs(value));
  while (text.length < width) text = `0${text}`;
  return text;
}

function twoDigits(fields: number[], field: number): string {
  return digits(elementAt(fields, field), 2);
}

function nameIn(names: string, index: number): string {
  return sliceString(names, index * 3, index * 3 + 3);
}

function clockText(fields: number[]): string {
  return `${twoDigits(fields, HOURS)}:${twoDigits(fields, MINUTES)}:${twoDigits(fields, SECONDS)}`;
}

function yearText(year: number): string {
  return year < 0 ? `-${digits(year, 4)}` : digits(year, 4);
}

export function isoText(time: number): string {
  if (time !== time) return INVALID;
  const fields = fieldsOf(time);
  const year = elementAt(fields, YEAR);
  const month = digits(elementAt(fields, MONTH) + 1, 2);
  const longYear = `${year < 0 ? "-" : "+"}${digits(year, 6)}`;
  const date = `${year >= 0 && year <= 9999 ? digits(year, 4) : longYear}-${month}-${twoDigits(fields, DAY)}`;
  return `${date}T${clockText(fields)}.${digits(elementAt(fields, MILLISECONDS), 3)}Z`;
}

export function utcText(time: number): string {
  if (time !== time) return INVALID;
  const fields = fieldsOf(time);
  const day = `${nameIn(DAY_NAMES, elementAt(fields, WEEKDAY))}, ${twoDigits(fields, DAY)}`;
  const month = nameIn(MONTH_NAMES, elementAt(fields, MONTH));
  return `${day} ${month} ${yearText(elementAt(fields, YEAR))} ${clockText(fields)} GMT`;
}

export function dayText(time: number): string {
  if (time !== time) return INVALID;
  const fields = fieldsOf(time);
  const names = `${nameIn(DAY_NAMES, elementAt(fields, WEEKDAY))} ${nameIn(MONTH_NAMES, elementAt(fields, MONTH))}`;
  return `${names} ${twoDigits(fields, DAY)} ${yearText(elementAt(fields, YEAR))}`;
}

export function timeOfDayText(time: number): string {
  return time === time ? `${clockText(fieldsOf(time))} GMT+0000 (Coordinated Universal Time)` : INVALID;
}

export function fullText(time: number): string {
  return time === time ? `${dayText(time)} ${timeOfDayText(time)}` : INVALID;
}
