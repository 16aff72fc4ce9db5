import type { BlockDevice } from "@solder-os/kvstore-port";
import { checkInteger, FileSystemError } from "../error.js";
import { MountedVolume, type MountOptions, type Volume } from "../volume.js";
import { LittlefsTree, type Tuning } from "./littlefs-tree.js";
import { findSuperblock } from "./superblock.js";
import { MAX_DATA_SIZE } from "./tags.js";

export interface LittlefsOptions extends MountOptions {
  /** After about so many erases, a directory moves to another block. The default is 500. */
  readonly blockCycles?: number;
  /** A file of up to so many bytes, and an eighth of a block, is kept in its directory. The default is 256. */
  readonly inlineSize?: number;
}

export function checkOptions({ blockCycles = 500, inlineSize = 256 }: LittlefsOptions): Tuning {
  checkInteger(blockCycles, "blockCycles", 2, 1_000_000_000);
  checkInteger(inlineSize, "inlineSize", 8, MAX_DATA_SIZE);
  return { blockCycles, inlineSize };
}

export function tryLittlefs(device: BlockDevice, options: LittlefsOptions): Volume | undefined {
  const tuning = checkOptions(options);
  const superblock = findSuperblock(device);
  return superblock && new MountedVolume(new LittlefsTree(superblock, tuning), options);
}

/** Finds the block size by itself, and writes nothing. A device with no littlefs is EINVAL. */
export function mountLittlefs(device: BlockDevice, options: LittlefsOptions = {}): Volume {
  const volume = tryLittlefs(device, options);
  if (volume === undefined) throw new FileSystemError("EINVAL", "the device holds no littlefs");
  return volume;
}
