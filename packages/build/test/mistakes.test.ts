import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { folderWith, solder } from "./harness.js";

const { SOLDER_NO_CHECK, ...env } = process.env;
const IMPORTS = `import { board } from "@solder-os/board"; import { Led } from "@solder-os/drivers"; import { sleep } from "@solder-os/timer";`;

const build = (cwd, entry, target, ...flags) =>
  solder(["build", entry, "--target", target, ...flags], { cwd, env });
const linesIn = (stderr) =>
  [...stderr.matchAll(/main\.[jt]s:(\d+):/g)].map(([, line]) => Number(line)).sort((a, b) => a - b);
const marked = (source) =>
  source.split("\n").flatMap((line, index) => (line.endsWith("// wrong") ? index + 1 : []));

test("type errors, lost waits and unknown pins are warned of at their lines, and nothing else is", async () => {
  const source = `${IMPORTS}
    const period: number = "500"; // wrong
    const led = new Led(board.led);
    const untyped = (value) => (typeof process === "object" ? value : 0);
    const BUS = { scl: "D15", sda: "D41" } as const;
    const NAME = "PA5";
    board.pin("P0.04");
    board.pin("D13");
    board.pin("p0.13"); // wrong
    board.pin(NAME); // wrong
    board.i2c(BUS); // wrong
    board.spi({ sclk: "D13", miso: "D99" }); // wrong
    if (board.name === "nucleo-f446re") board.pin("PA5");
    const forNucleo = () => board.pin("PA5");
    type PinName = "GPA0" | "GPA1";
    const onExpander = (pin: PinName) => pin;
    onExpander("GPA0");
    const reasonOf = (result: { ok: true } | { ok: false; why: string }) => (result.ok ? "" : result.why);
    sleep(period); // wrong
    if (untyped(forNucleo)) led.toggel(); // wrong
    setInterval(() => {}, 9).unref();
    for (;;) blink(); // wrong
    async function blink() { for (;;) await sleep(1); }`;
  const cwd = folderWith({ "main.ts": Buffer.from(`\ufeff${source.replaceAll("\n", "\r\n")}`, "utf16le") });
  const { status, stderr } = await build(cwd, "main.ts", "nrf52-dk");
  expect({ status, lines: linesIn(stderr) }, stderr).toEqual({ status: 0, lines: marked(source) });
  expect(stderr).toMatch(
    /has no pin "p0.13"\n.*\n.*\n.*Did you mean "P0.13"\? Its pins are among P0.0 to P0.31, /,
  );
  expect(stderr).toContain("Did you mean 'toggle'?");
});

test("in JavaScript, a call that must throw is warned of, also by a cached build", async () => {
  const cwd = folderWith({ "main.js": `${IMPORTS}\nnew Led(board.led).toggel();` });
  for (let round = 0; round < 2; round++) {
    const { stderr } = await build(cwd, "main.js", "microbit");
    expect(stderr).toMatch(/^warning: main\.js:2:\d+: this call always throws/);
  }
});

test("in a new app a mistake fails the build, by the app's own settings and its options as they now are", async () => {
  const cwd = folderWith();
  await solder(["init", "."], { cwd });
  const attempt = (...flags) => build(cwd, "src/main.ts", "node", ...flags);
  expect(await attempt()).toMatchObject({ status: 0, stderr: "" });

  const config = { config: { label: "x" }, target_overrides: { "*": { "target.mistakes": "error" } } };
  writeFileSync(join(cwd, "solder.json"), JSON.stringify(config));
  const source = `import { label } from "#solder/config";
    console.log(label.length);
    export const untyped = (value) => value; // wrong`;
  writeFileSync(join(cwd, "src/main.ts"), source);
  const { status, stderr } = await attempt();
  expect({ status, lines: linesIn(stderr) }).toEqual({ status: 1, lines: marked(source) });
  expect(existsSync(join(cwd, "build/node/app.mjs"))).toBe(false);
  expect(await attempt("--no-check")).toMatchObject({ status: 0, stderr: "" });
});

test("an editor completes the pins of the board that init was given", async () => {
  const cwd = folderWith();
  await solder(["init", ".", "--target", "nucleo-f446re"], { cwd });
  const [file, source] = [join(cwd, "src/main.ts"), `${IMPORTS} board.i2c({ scl: "`];
  writeFileSync(file, `${source}" });`);
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(join(cwd, "tsconfig.json"), {}, ts.sys);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getScriptFileNames: () => fileNames,
    getScriptVersion: () => "0",
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(ts.sys.readFile(path) ?? ""),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const names = service.getCompletionsAtPosition(file, source.length, {}).entries.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["PB8", "D15"]));
  expect(names).not.toContain("PG1");
});

test.each(["node", "microbit"])(
  "on %s, an option that is not declared gets its line and the fix",
  async (target) => {
    const cwd = folderWith({ "main.ts": 'import { port } from "#solder/config";\nconsole.log(port);' });
    const { stderr } = await build(cwd, "main.ts", target, "--no-check");
    expect(stderr).toContain('there is no option "port". Declare it');
    expect(linesIn(stderr)).toEqual([1]);
  },
);

test("a global whose types the app's settings lack is no mistake, and a misspelt one is", async () => {
  const source = "console.log(setImmediate, process, performance);\nconsoel.log(); // wrong";
  const cwd = folderWith({
    "main.ts": source,
    "tsconfig.json": { compilerOptions: { lib: ["ES2023"], types: ["node"] } },
  });
  expect(linesIn((await build(cwd, "main.ts", "node")).stderr)).toEqual(marked(source));
});
