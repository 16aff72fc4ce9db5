import { codeUnitAt } from "solder:intrinsics";
import { clipTime, timeOf } from "./calendar.js";
import { MONTH_NAMES } from "./format.js";

type Piece = string | undefined;

/** Of the digits in a piece, whatever else it holds. */
function numberIn(piece: Piece, fallback = 0): number {
  if (piece === undefined) return fallback;
  let value = 0;
  for (let index = 0; index < piece.length; index++) {
    const digit = codeUnitAt(piece, index) - 0x30;
    if (digit >= 0 && digit <= 9) value = (value * 10 + digit) | 0;
  }
  return piece.startsWith("-") ? 0 - value : value;
}

/** From 1, or 0 for no month's. */
function monthNamed(name: string): number {
  for (let month = 0; month < 12; month++) {
    let alike = 0;
    while (alike < 3 && ((codeUnitAt(name, alike) ^ codeUnitAt(MONTH_NAMES, month * 3 + alike)) & 31) === 0)
      alike++;
    if (alike === 3) return month + 1;
  }
  return 0;
}

function startOfDay(year: number, month: number, day: number): number {
  return month >= 1 && month <= 12 && day >= 1 && day <= 31
    ? timeOf([year, month - 1, day, 0, 0, 0, 0])
    : NaN;
}

/** From the start of the day in UTC. */
function timeOfDay(hours: number, minutes: Piece, seconds: Piece, fraction: Piece, zone: Piece): number {
  const milliseconds = numberIn(`${fraction ?? ""}000`.slice(0, 3));
  const clock = ((hours * 60 + numberIn(minutes)) * 60 + numberIn(seconds)) * 1000 + milliseconds;
  const offset = numberIn(zone);
  return clock <= 86400000 ? clock - (((offset / 100) | 0) * 60 + (offset % 100)) * 60000 : NaN;
}

function parseIso(text: string): number | undefined {
  const found =
    /^(\d{4}|(?!-0{6})[+-]\d{6})(?:-(\d\d)(?:-(\d\d))?)?(?:T(?!24:00:00\.0*[1-9])(\d\d):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?(?:Z|([+-](?:[01]\d|2[0-3]):?[0-5]\d))?)?$/i.exec(
      text,
    );
  if (found === null) return undefined;
  const [, year, month, day, hours, minutes, seconds, fraction, zone] = found;
  const start = startOfDay(numberIn(year), numberIn(month, 1), numberIn(day, 1));
  return start + timeOfDay(numberIn(hours), minutes, seconds, fraction, zone);
}

function startOfWrittenDay(year: Piece, month: number, day: Piece): number {
  const written = numberIn(year);
  const century = written < 50 ? 2000 : 1900;
  return startOfDay(written < 100 ? century + written : written, month, numberIn(day));
}

function parseWrittenDay(text: string): number {
  let found = /^([a-z]{3,9}) +(\d\d?),? +(\d{1,6})$/i.exec(text);
  if (found !== null) return startOfWrittenDay(found[3], monthNamed(found[1] ?? ""), found[2]);
  found = /^(\d\d?)[ -]([a-z]{3,9})[ -](\d{1,6})$/i.exec(text);
  if (found !== null) return startOfWrittenDay(found[3], monthNamed(found[2] ?? ""), found[1]);
  found = /^(?!00)(\d{4})[-/](\d\d?)[-/](\d\d?)$/.exec(text);
  if (found !== null) return startOfWrittenDay(found[1], numberIn(found[2]), found[3]);
  found = /^(\d\d?)\/(\d\d?)\/(\d{1,6})$/.exec(text);
  return found === null ? NaN : startOfWrittenDay(found[3], numberIn(found[1]), found[2]);
}

function parseClock(text: string): number {
  const found = /^(\d\d?):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?(?: (?:(a)|(p))m\b)?(.*)$/i.exec(text);
  if (found === null) return NaN;
  const [, hour, minutes, seconds, fraction, morning, afternoon, rest = ""] = found;
  const zone = /^(?:Z| ?(?: GMT| UTC?)?(?:([+-]\d\d):?([0-5]\d)?)?)(?: \([^()]*\))?$/i.exec(rest);
  if (zone === null) return NaN;
  let hours = numberIn(hour);
  if (morning !== undefined || afternoon !== undefined) {
    if (hours > 12) return NaN;
    hours = (hours % 12) + (afternoon === undefined ? 0 : 12);
  }
  return timeOfDay(hours, minutes, seconds, fraction, `${zone[1] ?? ""}${zone[2] ?? "00"}`);
}

/** The forms that `toString`, `toUTCString` and C's `asctime` print, and their common variants. */
function parseWritten(text: string): number {
  const found =
    /^\s*(?:(?:sun|mon|tue|wed|thu|fri|sat)[a-z]*,? +)?(.{1,30}?)(?:,? +(\d\d?:.{1,80}?)( \d{4})?)?\s*$/i.exec(
      text,
    );
  if (found === null) return NaN;
  const [, day = "", clock, lateYear = ""] = found;
  return parseWrittenDay(day + lateYear) + (clock === undefined ? 0 : parseClock(clock));
}

export function parseDate(text: string): number {
  return clipTime(parseIso(text) ?? parseWritten(text));
}
