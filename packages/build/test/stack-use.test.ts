import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { skipUnlessSampled } from "../../../scripts/suite/sample.js";
import { build } from "../src/index.js";
import { EMULATED, folderWith, runCaptured, solder } from "./harness.js";

const DEEP = readFileSync(new URL("apps/deep-stack.ts", import.meta.url), "utf8");

async function buildDeep(target, overrides = {}) {
  const out = folderWith({ "main.ts": DEEP, "solder.json": { target_overrides: { "*": overrides } } });
  const warnings = [];
  const app = await build({
    entry: join(out, "main.ts"),
    target,
    out,
    onWarning: (text) => warnings.push(text),
  });
  return { app, warnings };
}

test.for(EMULATED)(
  "on %s, the stack comes close to its bound, and stays within it",
  async (target, context) => {
    if (target !== "microbit") skipUnlessSampled(context, { oneIn: 5 });
    const { app, warnings } = await buildDeep(target);
    const { status, stdout } = await runCaptured(app);
    const used = app.memory.stack - Number(stdout);
    expect([status, warnings, app.stackUse.unbounded]).toEqual([0, [], undefined]);
    expect(used).toBeLessThanOrEqual(app.stackUse.worstCase);
    expect(used).toBeGreaterThan(0.75 * app.stackUse.worstCase);
  },
);

test("the bound has room for a handler of each priority that the app sets, and none for its drivers' errors", async () => {
  const source = `import { board } from "@solder-os/board";
    import { PeriodicInterrupt, PwmOut } from "@solder-os/drivers";
    const pwm = new PwmOut(board.pwm("P0.3"));
    new PeriodicInterrupt(board.ticker(), { periodUs: 100, priority: 1 }, () => pwm.setDutyCycle(Math.random()));`;
  const boundWith = async (priorities) => {
    const overrides = { "target.interruptPriorities": priorities, "target.stackSize": 4096 };
    const out = folderWith({ "main.ts": source, "solder.json": { target_overrides: { "*": overrides } } });
    return (await build({ entry: join(out, "main.ts"), target: "microbit", out })).stackUse;
  };
  const [found, declared] = [await boundWith(1), await boundWith(3)];
  expect(declared.worstCase - found.worstCase).toBe(found.perHandler);
  // Printing the number in the error's message would take more than this.
  expect(found.perHandler).toBeLessThan(600);
});

test("a stack that is too small gets a warning, and running off its end names the app's line", async () => {
  const overrides = { "target.stackSize": 512, "target.interruptPriorities": 3 };
  const { app, warnings } = await buildDeep("qemu-stm32f405", overrides);
  expect(app.stackUse.worstCase).toBeGreaterThan(512 + 3 * app.stackUse.perHandler);
  expect(warnings).toEqual([
    expect.stringMatching(/may need [\d,]+ bytes, but has 512 bytes. Set "target.stackSize"/),
  ]);
  expect(await runCaptured(app)).toEqual({
    status: 1,
    stdout: expect.stringMatching(/^Stack overflow\n/),
    log: expect.stringContaining("// The deepest line"),
  });
});

test.each([
  [
    "function size(node) {\n  return node ? size(node.left) + size(node.right) + 1 : 0;\n}\nconsole.log(size(tree));",
    /^Stack: no bound, since size \(main.ts:4\) is recursive/m,
  ],
  [
    "console.log(list.flat(Infinity).length);",
    /^Stack: no bound, since the built-in \w+, reached from main \(main.ts:3\), is recursive/m,
  ],
  [
    "async function inner() { await tree; }\nasync function outer() { await inner(); }\nawait outer();",
    /^Stack: no bound, since \w+ \(main.ts:\d\) is async, and async calls may nest/m,
  ],
])("the build names a recursion: %s", async (source, line) => {
  const tree =
    "let tree, list = [];\nfor (let depth = 0; depth < 5; depth++) [tree, list] = [{ left: tree, right: tree }, [list]];\n";
  const cwd = folderWith({ "main.ts": tree + source });
  expect((await solder(["build", "main.ts", "-t", "microbit"], { cwd })).stdout).toMatch(line);
});
