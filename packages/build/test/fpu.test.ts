import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { type App, build } from "../src/index.js";
import { folderWith, runCaptured } from "./harness.js";

const usesFpu = ({ file }) =>
  /\tv(mul|add)\.f32\t/.test(execFileSync("arm-none-eabi-objdump", ["-d", file], { maxBuffer: 1e8 }));

describe("a program with floats, on a Cortex-M4 with an FPU", () => {
  let app: App;
  beforeAll(async () => {
    const out = mkdtempSync(join(tmpdir(), "solder-fpu-"));
    const entry = fileURLToPath(new URL("apps/floats.ts", import.meta.url));
    app = await build({ entry, target: "mps2-an386", out });
    return () => rmSync(out, { recursive: true, force: true });
  }, 120_000);

  test("keeps them through an interrupt whose handler has its own, and through a throw", async () => {
    expect(usesFpu(app)).toBe(true);
    expect(await runCaptured(app)).toMatchObject({
      status: 0,
      stdout: "before\ninterrupted: true, 50 times\nin the handler: true\nacross a throw: 16.0703125\n",
    });
  });

  test.each([
    ["a hard fault", 1, "Hard fault"],
    ["a hard fault in a handler", 2, "cancelled\nHard fault"],
    ["a full stack in a handler", 3, "cancelled\nStack overflow"],
  ])("reports %s, after a fault handler that uses floats", async (_, choice, report) => {
    const emulatorArguments = ["-device", `loader,addr=0x21001000,data=${choice},data-len=4`, "-d", "int"];
    const { status, stdout, log } = await runCaptured(app, { emulatorArguments });
    expect(stdout).toMatch(new RegExp(`^before\\nsafe\\n${report}\\n +at 0x`));
    expect(log).toContain(choice === 3 ? "descend(" : `if (fault === ${choice})`);
    // The frame that leads to the report is a basic one, so the return must not take an extended one off the stack.
    expect(log).not.toMatch(/magic PC ffffffe. previous exception 3\b/);
    expect(status).toBe(1);
  });
});

test("the FPU is used only if the target has one and the program has floats, and then takes more stack", async () => {
  const program = (type) => `const samples = new ${type}(4);
    samples[1] = __native.read32(0x2000_0000);
    samples[0] = samples[1] * samples[2];
    __native.write32(0x2000_0000, samples[0]);`;
  const out = folderWith({
    "floats.ts": program("Float32Array"),
    "integers.ts": program("Int16Array"),
    "solder.json": { targets: { plain: { inherits: "qemu-stm32f405", core: "cortex-m4" } } },
  });
  const make = (name, target) =>
    build({ entry: join(out, `${name}.ts`), target, out: join(out, `${name}-${target}`) });
  const [hard, soft] = [await make("floats", "qemu-stm32f405"), await make("floats", "plain")];
  expect([usesFpu(hard), usesFpu(soft)]).toEqual([true, false]);
  expect(hard.stackUse.perHandler - soft.stackUse.perHandler).toBeGreaterThanOrEqual(72);

  const images = [await make("integers", "qemu-stm32f405"), await make("integers", "plain")];
  const [withFpu, without] = images.map(({ file }) => readFileSync(file.replace(/elf$/, "bin")));
  expect(withFpu.equals(without)).toBe(true);
});

test('under "use float32", firmware, Node and the simulator agree', async () => {
  const entry = fileURLToPath(new URL("apps/float32.ts", import.meta.url));
  const { fround } = Math;
  const expected = [
    `${fround(fround(0.1) + fround(0.2))} ${fround(1 / 3)} ${fround(Math.sqrt(2))} ${fround(fround(Math.PI) * 3)}`,
    `ab 6 16777216 ${0.1 + 0.2}`,
    `16777217 ${fround(fround(0.1) * 3)} 1`,
    `${fround(fround(0.1) * 7)} ${fround(1 / 3)}`,
    "",
  ];
  for (const [target, sim] of [["qemu-stm32f405"], ["node"], ["nucleo-f446re", {}]]) {
    const app = await build({ entry, target, sim, out: folderWith() });
    expect((await runCaptured(app)).stdout, target).toBe(expected.join("\n"));
  }
});
