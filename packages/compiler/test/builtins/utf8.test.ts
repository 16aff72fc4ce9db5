import fc from "fast-check";
import { expect, test } from "vitest";
import { forAll, library, outcome } from "./library.js";

const texts = fc.string({
  unit: fc.oneof(fc.constantFrom("a", "é", "\ud83d", "\ude00"), fc.string({ unit: "binary" })),
});
const boundaryBytes = [
  0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5,
];
const pieces = fc.oneof(
  fc.constantFrom(...boundaryBytes).map((byte) => [byte]),
  fc.constantFrom(..."é€😀\ufeff").map((letter) => [...Buffer.from(letter)]),
);
const byteLists = fc.array(pieces, { maxLength: 8 }).map((all) => all.flat());

function expectSame(scenario) {
  expect(outcome(() => scenario(library))).toEqual(outcome(() => scenario(globalThis)));
}

test("encodes as Node does", () => {
  forAll([texts], (text) => expectSame((realm) => [...new realm.TextEncoder().encode(text)]));
});

test("encodeInto writes only whole characters", () => {
  forAll([texts, fc.nat(12)], (text, size) =>
    expectSame((realm) => {
      const bytes = new realm.Uint8Array(size);
      return [{ ...new realm.TextEncoder().encodeInto(text, bytes) }, [...bytes]];
    }),
  );
});

test("decodes good and bad bytes as Node does", () => {
  forAll(
    [byteLists, fc.boolean(), fc.boolean()],
    (bytes, fatal, ignoreBOM) =>
      expectSame((realm) => {
        const view = new realm.Uint8Array([0xff, ...bytes, 0x80]).subarray(1, -1);
        return new realm.TextDecoder("utf-8", { fatal, ignoreBOM }).decode(view);
      }),
    3000,
  );
});

test("a stream gives the text of the whole, wherever it is cut", () => {
  const decoder = new library.TextDecoder();
  forAll(
    [byteLists, fc.integer({ min: 1, max: 5 })],
    (bytes, size) => {
      let text = "";
      for (let at = 0; at < bytes.length; at += size) {
        text += decoder.decode(new library.Uint8Array(bytes.slice(at, at + size)), { stream: true });
      }
      expect(text + decoder.decode()).toBe(new TextDecoder().decode(new Uint8Array(bytes)));
    },
    2000,
  );
});

test("knows UTF-8 by any of its labels, and rejects others", () => {
  for (const label of ["UTF-8", " utf8\n", "unicode-1-1-utf-8", "utf 8", "u tf8", "", "unknown"]) {
    expectSame((realm) => new realm.TextDecoder(label).encoding);
  }
  expect(() => new library.TextDecoder("utf-16le")).toThrow(RangeError);
});
