// @needs gcc gdb
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import { build } from "../../build/src/index.js";
import { EMULATED, folderWith, runCaptured, solder } from "../../build/test/harness.js";
import { callbacksWith, VALUES } from "./expected.js";

const appFolder = join(import.meta.dirname, "app");
const IMPORT = 'import { foreign } from "@solder-os/foreign";';

describe.for([
  ["values.ts", VALUES, VALUES],
  ["callbacks.ts", callbacksWith(72), callbacksWith(64)],
])("%s", ([file, onHost, onChip]) => {
  const entry = join(appFolder, file);

  test.for([["node"], ["nucleo-f446re", {}]])("runs in Node, for %s", async ([target, sim]) => {
    const app = await build({ entry, target, sim, out: folderWith() });
    expect(await runCaptured(app)).toEqual({ status: 0, stdout: onHost, log: "" });
  });

  test.for(EMULATED)("runs on %s, while every allocation moves all that it can", async (target) => {
    const app = await build({ entry, target, collectorStress: 1, out: folderWith(), onWarning() {} });
    expect(await runCaptured(app)).toEqual({ status: 0, stdout: onChip, log: "" });
  });
});

function appWith(main, source, native = {}) {
  return folderWith({
    "main.ts": `${IMPORT}\n${main}`,
    "lib.h": "int add(int a, int b);\nint fill(unsigned char *bytes, int (*next)(void));\n",
    "lib.c": `#include "lib.h"\n${source}`,
    "solder.json": { native: { sources: ["lib.c"], ...native } },
  });
}

const ADD = 'const { add } = foreign("lib.h", {\n  add: { args: ["i32", "i32"], returns: "i32" },\n});';
const run = (cwd, target = "qemu-stm32f405") => solder(["run", "main.ts", "--target", target], { cwd });

test.each([
  [
    ADD.replace('"i32"]', '"f32"]'),
    "",
    "main.ts:3: argument 2 of add is declared as f32, but the header has int",
  ],
  [`${ADD} add(1, 2);`, "", "main.ts:3: nothing defines add."],
  [ADD, "int add(int a, int b) { return a + c; }", "lib.c:2:36: error: 'c' undeclared"],
  [ADD.replace("lib.h", "gone.h"), "", "main.ts:2: fatal error: gone.h: No such file"],
  [
    ADD.replace('returns: "i32"', "returns: String(1)"),
    "",
    "main.ts:3: String(1) is not known while building",
  ],
])("a mistake names its file and line: %#", async (main, source, message) => {
  expect(await run(appWith(main, source))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});

test.for([["node"], ["nucleo-f446re", {}]])(
  "a build for %s in Node checks the table, and tells a watch of the C's files",
  async ([target, sim]) => {
    const inputs = [];
    const buildIn = (folder) =>
      build({
        entry: join(folder, "main.ts"),
        target,
        sim,
        out: folderWith(),
        onInput: (file) => inputs.push(file),
      });
    const folder = appWith(ADD, "int add(int a, int b) { return a + b; }");
    await buildIn(folder);
    expect(inputs).toEqual(expect.arrayContaining([join(folder, "lib.c"), join(folder, "lib.h")]));
    await expect(buildIn(appWith(ADD, ""))).rejects.toThrow("main.ts:3: nothing defines add.");
  },
);

test("a module that the app does not use needs no C", async () => {
  const cwd = folderWith({
    "main.ts": 'import { two } from "parts"; console.log(two);',
    "node_modules/parts/package.json": { name: "parts", sideEffects: false },
    "node_modules/parts/index.js": 'export * from "./two.js"; export * from "./add.js";',
    "node_modules/parts/two.js": "export const two = 2;",
    "node_modules/parts/add.js": `${IMPORT} export ${ADD}`,
  });
  for (const target of ["node", "qemu-stm32f405"])
    expect(await run(cwd, target)).toMatchObject({ status: 0, stdout: "2\n" });
});

test("a handler may call only what is declared safe, and sees what it wrote", async () => {
  const main = (
    safety,
  ) => `const { add } = foreign("lib.h", { add: { args: ["i32", "i32"], returns: "i32"${safety} } });
    import { board } from "@solder-os/board";
    const { interrupts } = board.chip();
    let sum = 40;
    interrupts.setHandler(20, () => { sum = add(sum, 2); });
    interrupts.enable(20);
    interrupts.setPending(20);
    console.log(sum);`;
  const source = "int add(int a, int b) { return a + b; }";
  expect((await run(appWith(main(""), source))).stderr).toMatch(
    /main.ts:2:\d+: .*not declared interruptSafe/,
  );
  expect(await run(appWith(main(", interruptSafe: true"), source))).toMatchObject({
    status: 0,
    stdout: "42\n",
  });
});

test("malloc has its arena, printf the console, and a failed assertion is a fault", async () => {
  const source = `#include <assert.h>
    #include <stdio.h>
    #include <stdlib.h>
    int add(int a, int b) {
      int blocks = 0;
      printf("C has %d\\n", a);
      while (malloc(1000)) blocks++;
      assert(a > b);
      return blocks;
    }`;
  const { status, stdout, stderr } = await run(
    appWith(`${ADD} console.log(add(2, 1)); add(1, 2);`, source, { mallocBytes: 6000 }),
  );
  expect(stdout).toMatch(
    /^C has 2\n4\nC has 1\nassertion "a > b" failed: .*\nUncaught call of exit or abort, in C\n/,
  );
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("lib.c:9") });
});

