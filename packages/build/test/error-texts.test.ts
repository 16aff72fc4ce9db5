import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { ErrorTextRestorer } from "../src/error-texts/restorer.js";
import { build } from "../src/index.js";
import { folderWith, runCaptured, solder } from "./harness.js";

const APP = `import { decodeMessage } from "@solder-os/ndef";
try {
  decodeMessage(Uint8Array.of(0xd1, 1, 40, 0x54));
} catch (error) {
  console.log(error.code, error.offset, error.message);
}
console.log("Printed text stays {#12345} {");
throw new RangeError(\`the sensor gave \${Math.max(performance.now() * 0, 300)} °C, which is too hot\`);
`;
const OUTPUT = `MALFORMED_MESSAGE 4 record 0: the payload needs 40 bytes, but 0 remain (offset 4)
Printed text stays {#12345} {
Uncaught RangeError: the sensor gave 300 °C, which is too hot
`;

test("an image has no texts of errors, and run and crash put them back", async () => {
  const cwd = folderWith({
    "main.ts": APP,
    "solder.json": { target_overrides: { "*": { "target.stripErrorTexts": true } } },
  });
  const options = { entry: join(cwd, "main.ts"), target: "microbit", out: cwd };
  const table = join(cwd, "firmware.errors.json");
  const holds = (text) => readFileSync(join(cwd, "firmware.bin")).includes(text);
  const texts = ["the sensor gave", "the MB or ME flag is wrong", "MALFORMED_MESSAGE", "Printed text"];

  const app = await build(options);
  expect(texts.map(holds)).toEqual([false, false, true, true]);
  const restored = await runCaptured(app);
  expect(restored.stdout.slice(0, OUTPUT.length)).toBe(OUTPUT);
  expect(restored.log).toContain("main.ts:8");

  rmSync(table);
  const { stdout: log } = await runCaptured(app);
  expect(log).toMatch(/^Uncaught RangeError: \{#[\w-]{5}\}300\{#[\w-]{5}\}$/m);
  // From the cache, where there is one.
  await build(options);
  const crash = await solder(["crash", "firmware.elf"], { cwd, input: log });
  const [caught, , uncaught] = OUTPUT.split("\n");
  expect(crash.stdout.split("\n").slice(0, 2)).toEqual([caught, uncaught]);
  expect(crash.stdout).toContain("main.ts:8");

  writeFileSync(table, "[1]");
  const refused = await solder(["crash", "firmware.elf"], { cwd, input: log });
  expect(refused.stderr).toContain("firmware.errors.json is not a table");

  const whole = await build({ ...options, stripErrorTexts: false });
  expect(texts.map(holds)).toEqual([true, true, true, true]);
  expect(existsSync(table)).toBe(false);
  expect(app.memory.flash).toBeLessThan(whole.memory.flash);
});

test("the flag does what the setting does", async () => {
  const cwd = folderWith({
    "main.ts":
      'const error = new Error("the sensor does not answer"); console.log(error.message.length, error.message);',
  });
  const { stdout } = await solder(["run", "main.ts", "-t", "microbit", "--strip-error-texts"], { cwd });
  expect(stdout).toBe("8 the sensor does not answer\n");
});

const TEXTS = { "{#Ab3-_}": "too hot: 40 °C", "{#zzzzz}": "$& {#Ab3-_}" };

test("a stream is restored wherever it is cut, and its other bytes stay", async () => {
  const others = ["{", "{#", "{#Ab3", "{#other}", "\n", "é"].map((text) => Buffer.from(text));
  const parts = fc.array(fc.constantFrom(...Object.keys(TEXTS), ...others, Buffer.of(0xff)));
  const property = fc.asyncProperty(parts, fc.array(fc.integer({ min: 1, max: 9 })), async (sent, sizes) => {
    let rest = Buffer.concat(sent.map((part) => Buffer.from(part)));
    const reads = [...sizes, Infinity].map((size) => {
      const read = rest.subarray(0, size);
      rest = rest.subarray(read.length);
      return read;
    });
    const expected = sent.map((part) => Buffer.from(typeof part === "string" ? TEXTS[part] : part));
    expect(await buffer(Readable.from(reads).pipe(new ErrorTextRestorer(TEXTS)))).toEqual(
      Buffer.concat(expected),
    );
  });
  await fc.assert(property, { seed: 1 });
});

test("a prompt that ends like the start of a token is shown after a second", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const restorer = new ErrorTextRestorer(TEXTS);
  restorer.write("set {");
  expect(`${restorer.read()}`).toBe("set ");
  vi.advanceTimersByTime(1000);
  expect(`${restorer.read()}`).toBe("{");
});
