import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as drivers from "../src/index.js";
import { codeOf, onWires } from "./wired-board.js";

const { Crc, CRC32 } = drivers;
const digits = new TextEncoder().encode("123456789");

test.each([
  ["CRC7_MMC", 0x75],
  ["CRC8_SMBUS", 0xf4],
  ["CRC8_MAXIM", 0xa1],
  ["CRC16_ARC", 0xbb3d],
  ["CRC16_MODBUS", 0x4b37],
  ["CRC16_CCITT_FALSE", 0x29b1],
  ["CRC16_XMODEM", 0x31c3],
  ["CRC16_X25", 0x906e],
  ["CRC32", 0xcbf4_3926],
  ["CRC32C", 0xe306_9283],
  ["CRC32_MPEG2", 0x0376_e6e7],
])("%s gives its check value", (name, check) => {
  const algorithm = new Map(Object.entries(drivers)).get(name);
  for (const mode of ["bitwise", "table"]) expect(new Crc(algorithm, { mode }).compute(digits)).toBe(check);
});

test("CRC32 agrees with zlib", () => {
  const crc = new Crc(CRC32);
  const property = fc.property(
    fc.uint8Array({ maxLength: 300 }),
    (bytes) => crc.compute(bytes) === crc32(bytes),
  );
  fc.assert(property, { seed: 1 });
});

test("any algorithm, in any pieces, agrees with long division", () => {
  const bitsOf = (value, width) => [...value.toString(2).padStart(width, "0")].map(Number);
  function divide({ width, polynomial, initial, reflectIn, reflectOut, finalXor }, bytes) {
    const message = [...bytes].flatMap((byte) => (reflectIn ? bitsOf(byte, 8).reverse() : bitsOf(byte, 8)));
    const row = [...message, ...bitsOf(0, width)];
    const subtract = (bits, at) => {
      for (const [index, bit] of bits.entries()) row[at + index] ^= bit;
    };
    subtract(bitsOf(initial, width), 0);
    for (const at of message.keys()) if (row[at]) subtract([1, ...bitsOf(polynomial, width)], at);
    const remainder = row.slice(-width);
    return (Number.parseInt((reflectOut ? remainder.reverse() : remainder).join(""), 2) ^ finalXor) >>> 0;
  }
  const algorithms = fc.integer({ min: 1, max: 32 }).chain((width) => {
    const word = (min) => fc.integer({ min, max: 2 ** width - 1 });
    const flags = { reflectIn: fc.boolean(), reflectOut: fc.boolean() };
    return fc.record({
      width: fc.constant(width),
      polynomial: word(1),
      initial: word(0),
      finalXor: word(0),
      ...flags,
    });
  });
  const modes = fc.constantFrom("bitwise", "table");
  const property = fc.property(
    algorithms,
    modes,
    fc.uint8Array(),
    fc.uint8Array(),
    (algorithm, mode, a, b) => {
      expect(new Crc(algorithm, { mode }).update(a).update(b).digest()).toBe(divide(algorithm, [...a, ...b]));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("uses the hardware where it can, and a table where it cannot", () =>
  onWires(({ board }) => {
    const port = board.crc();
    const crc = new Crc(drivers.CRC16_CCITT_FALSE, { port });
    expect([crc.mode, crc.compute(digits), crc.compute(digits)]).toEqual(["hardware", 0x29b1, 0x29b1]);
    expect(new Crc(CRC32, { port }).mode).toBe("table");
    expect(codeOf(() => new Crc(CRC32, { port, mode: "hardware" }))).toBe("UNSUPPORTED");
    crc.close();
    expect(codeOf(() => crc.digest())).toBe("CLOSED");
  }));

test("refuses text, and parameters that are wider than the CRC", () => {
  expect(() => new Crc(CRC32).update("123456789")).toThrow("Uint8Array");
  expect(() => new Crc({ ...drivers.CRC16_XMODEM, polynomial: 0x11021 })).toThrow("but got 69665");
  expect(() => new Crc({ ...CRC32, width: 64 })).toThrow("but got 64");
});
