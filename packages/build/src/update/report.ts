import { join } from "node:path";
import { BuildError } from "../error.js";
import { formatBytes } from "../firmware/memory-use.js";
import { hex } from "../targets/fields.js";
import { printable } from "../text-layout.js";
import type { Areas } from "./areas.js";
import { UPDATE_FILE, type UpdatableFirmware } from "./factory.js";
import type { Update } from "./section.js";

/** What a build with an `update` section has made. */
export interface UpdateReport {
  readonly areas: Areas;
  /** Whether the secondary slot and the scratch area lie on another chip. */
  readonly isExternal: boolean;
  readonly bootloaderBytes: number;
  readonly version: string;
  /** The absolute path of the signed update. Undefined if the key is a public one. */
  readonly file: string | undefined;
  /** With these, a key and `--out`, `solder sign` makes of the app alone what the build would. */
  readonly signFlags: readonly string[];
}

function signFlagsOf({ version, board, securityCounter, layout, headerSize }: Update["signing"]): string[] {
  return Object.entries({
    "image-version": version,
    board,
    "security-counter": securityCounter,
    layout: Buffer.from(layout).toString("hex"),
    "header-size": headerSize,
  }).flatMap(([name, value]) => [`--${name}`, `${value}`]);
}

/** For a POSIX shell. */
function quoted(word: string): string {
  return /^[\w.+-]+$/.test(word) ? word : `'${printable(word).replaceAll("'", "'\\''")}'`;
}

/** Refuses to start an app that is still to be signed. */
export function requireSigned(update: UpdateReport | undefined): void {
  if (update === undefined || update.file !== undefined) return;
  throw new BuildError(
    "CANNOT_RUN",
    'the key in "update.key" is a public one, so the app is not signed, and the bootloader would not start it. ' +
      `Name the private key. Or sign it as "solder build" says, and program bootloader.hex, and the signed image at ${hex(update.areas.primary.origin)}.`,
  );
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
    signFlags: signFlagsOf(update.signing),
  };
}

export function formatUpdate({
  areas,
  isExternal,
  bootloaderBytes,
  version,
  file,
  signFlags,
}: UpdateReport): string {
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
  const command = `solder sign firmware.bin --key PRIVATE.pem ${signFlags.map(quoted).join(" ")} --out ${UPDATE_FILE}`;
  const outcome = file
    ? `Wrote ${file}, which is version ${version}`
    : `The key is a public one, so firmware.bin is the app alone. Sign it with:\n  ${command}`;
  return `${outcome}\n${rows.join("")}`;
}
