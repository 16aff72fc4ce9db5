import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compile } from "../src/index.js";
import { inTemporaryFolder } from "./harness/folders.js";

test("the calls that can only throw are found at their lines, and those that may work are not", async () => {
  const program = `class Led { toggle() {} }
    class Buzzer { beep() {} }
    const sometimes = () => Math.random() > 0.5;
    const either = sometimes() ? new Led() : new Buzzer();
    const use = (callback) => callback();
    if (sometimes()) either.toggle();
    if (sometimes()) either.absent?.();
    if (sometimes()) use(() => {});
    if (sometimes()) use(undefined);
    if (sometimes()) new Led().toggel(); // fails
    if (sometimes()) either.toggel(); // fails
    if (sometimes()) Led(); // fails
    if (sometimes()) new use(); // fails
    const { name } = JSON.parse(sometimes() ? "{}" : "null");
    if (typeof either.absent === "function") either.absent();`;
  const { failingCalls } = await inTemporaryFolder(async (folder) => {
    await writeFile(join(folder, "main.js"), program);
    return compile({ entry: join(folder, "main.js") });
  });
  const marked = program.split("\n").flatMap((line, index) => (line.endsWith("fails") ? index + 1 : []));
  expect(failingCalls.map(({ location }) => location.line).sort((a, b) => a - b)).toEqual(marked);
  expect(failingCalls.map(({ message }) => message).join()).toMatch(
    /main\.js:11:\d+: .*either\.toggel is never/,
  );
});
