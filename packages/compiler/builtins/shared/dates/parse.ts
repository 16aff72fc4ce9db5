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
  const day = startOfDay(numberIn(found[1]), numberIn(found[2], 1), numberIn(found[3], 1));
  return day + timeOfDay(numberIn(found[4]), found[5], found[6], found[7], found[8]);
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

/** The forms that `toString` and `toUTCString` print, and their common variants. */
function parseWritten(text: string): number {
  const found =
    /^\s*(?:(?:sun|mon|tue|wed|thu|fri|sat)[a-z]*,? +)?(.{1,30}?)(?:,? +(\d\d?):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?(?: (?:(a)|(p))m\b)?(?:Z| ?(?: GMT| UTC?)?([+-]\d\d:?[0-5]\d)?)(?: \([^()]*\))?)?\s*$/i.exec(
      text,
    );
  if (found === null) return NaN;
  let hours = numberIn(found[2]);
  if (found[6] !== undefined || found[7] !== undefined) {
    if (hours > 12) return NaN;
    hours = (hours % 12) + (found[7] === undefined ? 0 : 12);
  }
  return parseWrittenDay(found[1] ?? "") + timeOfDay(hours, found[3], found[4], found[5], found[8]);
}

export function parseDate(text: string): number {
  return clipTime(parseIso(text) ?? parseWritten(text));
}
