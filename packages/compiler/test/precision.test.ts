import { expect, test } from "vitest";
import { compileText, functionsNamed } from "./harness/text.js";

// The recursion keeps `low` from being copied into its callers, so its parameter shows what the promise gave.
const AMONG_OTHER_PROMISES = `
  const later = (resolve) => setTimeout(resolve, 1);
  const byte = () => performance.now() & 255;
  function low(n) { return n > 15 ? low((n >> 1) & 255) : n; }
  async function name() { await new Promise(later); return "n" + byte(); }
  console.log(await name(), await Promise.resolve([1.5]).then((list) => ({ list })).finally(() => {}));`;

test.each([
  [
    "an async function",
    "async function read() { await name(); return byte(); } console.log(low(await read()));",
  ],
  ["an executor", "console.log(low(await new Promise((resolve) => later(() => resolve(byte())))));"],
  ["a reaction's result", "console.log(low(await name().then(byte)));"],
  ["a reaction's argument", "Promise.resolve(byte()).then(low).then((n) => console.log(n));"],
  ["finally", "console.log(low(await Promise.resolve(byte()).finally(name)));"],
])("a promise keeps its own type through %s", async (_, program) => {
  const copies = functionsNamed(await compileText(`${AMONG_OTHER_PROMISES}\n${program}`), "low");
  expect(copies).not.toEqual([]);
  for (const copy of copies) expect(copy).toMatch(/^static int32_t low_f\d+\(int32_t p0\b/);
});
