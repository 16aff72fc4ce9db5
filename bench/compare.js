// Usage: npm run bench -- [--limit RATIO] [--duktape] [--m0] [--beside] [KERNEL.ts...]
// Runs each kernel and its C twin in QEMU, and prints the ratio of their instruction counts, start-up included.
// With --m0 both are compiled for a Cortex-M0. With --beside the kernel is linked beside a littlefs that never runs.
// Fails where their results differ, or where the geometric mean exceeds the limit.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { countInstructions } from "./count-instructions.js";
import { Duktape } from "./duktape/duktape.js";
import { buildFirmware, buildTwin } from "./images.js";

const BALLAST = fileURLToPath(new URL("programs/ballast.ts", import.meta.url));

/** The emulated STM32 runs a Cortex-M0's code as it is, and has the RAM that the kernels need. */
const M0_TARGET = { inherits: "qemu-stm32f405", core: "cortex-m0", fpu: false };

/**
 * @param {string} kernel
 * @param {string} folder
 */
function buildKernel(kernel, folder) {
  if (!values.m0 && !values.beside) return buildFirmware(kernel, folder);
  const entry = join(folder, basename(kernel));
  const ballast = values.beside ? `import ${JSON.stringify(BALLAST)};\n` : "";
  mkdirSync(folder);
  // The import comes last, so that a directive stays first.
  writeFileSync(entry, readFileSync(kernel, "utf8") + ballast);
  writeFileSync(join(folder, "solder.json"), JSON.stringify({ targets: { m0: M0_TARGET } }));
  return buildFirmware(entry, folder, values.m0 ? "m0" : undefined);
}

/**
 * @param {string} kernel
 * @param {string} folder for the images
 * @param {Duktape | undefined} duktape
 * @returns {Promise<number[]>} the kernel's instructions over its twin's: compiled, and then in Duktape
 */
async function measure(kernel, folder, duktape) {
  const name = basename(kernel, ".ts");
  const runs = [await countInstructions(buildKernel(kernel, folder))];
  if (duktape) runs.push(await duktape.run(kernel));
  buildTwin(kernel.replace(/\.ts$/, ".c"), join(folder, "twin.elf"), values.m0 ? "cortex-m0" : "cortex-m4");
  const twin = await countInstructions(join(folder, "twin.elf"));
  for (const { output } of runs)
    if (output !== twin.output) throw new Error(`${name} printed ${output}, its twin ${twin.output}`);

  const ratios = runs.map(({ instructions }) => instructions / twin.instructions);
  console.log(`${name}: ${runs[0].instructions} / ${twin.instructions} = ${describe(ratios)}`);
  return ratios;
}

/** @param {number[]} ratios */
function describe([compiled, interpreted]) {
  return compiled.toFixed(2) + (interpreted === undefined ? "" : ` (Duktape: ${interpreted.toFixed(0)})`);
}

function allKernels() {
  const folder = fileURLToPath(new URL("kernels", import.meta.url));
  return readdirSync(folder)
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join(folder, file));
}

const { values, positionals } = parseArgs({
  options: {
    limit: { type: "string", default: "2.5" },
    duktape: { type: "boolean" },
    m0: { type: "boolean" },
    beside: { type: "boolean" },
  },
  allowPositionals: true,
});
const limit = Number(values.limit);
if (!(limit > 0)) throw new Error(`--limit takes a positive number, not "${values.limit}"`);
const kernels = positionals.length > 0 ? positionals.map((path) => resolve(path)) : allKernels();

const scratch = mkdtempSync(join(tmpdir(), "solder-bench-"));
try {
  const duktape = values.duktape ? new Duktape(scratch) : undefined;
  /** @type {number[][]} */
  const rows = [];
  for (const [index, kernel] of kernels.entries())
    rows.push(await measure(kernel, join(scratch, `${index}`), duktape));
  const means = rows[0].map(
    (_, column) => rows.reduce((product, row) => product * row[column], 1) ** (1 / rows.length),
  );
  console.log(`geometric mean: ${describe(means)} times C (limit ${limit})`);
  process.exitCode = means[0] <= limit ? 0 : 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
