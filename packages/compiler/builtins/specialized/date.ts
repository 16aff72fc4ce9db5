import { argumentCount, callWith, elementAt, floor, isObject, setElement, trunc } from "solder:intrinsics";
import { now } from "../shared/async/timers.js";
import {
  clipTime,
  DAY,
  fieldOf,
  fieldsOf,
  HOURS,
  MILLISECONDS,
  MINUTES,
  MONTH,
  SECONDS,
  timeOf,
  WEEKDAY,
  YEAR,
} from "../shared/dates/calendar.js";
import { dayText, fullText, isoText, timeOfDayText, utcText } from "../shared/dates/format.js";
import { parseDate } from "../shared/dates/parse.js";
import type { Layout } from "../shared/inspect/layout.js";
import { raiseRangeError, raiseTypeError } from "../shared/raise.js";
import { system } from "../shared/system.js";
import { checkPresent } from "./checks.js";
import { asPrimitive, ordinaryToPrimitive, type Primitive, toNumber, toText } from "./conversions.js";
import { isFiniteNumber } from "./number.js";

function thisDate(value: unknown): DateBuiltin {
  if (!(value instanceof DateBuiltin)) raiseTypeError("this is not a Date object.");
  return value;
}

function fullYear(year: number): number {
  return year > -1 && year < 100 ? 1900 + trunc(year) : year;
}

function overwrite(fields: number[], first: number, last: number, value: unknown, more: unknown[]): void {
  setElement(fields, first, toNumber(value));
  for (let index = 0; index < more.length && first + index < last; index++) {
    setElement(fields, first + index + 1, toNumber(elementAt(more, index)));
  }
}

function timeFromFields(year: unknown, more: unknown[]): number {
  const fields = [0, 0, 1, 0, 0, 0, 0];
  overwrite(fields, YEAR, MILLISECONDS, year, more);
  setElement(fields, YEAR, fullYear(elementAt(fields, YEAR)));
  return clipTime(timeOf(fields));
}

function timeFromValue(value: unknown): number {
  if (value instanceof DateBuiltin) return value.$time;
  const primitive = asPrimitive(value, "default");
  return typeof primitive === "string" ? parseDate(primitive) : clipTime(toNumber(primitive));
}

/** Only a year revives an invalid date. */
function setFields(date: DateBuiltin, first: number, last: number, value: unknown, more: unknown[]): number {
  const time = date.$time;
  const fields = fieldsOf(time === time ? time : 0);
  overwrite(fields, first, last, value, more);
  if (time !== time && first !== YEAR) return NaN;
  date.$time = clipTime(timeOf(fields));
  return date.$time;
}

/** Local time is UTC, and the clock starts at 1970 when the chip does. */
export class DateBuiltin {
  declare $time: number;

  constructor(value?: unknown, ...more: unknown[]) {
    if (argumentCount() === 0) this.$time = DateBuiltin.now();
    else this.$time = argumentCount() === 1 ? timeFromValue(value) : timeFromFields(value, more);
  }

  static $call(): string {
    return fullText(DateBuiltin.now());
  }

  static now(): number {
    return floor(now() / 1000) + (system?.startedAtMs?.() ?? 0);
  }

  static parse(text: unknown): number {
    return parseDate(toText(text));
  }

  static UTC(year: unknown, ...more: unknown[]): number {
    return timeFromFields(year, more);
  }

  getTime(): number {
    return thisDate(this).$time;
  }

  valueOf(): number {
    return thisDate(this).$time;
  }

  setTime(value: unknown): number {
    const date = thisDate(this);
    date.$time = clipTime(toNumber(value));
    return date.$time;
  }

  getTimezoneOffset(): number {
    return isFiniteNumber(thisDate(this).$time) ? 0 : NaN;
  }

  getYear(): number {
    return fieldOf(thisDate(this).$time, YEAR) - 1900;
  }

  setYear(value: unknown): number {
    return setFields(thisDate(this), YEAR, YEAR, fullYear(toNumber(value)), []);
  }

