import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseBoardList, readBoardList } from "../src/testing/board-list.js";
import { readTags } from "../src/testing/test-file.js";
import { folderWith } from "./harness.js";

const MUTS = `{ // The bench\r
  "1": { "mcu": "NUCLEO_F446RE", "port": "COM4", "disk": "é", "peripherals": ["SD"],\r
         "copy_method": "cp", "reset_type": "default", "reset_tout": "2", },\r
}`;

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${MUTS}`)],
  ["UTF-16", Buffer.from(`\ufeff${MUTS}`, "utf16le")],
  ["big-endian UTF-16 with no mark", Buffer.from(MUTS, "utf16le").swap16()],
])("reads Mbed's list of boards in %s", async (_, bytes) => {
  const folder = folderWith({ "muts.json": bytes });
  expect(await readBoardList(join(folder, "muts.json"))).toEqual([
    {
      target: "NUCLEO_F446RE",
      port: "COM4",
      drive: join(folder, "é"),
      peripherals: ["SD"],
      via: "drive",
      reset: "break",
      resetDelay: 2,
    },
  ]);
});

test.each([
  ['[\n{ "target": "a", "prot": "b" }]', 'list:2: "prot" is unknown. A board has: target, port,'],
  ['[{ "target": "a" }]', 'list:1: this board has no "port"'],
  [
    '[{ "target": "a", "port": "b",\n\n"peripherals": "SD" }]',
    'list:3: "peripherals" must be a list of names',
  ],
  ['[{ "target": "a", "port": "b" },\n{ "mcu": "a", "port": "b" }]', "list:2: two boards have the port b"],
  ['[{ "target": "a", "mcu": "b" }]', '"target" is given twice'],
  ["[]", "it lists no board"],
  ["[".repeat(100_000), "too large"],
])("names the line of mistake %#", (source, message) => {
  expect(() => parseBoardList(source, "list")).toThrow(message);
});

test("a damaged list gives boards, or an error with its line", () => {
  const property = fc.property(
    fc.nat(MUTS.length),
    fc.nat(12),
    fc.oneof(fc.string(), fc.json()),
    (at, cut, added) => {
      let boards = [];
      try {
        boards = parseBoardList(MUTS.slice(0, at) + added + MUTS.slice(at + cut), "list");
      } catch (error) {
        return /^list:\d+: /.test(error.message);
      }
      return boards.every(({ target, port, peripherals }) => target && port && Array.isArray(peripherals));
    },
  );
  fc.assert(property, { seed: 7, numRuns: 500 });
});

test("tags are read however they are spaced and cased", () => {
  const space = fc.constantFrom("", " ", "\t ");
  const names = fc.array(fc.stringMatching(/^\w{1,8}$/), { minLength: 1 });
  const property = fc.property(
    space,
    names,
    fc.integer({ min: 1, max: 86_400 }),
    (gap, peripherals, timeoutSeconds) => {
      const source = `${gap}//${gap}@Peripherals ${peripherals.join(`,${gap}`)}${gap}\r\n// @timeout: ${timeoutSeconds}s\r// @ts-nocheck`;
      expect(readTags(source, "a")).toEqual({ peripherals, timeoutSeconds });
    },
  );
  fc.assert(property, { seed: 7 });
  expect(() => readTags("\n// @timeout soon", "a.test.ts")).toThrow(
    "a.test.ts:2: @timeout takes 1 to 86400 seconds",
  );
});
