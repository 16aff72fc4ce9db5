import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll, library, outcome } from "./library.js";

process.env.TZ = "UTC";

const times = fc.oneof(
  fc.integer({ min: -8.64e15, max: 8.64e15 }),
  fc.integer({ min: -7e13, max: 5e12 }),
  fc.integer({ min: -800000, max: 50000 }).map((days) => days * 86400000),
  fc.constantFrom(NaN, -0, 0.9, 8.64e15, 8.64e15 + 1),
);
const fields = fc.oneof(
  { arbitrary: fc.integer({ min: -70, max: 110 }), weight: 6 },
  fc.integer({ min: -300000, max: 300000 }),
  fc.constantFrom(undefined, null, NaN, Infinity, -0.5, 1.9, "3", 1e9, 2024),
);

function expectSame(use) {
  expect(outcome(() => use(library.Date))).toStrictEqual(outcome(() => use(Date)));
}

const methods = Object.getOwnPropertyNames(Date.prototype).filter((name) => !/constructor|Locale/.test(name));

test.each(methods)("%s agrees with Node", (method) => {
  forAll(
    [times, fc.array(fields, { maxLength: 5 })],
    (time, values) =>
      expectSame((Class) => {
        const date = new Class(time);
        return [date[method](...values), date.getTime()];
      }),
    150,
  );
});

test("is made from fields", () => {
  forAll([fc.array(fields, { minLength: 2, maxLength: 8 })], (values) =>
    expectSame((Class) => [new Class(...values).getTime(), Class.UTC(...values), Class.UTC(values[0])]),
  );
});

test.each(["toJSON", "toString", "toUTCString", "toDateString"])("parses what %s prints", (method) => {
  forAll([times], (time) => expectSame((Class) => Class.parse(new Date(time)[method]())));
});

const sequence = (...choices) =>
  fc.tuple(...choices.map((texts) => fc.constantFrom(...texts.split("|")))).map((parts) => parts.join(""));

test("parses the forms of ISO 8601", () => {
  const clock = sequence(
    "T|t| ",
    "00:00|23:59|24:00|25:00|12:60",
    "|:00|:59|:60|:00.0|:00.5|:07.123456|:00.0001",
    "|Z|z|+02:00|-0130|-00:30",
  );
  const day = sequence("2024|1969|0100|+275760|-000001", "-01|-02|-12|-13", "-01|-29|-31|-32|-00");
  forAll(
    [day, fc.oneof(clock, fc.constant(""))],
    (start, end) => {
      // Node guesses at what ISO 8601 does not allow.
      fc.pre(
        !(/^[+-]/.test(start) && (end.startsWith(" ") || /-13|-32|-00$/.test(start))) &&
          !/ 24:00:00\.0001/.test(end),
      );
      expectSame((Class) => Class.parse(start + end));
    },
    1500,
  );
});

test("parses dates as people write them", () => {
  const day = sequence(
    "|Tue |Monday, ",
    "Mar 5 2021|december 31, 99|5 Sep 0049|05-Jan-2021|2021/3/5|2021-3-5|3/5/21|Foo 5 2021|2/30/2020",
  );
  const clock = sequence(
    " |, ",
    "0:00|9:05:07|12:30:00.25|13:00|24:00",
    "| AM| pm",
    "|Z| UTC| GMT-0800| +05:30|+02| -07",
    "| (PST)",
  );
  forAll(
    [day, fc.oneof(clock, fc.constant(""))],
    (start, end) => {
      fc.pre(!/mZ/i.test(end));
      expectSame((Class) => Class.parse(start + end));
    },
    1500,
  );
});

test.each(["Sun Nov  6 08:49:37 1994", "Fri Mar 19 23:00:01 2021"])("parses asctime's %s", (text) => {
  expect(library.Date.parse(text)).toBe(Date.parse(text));
});
