import { join } from "node:path";
import { formatBytes } from "../firmware/memory-use.js";
import { hex } from "../targets/fields.js";
import type { Areas } from "./areas.js";
import { UPDATE_FILE, type UpdatableFirmware } from "./factory.js";

/** What a build with an `update` section has made. */
export interface UpdateReport {
  readonly areas: Areas;
  /** Whether the secondary slot and the scratch area lie on another chip. */
  readonly isExternal: boolean;
  readonly bootloaderBytes: number;
  readonly version: string;
  /** The absolute path of the signed update. Undefined if the key is a public one. */
  readonly file: string | undefined;
}

export function reportUpdate(
  { update, files, bootloaderBytes }: UpdatableFirmware,
  folder: string,
): UpdateReport {
  return {
    areas: update.areas,
    isExternal: update.externalFlash !== undefined,
    bootloaderBytes,
    version: update.signing.version,
    file: files.has(UPDATE_FILE) ? join(folder, UPDATE_FILE) : undefined,
  };
}

export function formatUpdate({ areas, isExternal, bootloaderBytes, version, file }: UpdateReport): string {
  const elsewhere = isExternal ? ", in the external flash" : "";
  const notes = {
    bootloader: `, of which it takes ${formatBytes(bootloaderBytes)}`,
    journal: "",
    primary: "",
    secondary: elsewhere,
    scratch: elsewhere,
  };
  const rows = Object.entries(notes).map(([name, note]) => {
    const { origin, size } = areas[name as keyof Areas];
    return `  ${name.padEnd(10)} ${hex(origin).padStart(10)}  ${formatBytes(size)}${note}\n`;
  });
  const outcome = file
    ? `Wrote ${file}, which is version ${version}`
    : 'The key is a public one, so firmware.bin is the app alone. Sign it with "solder sign"';
  return `${outcome}\n${rows.join("")}`;
}
