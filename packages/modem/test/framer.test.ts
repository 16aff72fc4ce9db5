import fc from "fast-check";
import { expect, test } from "vitest";
import { Framer } from "../src/esp/framer.js";
import { parseAccessPoint } from "../src/esp/station.js";

function frame(bytes, chunkLength = Infinity) {
  const frames = [];
  const framer = new Framer({
    onLine: (line) => frames.push(line),
    onPayload: (header, payload) => frames.push([header, payload && Buffer.from(payload)]),
    onPrompt: () => frames.push(">"),
  });
  framer.isInStep = true;
  for (let start = 0; start < bytes.length; start += chunkLength)
    framer.push(bytes.subarray(start, start + chunkLength));
  return frames;
}

const words = [
  "\r\n",
  "OK",
  ">",
  "+IPD,",
  "+CIPRECVDATA:",
  "+CWLAP:(",
  ",",
  ":",
  '"',
  "\\",
  "-",
  "0",
  "7",
  "99999",
  "\xff",
  "\0",
];
const babble = fc
  .array(fc.constantFrom(...words), { maxLength: 60 })
  .map((parts) => Buffer.from(parts.join(""), "latin1"));

test("any payload comes out whole, however the stream is cut", () => {
  const property = fc.property(
    babble,
    fc.boolean(),
    fc.integer({ min: 1, max: 50 }),
    (payload, isPushed, chunkLength) => {
      const header = `${isPushed ? "+IPD,1," : "+CIPRECVDATA:"}${payload.length},"127.0.0.1",7`;
      const bytes = Buffer.concat([
        Buffer.from(header + (isPushed ? ":" : ",")),
        payload,
        Buffer.from("\r\nOK\r\n\r\n>"),
      ]);
      expect(frame(bytes, chunkLength)).toEqual([[header, payload], "OK", ">"]);
    },
  );
  fc.assert(property, { seed: 6, numRuns: 500 });
});

test("any bytes give the same frames however they are cut, and nothing throws", () => {
  const property = fc.property(babble, (bytes) => {
    expect(frame(bytes, 1)).toEqual(frame(bytes));
    expect(parseAccessPoint(`+CWLAP:(${bytes}`)).toBeUndefined();
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});

test("a payload or a line that is too long is passed over, with all that it holds", () => {
  expect(frame(Buffer.from(`+IPD,0,4000:${"\r\nOK".repeat(1000)}ERROR\r\n`))).toEqual([
    ["+IPD,0,4000", undefined],
    "ERROR",
  ]);
  expect(frame(Buffer.from(`${" ".repeat(1000)}OK\r\nERROR\r\n`))).toEqual(["ERROR"]);
});
