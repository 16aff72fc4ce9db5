// Usage: npm run bench -- [--limit RATIO] [--duktape] [KERNEL.ts...]
// Runs each kernel and its C twin in QEMU, and prints the ratio of their instruction counts, start-up included.
// Fails where their results differ, or where the geometric mean exceeds the limit.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { countInstructions } from "./count-instructions.js";
import { Duktape } from "./duktape/duktape.js";
import { buildFirmware, buildTwin } from "./images.js";

/**
 * @param {string} kernel
 * @param {string} folder for the images
 * @param {Duktape | undefined} duktape
 * @returns {Promise<number[]>} the kernel's instructions over its twin's: compiled, and then in Duktape
 */
async function measure(kernel, folder, duktape) {
  const name = basename(kernel, ".ts");
  const runs = [await countInstructions(buildFirmware(kernel, folder))];
  if (duktape) runs.push(await duktape.run(kernel));
  buildTwin(kernel.replace(/\.ts$/, ".c"), join(folder, "twin.elf"));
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
  options: { limit: { type: "string", default: "2.5" }, duktape: { type: "boolean" } },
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
