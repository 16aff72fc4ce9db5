// How each checked-in figure is measured, from the repository's root.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "../../packages/build/dist/index.js";
import { instructionsPerByte } from "../../packages/netstack/bench/costs.js";
import { countInstructions } from "../count-instructions.js";
import { instructionsPerWrite, instructionsToHandler } from "../hal/counts.js";
import { buildTwin } from "../images.js";
import { tracePauses } from "../pauses/trace.js";
import {
  COLLECTING,
  entryOf,
  flashOf,
  IMAGES,
  INTERRUPT,
  instructionsOf,
  KERNELS,
  LITTLEFS,
  PIN_WRITE,
  pauseOf,
  perByteOf,
  SYSTEM_USES,
  staticRamOf,
  TRANSFERS,
} from "./names.js";

/** @param {string} elf */
const instructionsToEnd = async (elf) => (await countInstructions(elf)).instructions;

/** @type {[source: string, count: (elf: string) => Promise<number>][]} */
const COUNTED = [
  [`${INTERRUPT}.ts`, instructionsToHandler],
  [`${PIN_WRITE}.ts`, instructionsPerWrite],
  [`${PIN_WRITE}.c`, instructionsPerWrite],
  [LITTLEFS, instructionsToEnd],
];
for (const kernel of KERNELS)
  COUNTED.push([`${kernel}.ts`, instructionsToEnd], [`${kernel}.c`, instructionsToEnd]);

/** @type {Map<string, (folder: string) => Promise<number>>} */
const measures = new Map();
for (const [source, count] of COUNTED) {
  measures.set(instructionsOf(source), async (out) => {
    if (source.endsWith(".c")) return count(buildTwin(source, join(out, "twin.elf")));
    return count((await build({ entry: source, target: "qemu-stm32f405", out })).file);
  });
}
for (const [entry, target] of IMAGES) {
  measures.set(flashOf(entry, target), async (out) =>
    Number((await build({ entry, target, out })).memory?.flash),
  );
}
for (const entry of [entryOf("blinky"), ...Object.values(SYSTEM_USES)]) {
  measures.set(staticRamOf(entry), async (out) =>
    Number((await build({ entry, target: "microbit", out })).memory?.staticRam),
  );
}

/**
 * For a run that gives several figures.
 * @template T
 * @param {(folder: string) => Promise<T>} run
 */
function shared(run) {
  /** @type {Promise<T> | undefined} */
  let result;
  return (/** @type {string} */ folder) => (result ??= run(folder));
}

for (const entry of [entryOf("hello"), ...COLLECTING]) {
  const trace = shared(async (out) =>
    tracePauses((await build({ entry, target: "qemu-stm32f405", out })).file),
  );
  /** @type {("median" | "longest" | "masked")[]} */
  const kinds = COLLECTING.includes(entry) ? ["median", "longest", "masked"] : ["masked"];
  for (const kind of kinds) measures.set(pauseOf(kind, entry), async (out) => (await trace(out))[kind]);
}

const transfer = shared(instructionsPerByte);
for (const [index, name] of TRANSFERS.entries()) {
  measures.set(perByteOf(name), async (out) => Number((await transfer(out))[index].toFixed(2)));
}

export const figureNames = [...measures.keys()];

/** @param {string} name one of `figureNames` */
export async function measure(name) {
  const folder = mkdtempSync(join(tmpdir(), "solder-figure-"));
  try {
    const value = await measures.get(name)?.(folder);
    if (value === undefined || !(value > 0)) throw new Error(`${name} was measured as ${value}`);
    return value;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Another version of the compiler gives other figures. */
export function toolchainVersion() {
  return `arm-none-eabi-gcc ${execFileSync("arm-none-eabi-gcc", ["-dumpversion"], { encoding: "utf8" }).trim()}`;
}
