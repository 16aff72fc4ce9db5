import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectSameInQemu } from "./harness/expect-node-behaviour.js";
import { inTemporaryFolder, testFolder } from "./harness/folders.js";
import { programAt } from "./harness/programs.js";
import { buildForQemu, emulatedTargets, runApp, runInQemu } from "./harness/qemu.js";
import { compileText } from "./harness/text.js";

const program = (name) => programAt(join(testFolder, "heap", `${name}.ts`));

async function expectLines(name, target, lines, options = {}) {
  const outcome = await runInQemu(program(name), target, options);
  expect(outcome).toEqual({ stdout: `${lines.join("\n")}\n`, stderr: "", status: 0 });
}

describe.concurrent("the heap does not fragment", () => {
  test("a logger that sends packets runs in a heap of 20 KiB", (context) =>
    expectSameInQemu(context, program("history-and-packets"), "m4-20k-heap"));

  test("a logger that sends text runs in 64 KiB of RAM", (context) =>
    expectSameInQemu(context, program("history-and-text"), "m4-64k"));

  test.for(emulatedTargets)(
    "one buffer takes all that is free, and those for DMA stay put, on %s",
    (target) =>
      expectLines("all-that-is-free", target, [
        "a third is live: true taken: true",
        "kept: true",
        "lent: true",
      ]),
  );

  test.for(emulatedTargets)("an array grows to four fifths of the heap, on %s", (target) =>
    expectLines("growing-array", target, ["true", "true"]),
  );

  test.for(emulatedTargets)("a function's variables are in no request's way, on %s", (target) => {
    const requests = ["buffer", "string", "wide string", "array", "growing array", "after await"];
    return expectLines(
      "mid-function",
      target,
      requests.map((name) => `${name} true`),
    );
  });

  test("a variable that is of no more use keeps nothing alive", () => {
    const holders = [
      "a generator's argument",
      "the caller of an endless loop",
      "an async function's argument",
    ];
    return expectLines(
      "let-go",
      "microbit",
      holders.map((name) => `${name} true`),
    );
  });

  test("an integer key takes no string, only its place in the table", () =>
    expectLines("integer-keys", "microbit", ["16 odd"]));

  test("a RegExp's backtracking can take most of the heap", () =>
    expectLines("deep-backtracking", "microbit", ["15"]));

  test("objects move past a pinned one, to make room below it", () =>
    expectLines("around-a-pin", "m4-64k", ["no gap was as large: true true", "kept: true"]));
});

test.concurrent.for([0, 7])(
  "a handler may move references during a collection (stress: %i)",
  (collectorStress) =>
    expectLines("handler-swaps", "m4-20k-heap", ["0 true true entry 2999 true"], { collectorStress }),
);

test.concurrent("a handler of exceptions sees what optimised code stored before it threw", () =>
  expectLines("store-before-throw", "microbit", ["240"]));

test.concurrent("a buffer that is too large is a RangeError", () =>
  expectLines("too-large", "microbit", [
    "true 10000000 bytes asked",
    "true 800000 bytes asked",
    "true 200000 bytes asked",
    "2000",
    "true RangeError",
    "true 0,1",
    "8000",
  ]));

test.concurrent("if nothing catches that, the report names its line, though it has passed an await", async () => {
  const { stdout, stderr } = await runInQemu(program("too-large-later"), "microbit");
  expect(stdout).toMatch(/^Uncaught RangeError: .* 1000 bytes asked, \d+ live, \d+ free\n/);
  expect(stderr).toContain("6 | kept.push(new Uint8Array(1000));");
});

test.concurrent("an event loop that is often idle collects only then", () =>
  inTemporaryFolder(async (out) => {
    const app = await buildForQemu(program("idle"), { target: "microbit", out });
    const symbols = execFileSync("arm-none-eabi-nm", [app.file], { encoding: "utf8" });
    const starts = [...symbols.matchAll(/^(\w+) t (so_tidy|do_what_it_takes)$/gim)];
    expect(starts).toHaveLength(2);
    const ranges = starts.map(([, address]) => `0x${address}+2`).join();
    const { stdout, stderr } = await runApp(app, ["-d", "exec,nochain", "-dfilter", ranges]);
    expect(stdout).toBe("72\n");
    expect(stderr.match(/so_tidy/g).length).toBeGreaterThan(20);
    expect(stderr).not.toContain("do_what_it_takes");
  }));

test("a fault handler may change an array that an interrupt handler reads", async () => {
  const source = await compileText(`const duty = [10, 20, 30, 40];
    __native.setInterruptHandler(9, () => __native.write32(0, duty[__native.read32(0) & 3]));
    __native.addFaultHandler(() => { duty.fill(0); });`);
  expect(source).toContain("so_draft_of(");
});

test("only a program that could fill the smallest heap links the collector", async () => {
  const collects = async (text) => (await compileText(text)).includes("so_start_collector");
  const board = (body) =>
    `const ports = []; function open() { ${body} } open(); __native.write32(0, ports.length);`;
  expect(await collects("const a = { n: [1, 2] }; a.n[0]++; __native.write32(0, a.n[0]);")).toBe(false);
  expect(await collects("const a = new Uint8Array(2000); __native.write32(0, __native.addressOf(a));")).toBe(
    true,
  );
  expect(await collects(board("while (__native.read32(0)) ports[0] = [];"))).toBe(true);
  expect(await collects(board("ports[0] = []; if (__native.read32(0)) open();"))).toBe(true);
});
