import type { BlockDevice } from "@solder-os/kvstore-port";
import { FileSystemError } from "../error.js";
import { MountedVolume, type MountOptions, type Volume } from "../volume.js";
import { Disk } from "./disk.js";
import { FatTree } from "./fat-tree.js";
import { findLayout } from "./layout.js";
import type { LocalTime } from "./slots.js";
import { Table } from "./table.js";

export interface FatOptions extends MountOptions {
  /** Such as `() => new Date()`. Without it, new files are dated 1980-01-01, and others keep their date. */
  readonly now?: () => LocalTime;
}

export function tryFat(device: BlockDevice, options: FatOptions): Volume | undefined {
  const layout = findLayout(device);
  return layout && new MountedVolume(new FatTree(new Table(new Disk(device), layout), options.now), options);
}

/** Mounts a bare volume, or the first primary partition that holds FAT. It writes nothing. No FAT is EINVAL. */
export function mountFat(device: BlockDevice, options: FatOptions = {}): Volume {
  const volume = tryFat(device, options);
  if (volume === undefined) throw new FileSystemError("EINVAL", "the device holds no FAT volume");
  return volume;
}
