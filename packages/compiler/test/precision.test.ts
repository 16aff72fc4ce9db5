import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { analyse } from "../src/analyse.js";
import { Effort } from "../src/analysis/effort.js";
import { bundleBuiltins, bundleProgram } from "../src/frontend/bundle.js";
import { Source } from "../src/frontend/source.js";
import { lowerProgram } from "../src/lower/program.js";
import { resolveOptimizations } from "../src/optimizations.js";
import { inTemporaryFolder } from "./harness/folders.js";
import { compileForHost } from "./harness/host.js";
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
  [
    "race",
    "await Promise.race([name()]); console.log(low(await Promise.race([name().then(byte), byte()])));",
  ],
  ["any", "await Promise.any([name()]); console.log(low(await Promise.any([name().then(byte)])));"],
  ["finally", "console.log(low(await Promise.resolve(byte()).finally(name)));"],
])("a promise keeps its own type through %s", async (_, program) => {
  const copies = functionsNamed(await compileText(`${AMONG_OTHER_PROMISES}\n${program}`), "low");
  expect(copies).not.toEqual([]);
  for (const copy of copies) expect(copy).toMatch(/^static int32_t low_f\d+\(int32_t p0\b/);
});

const NULL_TEST = /Cannot read '(\w+)' of null or undefined/g;

/** The properties whose reads test for undefined, but for the clock of the board. */
async function testedReads(program) {
  const names = [...(await compileText(program)).matchAll(NULL_TEST)].map(([, name]) => name);
  return [...new Set(names)].filter((name) => name !== "now");
}

test("only code that a constructor hands its object to tests for unset fields", async () => {
  const program = `
    class Core { constructor(onEvent) { this.events = performance.now(); setTimeout(onEvent); } }
    class Table {
      constructor(core) { this.core = core; }
      bump() { console.log(this.core.events); }
      list() { console.log("table"); }
    }
    class Stack {
      #core; #table;
      constructor() {
        this.#core = new Core(() => this.#table.bump());
        this.#table = new Table(this.#core);
      }
      show() { this.#table.list(); }
    }
    setTimeout(() => new Stack().show());`;
  expect(await testedReads(program)).toEqual(["bump"]);
});

test("a value is tested for undefined only until an access has succeeded", async () => {
  const program = `
    const points = [{ first: 1, second: 2, third: 3 }, { first: 4, second: 5, third: 6 }];
    const last = (point) => point.third;
    function show(one) { console.log(one.first, one.second, last(one)); }
    setTimeout(() => show(points[performance.now() & 3]), 1);`;
  expect(await testedReads(program)).toEqual(["first"]);
});

test("changing the case of narrow text links no tables, even beside wide text", async () => {
  const program = (last) => `
    const bytes = new Uint8Array(256).map((_, index) => index);
    const wide = String.fromCharCode(bytes[1] << 4, bytes[99] << 4);
    const narrow = String.fromCharCode(...bytes);
    console.log([wide, wide].join(), wide.repeat(2), wide.padStart(9, wide));
    console.log([narrow.repeat(2), narrow.padStart(bytes[9], "0")].join().toLowerCase(), ${last}.toUpperCase());`;
  expect(functionsNamed(await compileText(program("narrow")), "mapPoint")).toEqual([]);
  expect(functionsNamed(await compileText(program("wide")), "mapPoint")).not.toEqual([]);
});

/** Gives the body a program whose second line looks a computed key up in that many kinds of object. */
function withKinds(count, body) {
  const objects = Array.from({ length: count }, (_, n) => `{ a${n}: [${n}], b${n}: { c${n}: 1 } }`);
  const program = `function pick(object, key) {
    return object[key];
  }
  for (const object of [${objects}]) console.log(typeof pick(object, "a".repeat(typeof object === "object")));`;
  return inTemporaryFolder(async (folder) => {
    await writeFile(join(folder, "main.js"), program);
    return body(join(folder, "main.js"));
  });
}

test("a function that lost types have made very large is warned of, at the line that grew", async () => {
  const warningsFor = (count) =>
    withKinds(count, async (entry) => (await compileForHost(entry, true)).warnings);
  expect(await warningsFor(3)).toEqual([]);
  const warnings = await warningsFor(120);
  expect(warnings.map(({ location }) => location.line)).toEqual([2]);
  expect(warnings[0].message).toMatch(/main\.js:2:\d+: .*many types.*Narrow/s);
});

test.each([
  ["in all", { inAll: 15_000, atOnePlace: Infinity }],
  ["at one place", { inAll: Infinity, atOnePlace: 2000 }],
])("an analysis that takes too much work %s is refused at its costliest line", async (_, limits) => {
  const analyseKinds = (count) =>
    withKinds(count, async (entry) => {
      const program = lowerProgram(
        await bundleBuiltins(),
        new Source(await bundleProgram([entry], []), false),
        new Set(),
      );
      analyse(program, resolveOptimizations(), new Effort(limits));
    });
  await analyseKinds(3);
  await expect(analyseKinds(400)).rejects.toThrow(/main\.js:2:\d+: .*takes too long.*use a Map/s);
});
