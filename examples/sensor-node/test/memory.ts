import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { findGdb } from "../../../packages/build/src/debug/gdb.js";

const GRANULE = 8;

/** For QEMU, so that `measureMemory` can attach. */
export const gdbArguments = (folder) => ["-gdb", `unix:${folder}/gdb,server=on,wait=off`];

/**
 * Has gdb run the firmware's own collector, and gives the bytes of heap that are left in use. Also gives the most
 * stack that was ever used, since QEMU's RAM starts as zeros.
 */
export async function measureMemory(image, folder) {
  const commands = [
    "target remote ./gdb",
    "dump binary memory stack &solder_stack_bottom &solder_stack_top",
    "call (void) so_collect()",
    "dump binary memory starts heap.starts heap.starts+(heap.count+31)/32",
    "dump binary memory granules heap.granules heap.granules+heap.count",
    "detach",
  ];
  const args = ["-batch", "-nx", image, ...commands.flatMap((command) => ["-ex", command])];
  const { stderr } = await promisify(execFile)(await findGdb(), args, { cwd: folder });
  if (stderr !== "") throw new Error(`gdb: ${stderr}`);
  const [stack, starts, granules] = ["stack", "starts", "granules"].map((name) =>
    readFileSync(`${folder}/${name}`),
  );

  let liveBytes = 0;
  for (let index = 0; index < granules.length / GRANULE; index++) {
    const isObject = (starts[index >> 3] >> (index & 7)) & 1;
    // An object's header is its type, and then twice its granules.
    if (isObject) liveBytes += (granules.readUint16LE(index * GRANULE + 2) >> 1) * GRANULE;
  }
  return { liveBytes, stackBytes: stack.length - stack.findIndex((byte) => byte !== 0) };
}
