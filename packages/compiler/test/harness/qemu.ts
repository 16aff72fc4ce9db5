import { join } from "node:path";
import { packageFolder } from "../../src/runtime.js";
import { execute, type Outcome } from "./execute.js";
import type { Program } from "./programs.js";

/** A Cortex-M0 and a Cortex-M4. */
export const emulatedTargets = ["microbit", "qemu-stm32f405"];

const solder = join(packageFolder, "..", "build", "bin", "solder.js");

/** Goes through the `solder` command, and so through the packages' `dist/`. */
export function runInQemu({ entry }: Program, target: string): Promise<Outcome> {
  const args = [solder, "run", entry, "--target", target, "--virtual-time"];
  return execute(process.execPath, args, { limitSeconds: 240 });
}
