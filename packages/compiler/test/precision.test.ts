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
