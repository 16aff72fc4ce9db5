import type { BlockDevice } from "@solder-os/kvstore-port";
import { FileSystemError } from "./error.js";
import { type FatOptions, tryFat } from "./fat/mount.js";
import { type LittlefsOptions, tryLittlefs } from "./littlefs/mount.js";
import { isLittlefs2, peek } from "./signature.js";
import type { Volume } from "./volume.js";

/** Mounts whichever format the device holds, and so links both. It writes nothing. Neither is EINVAL. */
export function mount(device: BlockDevice, options: LittlefsOptions & FatOptions = {}): Volume {
  const fat = isLittlefs2(peek(device, 0, 16)) ? undefined : tryFat(device, options);
  const volume = fat ?? tryLittlefs(device, options);
  if (volume === undefined) throw new FileSystemError("EINVAL", "the device holds neither littlefs nor FAT");
  return volume;
}