  getFullYear(): number {
    return fieldOf(thisDate(this).$time, YEAR);
  }

  getUTCFullYear(): number {
    return fieldOf(thisDate(this).$time, YEAR);
  }

  getMonth(): number {
    return fieldOf(thisDate(this).$time, MONTH);
  }

  getUTCMonth(): number {
    return fieldOf(thisDate(this).$time, MONTH);
  }

  getDate(): number {
    return fieldOf(thisDate(this).$time, DAY);
  }

  getUTCDate(): number {
    return fieldOf(thisDate(this).$time, DAY);
  }

  getDay(): number {
    return fieldOf(thisDate(this).$time, WEEKDAY);
  }

  getUTCDay(): number {
    return fieldOf(thisDate(this).$time, WEEKDAY);
  }

  getHours(): number {
    return fieldOf(thisDate(this).$time, HOURS);
  }

  getUTCHours(): number {
    return fieldOf(thisDate(this).$time, HOURS);
  }

  getMinutes(): number {
    return fieldOf(thisDate(this).$time, MINUTES);
  }

  getUTCMinutes(): number {
    return fieldOf(thisDate(this).$time, MINUTES);
  }

  getSeconds(): number {
    return fieldOf(thisDate(this).$time, SECONDS);
  }

  getUTCSeconds(): number {
    return fieldOf(thisDate(this).$time, SECONDS);
  }

  getMilliseconds(): number {
    return fieldOf(thisDate(this).$time, MILLISECONDS);
  }

  getUTCMilliseconds(): number {
    return fieldOf(thisDate(this).$time, MILLISECONDS);
  }

  setFullYear(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), YEAR, DAY, value, more);
  }

  setUTCFullYear(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), YEAR, DAY, value, more);
  }

  setMonth(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), MONTH, DAY, value, more);
  }

  setUTCMonth(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), MONTH, DAY, value, more);
  }

  setDate(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), DAY, DAY, value, more);
  }

  setUTCDate(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), DAY, DAY, value, more);
  }

  setHours(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), HOURS, MILLISECONDS, value, more);
  }

  setUTCHours(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), HOURS, MILLISECONDS, value, more);
  }

  setMinutes(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), MINUTES, MILLISECONDS, value, more);
  }

  setUTCMinutes(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), MINUTES, MILLISECONDS, value, more);
  }

  setSeconds(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), SECONDS, MILLISECONDS, value, more);
  }

  setUTCSeconds(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), SECONDS, MILLISECONDS, value, more);
  }

  setMilliseconds(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), MILLISECONDS, MILLISECONDS, value, more);
  }

  setUTCMilliseconds(value: unknown, ...more: unknown[]): number {
    return setFields(thisDate(this), MILLISECONDS, MILLISECONDS, value, more);
  }

  toString(): string {
    return fullText(thisDate(this).$time);
  }

  toDateString(): string {
    return dayText(thisDate(this).$time);
  }

  toTimeString(): string {
    return timeOfDayText(thisDate(this).$time);
  }

  toUTCString(): string {
    return utcText(thisDate(this).$time);
  }

  toGMTString(): string {
    return utcText(thisDate(this).$time);
  }

  toISOString(): string {
    const time = thisDate(this).$time;
    return time === time ? isoText(time) : raiseRangeError("Invalid time value");
  }

  toJSON(_key: unknown): unknown {
    const time = asPrimitive(checkPresent(this), "number");
    return typeof time === "number" && !isFiniteNumber(time) ? null : callWith(this.toISOString, this);
  }

  [Symbol.toPrimitive](hint: unknown): Primitive {
    if (!isObject(this) || (hint !== "number" && hint !== "string" && hint !== "default"))
      raiseTypeError("Invalid hint");
    return ordinaryToPrimitive(this, hint === "number" ? "number" : "string");
  }

  get $tag(): string {
    return "Date";
  }

  $inspect(layout: Layout): void {
    layout.base = layout.name === "Date" ? isoText(this.$time) : `${layout.name} ${isoText(this.$time)}`;
  }
}
