import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { findGdb } from "../../../packages/build/src/debug/gdb.js";

const GRANULE = 8;

/** For QEMU, so that `measureMemory` can attach. */
export const gdbArguments = (folder) => ["-gdb", `unix:${folder}/gdb,server=on,wait=off`];

/**
 * Has gdb run the firmware's own collector, but for its moving, and gives the bytes of heap in use. Also gives the most
 * stack that was ever used, since QEMU's RAM starts as zeros.
 */
export async function measureMemory(image, folder) {
  const commands = [
    "target remote ./gdb",
    "dump binary memory stack &solder_stack_bottom &solder_stack_top",
    "call (void) so_mark_and_sweep()",
    "dump binary value live so_heap.live",
    "detach",
  ];
  const args = ["-batch", "-nx", image, ...commands.flatMap((command) => ["-ex", command])];
  const { stderr } = await promisify(execFile)(await findGdb(), args, { cwd: folder });
  if (stderr !== "") throw new Error(`gdb: ${stderr}`);
  const [stack, live] = ["stack", "live"].map((name) => readFileSync(`${folder}/${name}`));
  const liveBytes = live.readUint32LE() * GRANULE;
  return { liveBytes, stackBytes: stack.length - stack.findIndex((byte) => byte !== 0) };
}
