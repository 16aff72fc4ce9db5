// The RTC's registers hold the date and time in BCD. In its century, every fourth year is a leap year.

import { field, fieldOf } from "../fields.js";
import { RTC_DR, RTC_TR } from "../registers.js";

export const SECONDS_PER_DAY = 86_400;
/** The first seconds of 2000 and 2100. */
export const CENTURY = { start: 946_684_800, end: 4_102_444_800 } as const;
/** The first day's number, where Monday is 1. */
const SATURDAY = 6;

function toBcd(value: number, tens: number, units: number): number {
  return field(tens, (value / 10) | 0) | field(units, value % 10);
}

function fromBcd(word: number, tens: number, units: number): number {
  return fieldOf(word, tens) * 10 + fieldOf(word, units);
}

function daysInYear(year: number): number {
  return (year & 3) === 0 ? 366 : 365;
}

function daysInMonth(month: number, year: number): number {
  if (month === 2) return daysInYear(year) - 337;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** TR for a second of the day. */
export function encodeTime(second: number): number {
  const hours = toBcd((second / 3600) | 0, RTC_TR.HT, RTC_TR.HU);
  const minutes = toBcd(((second / 60) | 0) % 60, RTC_TR.MNT, RTC_TR.MNU);
  return hours | minutes | toBcd(second % 60, RTC_TR.ST, RTC_TR.SU);
}

export function decodeTime(word: number): number {
  const minutes = fromBcd(word, RTC_TR.HT, RTC_TR.HU) * 60 + fromBcd(word, RTC_TR.MNT, RTC_TR.MNU);
  return (minutes * 60 + fromBcd(word, RTC_TR.ST, RTC_TR.SU)) | 0;
}

/** DR for a day of the century. */
export function encodeDate(days: number): number {
  let rest = days | 0;
  let year = 0;
  let month = 1;
  for (; rest >= daysInYear(year); year++) rest = (rest - daysInYear(year)) | 0;
  for (; rest >= daysInMonth(month, year); month++) rest = (rest - daysInMonth(month, year)) | 0;
  const weekday = field(RTC_DR.WDU, ((days + SATURDAY - 1) % 7) + 1);
  return (
    toBcd(year, RTC_DR.YT, RTC_DR.YU) |
    weekday |
    toBcd(month, RTC_DR.MT, RTC_DR.MU) |
    toBcd(rest + 1, RTC_DR.DT, RTC_DR.DU)
  );
}

export function decodeDate(word: number): number {
  const year = fromBcd(word, RTC_DR.YT, RTC_DR.YU);
  const month = fromBcd(word, RTC_DR.MT, RTC_DR.MU);
  let days = (year * 365 + ((year + 3) >> 2) + fromBcd(word, RTC_DR.DT, RTC_DR.DU) - 1) | 0;
  for (let earlier = 1; earlier < month; earlier++) days = (days + daysInMonth(earlier, year)) | 0;
  return days;
}
