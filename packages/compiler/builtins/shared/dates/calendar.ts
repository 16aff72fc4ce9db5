import { abs, elementAt, floor, trunc } from "solder:intrinsics";

// A time is a count of milliseconds from 1970 in UTC, or NaN. Its fields are an array in this order.
export const YEAR = 0;
export const MONTH = 1;
export const DAY = 2;
export const HOURS = 3;
export const MINUTES = 4;
export const SECONDS = 5;
export const MILLISECONDS = 6;
export const WEEKDAY = 7;

const DAY_LENGTH = 86400000;
const MAX_TIME = 8.64e15;
/** Node gives up beyond these, even where the other fields would bring the time back. */
const MAX_YEAR = 1000000;
const MAX_MONTH = 10000000;

/** Days from 1970 to the first of a month, which is from 0 to 12. */
function daysBefore(year: number, month: number): number {
  // In a year that starts in March, the leap day comes last.
  const years = month < 2 ? year - 1 : year;
  const months = month < 2 ? month + 10 : month - 2;
  const leapDays = floor(years / 4) - floor(years / 100) + floor(years / 400);
  return (years * 365 + leapDays + floor((months * 153 + 2) / 5) - 719468) | 0;
}

export function clipTime(time: number): number {
  return abs(time) <= MAX_TIME ? trunc(time) + 0 : NaN;
}

/** The fields may be any numbers, and overflow into each other. The time is not clipped. */
export function timeOf(fields: number[]): number {
  const whole = (field: number): number => trunc(elementAt(fields, field));
  if (!(abs(whole(YEAR)) <= MAX_YEAR && abs(whole(MONTH)) <= MAX_MONTH)) return NaN;
  const months = (whole(YEAR) * 12 + whole(MONTH)) | 0;
  const year = floor(months / 12);
  const days = daysBefore(year, months - year * 12) - 1 + whole(DAY);
  const clock = whole(HOURS) * 3600000 + whole(MINUTES) * 60000 + whole(SECONDS) * 1000 + whole(MILLISECONDS);
  return days * DAY_LENGTH + clock;
}

/** For a valid time. */
export function fieldsOf(time: number): number[] {
  const days = floor(time / DAY_LENGTH) | 0;
  const clock = (time - days * DAY_LENGTH) | 0;
  // 400 years have 146,097 days, so this is the year or one of the next two.
  let year = (1971 + floor((days * 400) / 146097)) | 0;
  while (daysBefore(year, 0) > days) year = (year - 1) | 0;
  let month = 11;
  while (month > 0 && daysBefore(year, month) > days) month--;
  return [
    year,
    month,
    (days - daysBefore(year, month) + 1) | 0,
    (clock / 3600000) | 0,
    (((clock / 60000) | 0) % 60) | 0,
    (((clock / 1000) | 0) % 60) | 0,
    (clock % 1000) | 0,
    (((days % 7) + 11) % 7) | 0,
  ];
}

export function fieldOf(time: number, field: number): number {
  return time === time ? elementAt(fieldsOf(time), field) : NaN;
}