test("a recursion through C ends in a report, and never unwinds through it", async (context) => {
  skipUnlessSampled(context, {
    oneIn: 4,
    orChanged: ["packages/foreign", "packages/compiler/runtime/foreign.c"],
  });
  const main = `const { fill } = foreign("lib.h", { fill: { args: ["bytes", { callback: { returns: "i32" } }], returns: "i32" } });
    function descend(): number { return fill(null, descend); }
    try { descend(); } catch (error) { console.log(\`\${error}\`); }`;
  const { stdout } = await run(
    appWith(main, "int fill(unsigned char *bytes, int (*next)(void)) { return next() + 1; }"),
  );
  expect(stdout).toMatch(/^(RangeError: Maximum call stack size exceeded|Stack overflow)\n/);
});

test("a change to a header is built, unused C is dropped, and size and gdb know the rest", async () => {
  const source =
    '#include "step.h"\nint add(int a, int b) {\n  return a + b + STEP;\n}\nint spare(void) { return 1; }';
  const cwd = appWith(`${ADD} console.log(add(1, 2));`, source);
  for (const step of [10, 20]) {
    writeFileSync(join(cwd, "step.h"), `#define STEP ${step}\n`);
    expect((await run(cwd)).stdout).toBe(`${3 + step}\n`);
  }
  const { stdout: sizes } = await solder(["size", "main.ts", "--target", "qemu-stm32f405", "--json"], {
    cwd,
  });
  expect(sizes).toContain('"lib.c"');
  const script = ["break lib.c:4", "continue", "backtrace", "info address spare", "kill"].flatMap((line) => [
    "-ex",
    line,
  ]);
  const session = await solder(["debug", "main.ts", "-t", "qemu-stm32f405", "--", "-batch", ...script], {
    cwd,
  });
  expect(session.stdout).toMatch(/#0 +add \(.*lib\.c:4\n.*main\.ts:\d/s);
  expect(session.stderr).toContain('No symbol "spare"');
});

test.for(["soft", "hard"])(
  "an image follows a static library that passes floats the %s way",
  async (abi, context) => {
    if (abi === "hard") skipUnlessSampled(context, { oneIn: 4, orChanged: ["packages/build/src/foreign"] });
    const cwd = folderWith({
      "main.ts": `${IMPORT} console.log(foreign("half.h", { half: { args: ["f32"], returns: "f32" } }).half(5) * 2);`,
      "half.h": "float half(float value);",
      "half.c": "float half(float value) { return value / 2; }",
      "solder.json": { native: { libraries: ["{core}.a"] } },
    });
    const flags = ["-mcpu=cortex-m4", "-mthumb", "-mfpu=fpv4-sp-d16", `-mfloat-abi=${abi}`];
    execFileSync("arm-none-eabi-gcc", [...flags, "-c", "half.c"], { cwd });
    execFileSync("arm-none-eabi-ar", ["rc", "cortex-m4.a", "half.o"], { cwd });
    expect(await run(cwd)).toMatchObject({ status: 0, stdout: "5\n" });
  },
);

test.for(["node", "qemu-stm32f405"])("an option reaches the C as a macro, on %s", async (target) => {
  const cwd = appWith(`${ADD} console.log(add(0, 0));`, "int add(int a, int b) { return GAIN + 10 * FAST; }");
  const native = { sources: ["lib.c"], defines: { GAIN: { option: "loop-gain" }, FAST: { option: "fast" } } };
  const config = { "loop-gain": { value: 2 }, fast: true };
  writeFileSync(
    join(cwd, "solder.json"),
    JSON.stringify({ native, config, target_overrides: { "*": { loopGain: 7 } } }),
  );
  expect((await run(cwd, target)).stdout).toBe("17\n");
});
