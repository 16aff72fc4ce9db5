import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { placesOf } from "../src/debug/source-places.js";
import { FirmwareCache } from "../src/firmware/cache.js";
import { compileFiles } from "../src/firmware/parts.js";
import { build } from "../src/index.js";
import { measurePackages, total } from "../src/size/measure.js";
import { readSymbols } from "../src/size/symbols.js";
import { folderWith, runCaptured, solder } from "./harness.js";

afterEach(() => vi.unstubAllEnvs());

const STAGES = 60;
const STEPS = 24;

/** Enough code to be split. Each function has two callers, so that none is inlined. */
function largeApp(lastWord) {
  const stages = Array.from({ length: STAGES }, (_, n) => {
    const steps = Array.from(
      { length: STEPS },
      (_, k) => `x = (x << 3) ^ (x >> ${k + 1}) ^ ${n * STEPS + k};`,
    );
    return `function stage${n}(x) { ${steps.join(" ")} return x; }`;
  });
  const calls = stages.map((_, n) => `stage${n}`).reduce((inner, name) => `${name}(${inner})`, "x");
  return `${stages.join("\n")}
function first(x) { return ${calls}; }
function second(x) { return ${calls} ^ 1; }
for (let x = 1; x < 3; x++) console.log(first(x), second(x), "${lastWord}");`;
}

test("a large program is built in parts, and an edit compiles few of them again", async () => {
  const [cache, folder] = [folderWith(), folderWith()];
  vi.stubEnv("SOLDER_CACHE", cache);
  const [entry, out] = [join(folder, "main.js"), join(folder, "out")];
  async function buildWith(word, options = {}) {
    writeFileSync(entry, largeApp(word));
    const app = await build({ entry, target: "qemu-stm32f405", out, ...options });
    return { app, elf: readFileSync(app.file) };
  }

  await buildWith("one");
  const [partCount, entryCount] = [
    readdirSync(join(out, "firmware.parts")).length,
    readdirSync(cache).length,
  ];
  expect(partCount).toBeGreaterThan(3);
  const { app, elf } = await buildWith("two");
  // One part, the images, and the bundle's pointer to those.
  expect(readdirSync(cache).length - entryCount).toBe(3);

  const printed = [];
  new Function("console", largeApp("two"))({ log: (...words) => printed.push(`${words.join(" ")}\n`) });
  expect(await runCaptured(app)).toMatchObject({ status: 0, stdout: printed.join("") });

  const { address } = (await readSymbols(app.file)).find(({ name }) => name.startsWith("stage41_"));
  expect(await placesOf(app.file, [address])).toEqual([[{ name: "stage41", file: entry, line: 42 }]]);
  const packages = await measurePackages(app.file, app.target);
  expect(total(packages, "flash")).toBe(app.memory.flash);
  expect([packages[0].name, packages[0].parts[0].name]).toEqual(["(app)", "main.js"]);

  expect((await buildWith("two", { cache: false })).elf.equals(elf)).toBe(true);
});

test("an object is reused only for the same text, name and toolchain, and not if it is damaged", async () => {
  const cache = new FirmwareCache(folderWith());
  async function compiledFor(files, key = "toolchain") {
    const [folder, compiled] = [folderWith(), []];
    const gcc = async ([, file, , object]) => {
      compiled.push(file);
      writeFileSync(join(folder, object), `${key} ${readFileSync(join(folder, file))}`);
    };
    await compileFiles(new Map(Object.entries(files)), folder, gcc, { cache, key });
    for (const [file, text] of Object.entries(files))
      expect(readFileSync(join(folder, file.replace(".c", ".o")), "utf8")).toBe(`${key} ${text}`);
    return compiled.sort();
  }
  expect(await compiledFor({ "a.c": "1", "b.c": "2" })).toEqual(["a.c", "b.c"]);
  expect(await compiledFor({ "a.c": "1", "b.c": "3", "c.c": "2" })).toEqual(["b.c", "c.c"]);
  expect(await compiledFor({ "a.c": "1" }, "another")).toEqual(["a.c"]);
  for (const name of readdirSync(cache.folder)) truncateSync(join(cache.folder, name), 20);
  expect(await compiledFor({ "a.c": "1" })).toEqual(["a.c"]);
});

test("--times lists the phases", async () => {
  const cwd = folderWith({ "main.ts": "" });
  const { stdout } = await solder(["build", "main.ts", "-t", "microbit", "--times", "--no-cache"], { cwd });
  expect(stdout).toMatch(
    /\d\.\d\d s {2}bundle\n.* s {2}analyse\n.* s {2}gcc\n.* s {2}link\n.* s {2}in all\n$/s,
  );
});
