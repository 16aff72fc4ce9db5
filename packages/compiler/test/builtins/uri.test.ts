import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll, library, outcome } from "./library.js";

const piece = fc.oneof(
  fc.string({ unit: "binary", maxLength: 2 }),
  fc.string({ maxLength: 3 }),
  fc.string({ unit: "binary", maxLength: 2 }).map(encodeURIComponent),
  fc.integer({ min: 0, max: 255 }).map((byte) => `%${byte.toString(16)}`),
  fc.constantFrom("\ud800", "\udc00", "%u20aC", "%u20", "%C0%80", "%ED%A0%80", "%F4%90%80%80", "%2F"),
);
const text = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(""));

test.for(["encodeURI", "encodeURIComponent", "decodeURI", "decodeURIComponent", "escape", "unescape"])(
  "%s gives or throws what Node's does",
  (name) => {
    forAll([text], (value) => {
      expect(outcome(() => library[name](value))).toEqual(outcome(() => globalThis[name](value)));
    });
  },
);
