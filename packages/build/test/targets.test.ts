import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { build, listTargets } from "../src/index.js";
import { parseBytes } from "../src/targets/fields.js";
import { folderWith } from "./harness.js";

const mineIn = (folder) => listTargets(folder).find(({ name }) => name === "mine");
const declaring = (fields) => ({ "solder.json": { targets: { mine: { inherits: "microbit", ...fields } } } });

test("an app's own board inherits what it does not give, field by field", () => {
  const folder = folderWith(declaring({ ram: { size: "32K" }, module: "./board.ts", emulator: null }));
  expect(mineIn(join(folder, "src"))).toMatchObject({
    core: "cortex-m0",
    ram: { origin: 0x20000000, size: 32_768 },
    module: join(folder, "board.ts"),
    emulator: undefined,
  });
});

test.each([
  [{}, true],
  [{ fpu: false }, false],
  [{ fpu: null }, false],
  [{ core: "cortex-m4" }, false],
  [{ core: "cortex-m3" }, false],
  [{ core: "cortex-m7", fpu: true }, true],
])("a board that inherits from one with an FPU, and says %j, has one: %s", (fields, fpu) => {
  expect(mineIn(folderWith(declaring({ inherits: "mps2-an386", ...fields }))).fpu).toBe(fpu);
});

test("finds a target package among the app's dependencies, and resolves its module from there", () => {
  const folder = folderWith({
    "package.json": { devDependencies: { acme: "1", absent: "1" } },
    "node_modules/acme/solder.json": declaring({ module: "board.js" })["solder.json"],
  });
  expect(mineIn(folder).module).toBe(join(folder, "node_modules/acme/board.js"));
});

const saved =
  '\ufeff{\r\n  // mine\r\n  "targets": { "mine": { "inherits": "MicroBit", "description": "é", } },\r\n}\r\n';
test.each([
  ["UTF-8", Buffer.from(saved)],
  ["UTF-16LE", Buffer.from(saved, "utf16le")],
  ["UTF-16BE", Buffer.from(saved, "utf16le").swap16()],
])("reads %s with a BOM, CRLF, comments and trailing commas", (_, bytes) => {
  expect(mineIn(folderWith({ "solder.json": bytes })).description).toBe("é");
});

test.each([
  [{ stacksize: 1024 }, '"stacksize" is unknown. Did you mean "stackSize"?'],
  [{ ram: { sise: "32K" } }, '"sise" is unknown. Did you mean "size"?'],
  [{ ram: "32K" }, '"ram" must be an object with origin, size'],
  [{ abstract: "true" }, '"abstract" must be true or false'],
  [{ inherits: "nothing" }, "which no installed package declares"],
  [{ inherits: "mikrobit" }, 'Did you mean "microbit"?'],
  [{ inherits: ["microbit", "node"] }, "the name of one target"],
  [{ inherits: "mine" }, "in a cycle: mine → mine"],
  [{ stackSize: 1001 }, '"stackSize" must be a multiple of 8'],
  [{ ram: { size: "4096M" } }, "to 0xe0000000"],
  [{ core: "cortex-m0 -o x" }, 'must be a core such as "cortex-m4"'],
  [{ fpu: "yes" }, '"fpu" must be true or false'],
  [{ fpu: true }, '"fpu" is for a cortex-m4 or a cortex-m7, but the core is a cortex-m0'],
  [{ emulator: { machine: "microbit,x=y" } }, "the name of a QEMU machine"],
  [{ interruptCount: null }, '"mine" has no "interruptCount". Add it'],
])("refuses %j, and names the file and line", (fields, message) => {
  const folder = folderWith(declaring(fields));
  expect(() => listTargets(folder)).toThrow(message);
  expect(() => listTargets(folder)).toThrow(`${join(folder, "solder.json")}:1:`);
});

test.each([
  ['{\n  "targets": {}\n  "x": 1\n}', "solder.json:3:3: comma expected"],
  ['{ "targets": { "a": { "stackSize": 0x400 } } }', 'go in straight double quotes, as "0x1000"'],
  ['{ "targets": {},\n"targets": {} }', 'solder.json:2:1: "targets" is given twice'],
  [`{"a":${"[".repeat(70)}`, "nested more than 64 deep"],
  ["[]", "must hold a JSON object"],
  ['{ "Targets": {} }', '"Targets" is unknown'],
  ['{ "targets": { "../up": {} } }', "may hold only letters"],
])("refuses the file %j", (text, message) => {
  expect(() => listTargets(folderWith({ "solder.json": text }))).toThrow(message);
});

test.each([
  [
    "solder.json",
    Buffer.from("{\n// café\n}", "latin1"),
    "solder.json:2:7: this character is not Unicode. Save the file as UTF-8",
  ],
  ["package.json", Buffer.from("\ufeff{}", "utf16le"), "UTF-16, which npm and the bundler cannot read"],
])("says how to mend a %s in an encoding that cannot serve", (name, bytes, message) => {
  expect(() => listTargets(folderWith({ [name]: bytes }))).toThrow(message);
});

test("a board whose module is missing says so", async () => {
  const folder = folderWith({ ...declaring({ module: "gone.js" }), "main.ts": "" });
  const building = build({ entry: join(folder, "main.ts"), target: "MINE", out: folder });
  await expect(building).rejects.toThrow("gone.js, which does not exist");
});

test("sizes are read in every spelling", () => {
  const property = fc.property(fc.nat(4096), (count) => {
    const bytes = count * 1024;
    const spellings = [
      bytes,
      `${bytes}`,
      `0x${bytes.toString(16)}`,
      `${count}K`,
      `${count}kB`,
      `${count} KiB`,
    ];
    expect(spellings.map(parseBytes)).toEqual(spellings.map(() => bytes));
    expect(parseBytes(`${count}M`)).toBe(bytes * 1024);
    for (const wrong of [-count - 1, count + 0.5, `${count},5K`, `${count}G`]) {
      expect(parseBytes(wrong)).toBeUndefined();
    }
  });
  fc.assert(property, { seed: 1 });
});

test("any value in any field gives a target or a BuildError", () => {
  const field = fc.constantFrom("abstract", "core", "emulator", "flash", "inherits", "module", "platform");
  const value = fc.oneof(fc.jsonValue(), fc.constant({ toString: 1 }), fc.record({ size: fc.jsonValue() }));
  const property = fc.property(field, value, (name, given) => {
    const folder = folderWith(declaring({ [name]: given }));
    try {
      listTargets(folder);
    } catch (error) {
      expect(error).toMatchObject({ name: "BuildError", code: "BAD_TARGET" });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
