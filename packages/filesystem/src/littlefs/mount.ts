import type { BlockDevice } from "@solder-os/kvstore-port";
import { checkInteger, FileSystemError } from "../error.js";
import { MountedVolume, type MountOptions, type Volume } from "../volume.js";
import { LittlefsTree } from "./littlefs-tree.js";
import { findSuperblock } from "./superblock.js";

export interface LittlefsOptions extends MountOptions {
  /** After about so many erases, a directory moves to another block. The default is 500. */
  readonly blockCycles?: number;
}

export function blockCyclesOf({ blockCycles = 500 }: LittlefsOptions): number {
  checkInteger(blockCycles, "blockCycles", 2, 1_000_000_000);
  return blockCycles;
}

export function tryLittlefs(device: BlockDevice, options: LittlefsOptions): Volume | undefined {
  const blockCycles = blockCyclesOf(options);
  const superblock = findSuperblock(device);
  return superblock && new MountedVolume(new LittlefsTree(superblock, blockCycles), options);
}

/** Finds the block size by itself, and writes nothing. A device with no littlefs is EINVAL. */
export function mountLittlefs(device: BlockDevice, options: LittlefsOptions = {}): Volume {
  const volume = tryLittlefs(device, options);
  if (volume === undefined) throw new FileSystemError("EINVAL", "the device holds no littlefs");
  return volume;
}
