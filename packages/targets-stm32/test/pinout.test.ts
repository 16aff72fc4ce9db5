import { expect, test } from "vitest";
import { findPin, hasPin, pinNamesOf } from "../src/pinout.js";

const pinout = { lines: [0xffff, 0x8401], summary: "a few", aliases: [{ name: "D0", pin: "PB10" }] };

test("finds each pin by its name or its label", () => {
  const ofPortA = Array.from({ length: 16 }, (_, line) => line);
  expect(pinNamesOf(pinout).map((name) => findPin(pinout, name))).toEqual([...ofPortA, 16, 26, 31, 26]);
});

test("takes no other spelling", () => {
  const others = [
    "",
    "P",
    "PA",
    "PA01",
    "PA16",
    "PA19",
    "PA20",
    "PA100",
    "PA:",
    "PA/",
    "PB1",
    "PC0",
    "P@0",
    "pA0",
    "XA0",
    "PA1 ",
  ];
  expect(others.filter((name) => hasPin(pinout, name))).toEqual([]);
});
