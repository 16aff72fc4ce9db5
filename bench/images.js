// Builds the images that the benchmarks run, from the repository's root.
import { execFileSync } from "node:child_process";

export const GCC_FLAGS = [
  "-mcpu=cortex-m4",
  "-mthumb",
  "-Os",
  "-nostartfiles",
  "--specs=nano.specs",
  "-Wl,--gc-sections",
];

/**
 * @param {string} source a C file that defines `work`
 * @param {string} elf
 * @returns {string} `elf`
 */
export function buildTwin(source, elf) {
  const inputs = ["-I", "bench", "-T", "bench/twin.ld", "bench/twin.c", source, "-lm"];
  execFileSync("arm-none-eabi-gcc", [...GCC_FLAGS, ...inputs, "-o", elf]);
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
