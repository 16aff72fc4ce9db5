import fc from "fast-check";
import { expect, test } from "vitest";
import { createFramer, PAYLOADS } from "../src/esp/framer.js";
import { parseAccessPoint } from "../src/esp/station.js";

function frame(bytes, afterwards = (_framer) => {}) {
  const frames = [];
  const framer = createFramer(
    (line) => frames.push(line),
    () => frames.push(">") > 0,
    (header, payload) => frames.push([header, payload && Buffer.from(payload)]),
  );
  framer.formats = PAYLOADS;
  for (const byte of bytes) framer.push(byte);
  afterwards(framer);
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

test("any payload comes out whole", () => {
  const property = fc.property(babble, fc.boolean(), (payload, isPushed) => {
    const header = `${isPushed ? "+IPD,1," : "+CIPRECVDATA:"}${payload.length},"127.0.0.1",7`;
    const bytes = Buffer.concat([
      Buffer.from(header + (isPushed ? ":" : ",")),
      payload,
      Buffer.from("\r\nOK\r\n\r\n>"),
    ]);
    expect(frame(bytes)).toEqual([[header, payload], "OK", ">"]);
  });
  fc.assert(property, { seed: 6, numRuns: 500 });
});

test("after any bytes, the framer finds the next line once their payload has passed", () => {
  const property = fc.property(babble, (bytes) => {
    const frames = frame(bytes, (framer) => {
      while (framer.isInsidePayload) framer.push(0);
      for (const byte of Buffer.from(`${"\n".repeat(50)}OK\r\n`)) framer.push(byte);
    });
    expect(frames.at(-1)).toBe("OK");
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
