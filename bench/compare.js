// Usage: npm run bench -- [--limit RATIO] [KERNEL.ts...]
// Runs each kernel and its C twin in QEMU, and prints the ratio of their instruction counts, start-up included.
// Fails where their results differ, or where the geometric mean exceeds the limit.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { countInstructions } from "./count-instructions.js";

const here = fileURLToPath(new URL(".", import.meta.url));

/**
 * @param {string} kernel
 * @param {string} folder for the images
 * @returns {Promise<number>} the kernel's instructions over its twin's
 */
async function measure(kernel, folder) {
  const name = basename(kernel, ".ts");
  const solder = join(here, "../packages/build/bin/solder.js");
  execFileSync(process.execPath, [solder, "build", kernel, "--target", "qemu-stm32f405", "--out", folder], {
    stdio: "pipe",
  });
  const flags = [
    "-mcpu=cortex-m4",
    "-mthumb",
    "-Os",
    "-nostartfiles",
    "--specs=nano.specs",
    "-Wl,--gc-sections",
  ];
  const inputs = [
    "-I",
    here,
    "-T",
    join(here, "twin.ld"),
    join(here, "twin.c"),
    kernel.replace(/\.ts$/, ".c"),
  ];
  execFileSync("arm-none-eabi-gcc", [...flags, ...inputs, "-o", join(folder, "twin.elf")]);

  const twin = await countInstructions(join(folder, "twin.elf"));
  const compiled = await countInstructions(join(folder, "firmware.elf"));
  if (compiled.output !== twin.output)
    throw new Error(`${name} printed ${compiled.output}, its twin ${twin.output}`);

  const ratio = compiled.instructions / twin.instructions;
  console.log(`${name}: ${compiled.instructions} / ${twin.instructions} = ${ratio.toFixed(2)}`);
  return ratio;
}

function allKernels() {
  const folder = join(here, "kernels");
  return readdirSync(folder)
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join(folder, file));
}

const { values, positionals } = parseArgs({
  options: { limit: { type: "string", default: "10" } },
  allowPositionals: true,
});
const limit = Number(values.limit);
if (!(limit > 0)) throw new Error(`--limit takes a positive number, not "${values.limit}"`);
const kernels = positionals.length > 0 ? positionals : allKernels();

const scratch = mkdtempSync(join(tmpdir(), "solder-bench-"));
try {
  let product = 1;
  for (const [index, kernel] of kernels.entries())
    product *= await measure(kernel, join(scratch, `${index}`));
  const mean = product ** (1 / kernels.length);
  console.log(`geometric mean: ${mean.toFixed(2)} times C (limit ${limit})`);
  process.exitCode = mean <= limit ? 0 : 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
