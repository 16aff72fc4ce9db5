// Builds the images that the benchmarks run, from the repository's root.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

export const GCC_FLAGS = [
  "-mcpu=cortex-m4",
  "-mthumb",
  "-Os",
  "-nostartfiles",
  "--specs=nano.specs",
  "-Wl,--gc-sections",
];

/** With no fused multiply and add, which would change the results. */
const FPU_FLAGS = ["-mfpu=fpv4-sp-d16", "-mfloat-abi=hard", "-ffp-contract=off", "-fno-math-errno"];

/**
 * A twin that has a `float` uses the FPU of a Cortex-M4, as firmware does.
 * @param {string} source a C file that defines `work`
 * @param {string} elf
 * @param {"cortex-m4" | "cortex-m0"} core
 * @returns {string} `elf`
 */
export function buildTwin(source, elf, core = "cortex-m4") {
  const inputs = ["-I", "bench", "-T", "bench/twin.ld", "bench/twin.c", source, "-lm"];
  const floats = core === "cortex-m4" && /\bfloat\b/.test(readFileSync(source, "utf8")) ? FPU_FLAGS : [];
  execFileSync("arm-none-eabi-gcc", [...GCC_FLAGS, `-mcpu=${core}`, ...floats, ...inputs, "-o", elf]);
  return elf;
}

/**
 * Runs `solder build` with no cache.
 * @param {string} entry
 * @param {string} folder
 * @returns {string} the image's path
 */
export function buildFirmware(entry, folder, target = "qemu-stm32f405") {
  const args = [
    "packages/build/bin/solder.js",
    "build",
    entry,
    "--target",
    target,
    "--out",
    folder,
    "--no-cache",
  ];
  execFileSync(process.execPath, args, { stdio: "pipe" });
  return `${folder}/firmware.elf`;
}
