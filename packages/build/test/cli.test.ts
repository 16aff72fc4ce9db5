import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, solder } from "./harness.js";

const runOnNode = (files, options = {}) =>
  solder(["run", "main.ts", "--target", "node"], { cwd: folderWith(files), ...options });

describe("solder run", () => {
  test("lends its own packages to an app that has none, and prints only the app's console", async () => {
    const source = `
      import { board } from "@solder-os/board";
      import { Ticker, sleep } from "@solder-os/timer";
      using ticker = new Ticker(() => {});
      ticker.start(1);
      await sleep(2 as number);
      console.log(board.name);`;
    expect(await runOnNode({ "main.ts": source })).toEqual({ status: 0, stdout: "node\n", stderr: "" });
  });

  test("prefers the app's own copy of a package", async () => {
    const { stdout } = await runOnNode({
      "main.ts": 'import { whose } from "@solder-os/timer"; console.log(whose);',
      "node_modules/@solder-os/timer/index.js": 'export const whose = "the app\'s";',
    });
    expect(stdout).toBe("the app's\n");
  });

  test("ends with status 1 after an uncaught error, and names its line", async () => {
    const result = await runOnNode({ "main.ts": 'console.log("before");\nthrow new Error("boom");' });
    expect(result).toMatchObject({ status: 1, stdout: "before\n" });
    expect(result.stderr).toContain("main.ts:2");
  });

  test("takes the app down when it is stopped, and leaves no files", async () => {
    const TMPDIR = folderWith();
    const { status, stdout } = await runOnNode(
      { "main.ts": "console.log(String(process.pid)); setInterval(() => {}, 1000);" },
      { env: { ...process.env, TMPDIR }, onOutput: (_, child) => child.kill("SIGTERM") },
    );
    expect([status, readdirSync(TMPDIR)]).toEqual([143, []]);
    expect(() => process.kill(Number(stdout), 0)).toThrow("ESRCH");
  });

  test("stops quietly when nobody reads its output", async () => {
    const result = await runOnNode(
      { "main.ts": 'setInterval(() => console.log("more"), 1);' },
      { onOutput: (_, child) => child.stdout.destroy() },
    );
    expect(result).toMatchObject({ status: 141, stderr: "" });
  });

  const text = '\ufeffconsole.log("é");\r\n';
  test.each([
    ["UTF-8 with a BOM", Buffer.from(text)],
    ["UTF-16", Buffer.from(text, "utf16le")],
  ])("reads an entry saved as %s", async (_, bytes) => {
    expect(await runOnNode({ "main.ts": bytes })).toMatchObject({ status: 0, stdout: "é\n" });
  });
});

test("solder build writes an app for Node that runs alone, by default under build/", async () => {
  const cwd = folderWith({ "main.ts": 'import { board } from "@solder-os/board"; console.log(board.name);' });
  const file = join(cwd, "build/node/app.mjs");
  const result = await solder(["build", "main.ts", "--target", "node"], { cwd });
  expect(result).toEqual({ status: 0, stdout: `Wrote ${file}\n`, stderr: "" });
  expect(execFileSync(process.execPath, [file], { encoding: "utf8" })).toBe("node\n");
});

test("solder targets lists the boards, as a table and as JSON", async () => {
  const cwd = folderWith();
  const names = JSON.parse((await solder(["targets", "--json"], { cwd })).stdout).map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["microbit", "node", "qemu-stm32f405"]));
  expect(names).not.toContain("stm32f405rg");
  expect((await solder(["targets"], { cwd })).stdout).toMatch(/^microbit +cortex-m0 +256 KiB +16 KiB +QEMU/m);
});

test.each([
  ["build gone.ts -t node", 1, /"gone.ts" does not exist. Give the app's main file/],
  ["run . -t node", 1, /"." is not a file/],
  ["build main.ts -t uno", 1, /"uno" is not a known target. Choose one of: .*microbit, /],
  ["build main.ts -t stm32f405rg", 1, /only for boards to inherit from/],
  ["build main.ts -t node -o main.ts/out", 1, /cannot write to .*Choose another with --out/],
  ["run broken.ts -t node", 1, /broken.ts:1:8/],
  ["run lonely.ts -t node", 1, /Could not resolve "@solder-os\/nothing"/],
  ["build main.ts", 2, /required option '-t, --target <name>'/],
  ["bulid", 2, /Did you mean build/],
])("solder %s says what is wrong, with no stack trace", async (line, status, message) => {
  const cwd = folderWith({
    "main.ts": "",
    "broken.ts": "let x = ;",
    "lonely.ts": 'import "@solder-os/nothing";',
  });
  const result = await solder(line.split(" "), { cwd });
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test("source text in a report cannot steer the terminal", async () => {
  const { stderr } = await runOnNode({ "main.ts": "\x1b[2Jlet" });
  expect(stderr).toContain("\ufffd[2Jlet");
  expect(stderr).not.toContain("\x1b");
});

test("a missing toolchain gets the way to install it, and a way to do without", async () => {
  const cwd = folderWith({ "main.ts": "" });
  const { status, stderr } = await solder(["build", "main.ts", "-t", "microbit"], {
    cwd,
    env: { PATH: cwd },
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(/arm-none-eabi-gcc was not found. Install it.*\n.*arm.*\n.*--target node/i);
  expect(existsSync(join(cwd, "build/microbit/firmware.elf"))).toBe(false);
});

test("an app for Node can use a package that loads a native addon", async () => {
  const source = `import { openStore } from "@solder-os/kvstore/node";
    const store = openStore("settings.kv");
    store.set("name", "Zoë");
    console.log(store.getText("name"));`;
  const result = await solder(["run", "main.ts", "--target", "node"], {
    cwd: folderWith({ "main.ts": source }),
  });
  expect(result).toEqual({ status: 0, stdout: "Zoë\n", stderr: "" });
});
