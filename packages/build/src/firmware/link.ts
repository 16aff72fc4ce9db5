import { rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Runtime } from "@solder-os/compiler";
import { BuildError } from "../error.js";
import type { CortexMTarget } from "../targets/target.js";
import { ARM_TOOLCHAIN, missingTool, runArmTool } from "../tools.js";
import { linkerScript } from "./linker-script.js";
import { formatBytes, type MemoryUse, measure } from "./memory-use.js";
import { vectorTable } from "./vector-table.js";

export const ELF_FILE = "firmware.elf";
const HEX_FILE = "firmware.hex";
const BIN_FILE = "firmware.bin";

/** Replaces the toolchain's report with advice, where the user can mend the cause. */
function explain(error: unknown, target: CortexMTarget): unknown {
  if (!(error instanceof BuildError)) return error;
  if (/nano\.specs|cannot find -l[cm]|(stdint|string|math)\.h: No such file/.test(error.message)) {
    return missingTool("newlib, the C library of arm-none-eabi-gcc,", ARM_TOOLCHAIN);
  }
  const overflows = [...error.message.matchAll(/region .(FLASH|RAM). overflowed by (\d+) byte/g)];
  if (overflows.length === 0) return error;
  const problems = overflows.map(([, region, bytes]) => {
    const excess = formatBytes(Number(bytes));
    return region === "FLASH"
      ? `It needs ${excess} more than the ${formatBytes(target.flash.size)} of flash. ` +
          "Remove code or constant data, or choose a target with more flash."
      : `It needs ${excess} more than the ${formatBytes(target.ram.size)} of RAM. ` +
          'Keep less static data, lower the target\'s "stackSize", or choose a target with more RAM.';
  });
  return new BuildError("DOES_NOT_FIT", [`the image does not fit ${target.name}.`, ...problems].join("\n"));
}

/** Turns a C program into `firmware.elf`, `.hex`, `.bin` and `.map`. Its sources stay beside them, for gdb. */
export async function link(
  source: string,
  runtime: Runtime,
  target: CortexMTarget,
  folder: string,
): Promise<MemoryUse> {
  // If the link failed, an earlier build's images could be taken for this one's.
  for (const image of [ELF_FILE, HEX_FILE, BIN_FILE]) await rm(join(folder, image), { force: true });
  await writeFile(join(folder, "firmware.c"), source);
  await writeFile(join(folder, "firmware.vectors.c"), vectorTable(target));
  await writeFile(join(folder, "firmware.ld"), linkerScript(target));

  const machine = [`-mcpu=${target.core}`, "-mthumb", "-mfloat-abi=soft"];
  const inputs = ["firmware.c", "firmware.vectors.c", ...runtime.sources, ...runtime.libraries];
  const outputs = ["-T", "firmware.ld", "-Wl,-Map=firmware.map", "-o", ELF_FILE];
  try {
    await runArmTool("gcc", [...machine, ...runtime.flags, ...outputs, ...inputs], folder);
  } catch (error) {
    throw explain(error, target);
  }
  await runArmTool("objcopy", ["-O", "ihex", ELF_FILE, HEX_FILE], folder);
  await runArmTool("objcopy", ["-O", "binary", ELF_FILE, BIN_FILE], folder);
  return measure(await runArmTool("nm", ["--portability", ELF_FILE], folder), target);
}
