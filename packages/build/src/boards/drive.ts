import { open, readdir, readFile, realpath, stat } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BuildError, messageOf } from "../error.js";

export interface Drive {
  readonly label: string;
  readonly folder: string;
}

const LABELS = "/dev/disk/by-label";
const POLL_MS = 100;
const REMOUNT_PATIENCE_MS = 30_000;

/** Reads `/proc/mounts`, which writes a space as `\040`. */
export function parseFatMounts(table: string): { device: string; folder: string }[] {
  const unescaped = (field: string): string =>
    field.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));
  return table
    .split("\n")
    .map((line) => line.split(" ").map(unescaped))
    .filter(([, , type]) => type === "vfat" || type === "msdos")
    .map(([device, folder]) => ({ device, folder }));
}

async function linuxDrives(): Promise<Drive[]> {
  const labels = new Map<string, string>();
  for (const label of await readdir(LABELS).catch(() => []))
    labels.set(await realpath(join(LABELS, label)).catch(() => ""), label);
  const mounts = parseFatMounts(await readFile("/proc/mounts", "utf8").catch(() => ""));
  return mounts.map(({ device, folder }) => ({ folder, label: labels.get(device) ?? basename(folder) }));
}

/** The mounted drives. Windows tells their labels only to a shell, so none is found there. */
export async function listDrives(): Promise<Drive[]> {
  if (process.platform === "linux") return linuxDrives();
  const names = process.platform === "darwin" ? await readdir("/Volumes").catch(() => []) : [];
  return names.map((label) => ({ label, folder: join("/Volumes", label) }));
}

/** A second drive of one name gets a number, and some versions of ST-LINK write NOD_ for NODE_. */
export function hasLabel(drive: Drive, label: string): boolean {
  const plain = (name: string): string => name.toUpperCase().replace(/^NOD_/, "NODE_");
  const [found, wanted] = [plain(drive.label), plain(label)];
  return found.startsWith(wanted) && /^ ?\d*$/.test(found.slice(wanted.length));
}

/** FAT ignores letter case, and systems show its short names in either. */
async function findOnDrive(folder: string, name: string): Promise<string | undefined> {
  const found = (await readdir(folder).catch(() => [])).find(
    (each) => each.toUpperCase() === name.toUpperCase(),
  );
  return found && join(folder, found);
}

async function readOnDrive(folder: string, name: string): Promise<string | undefined> {
  const path = await findOnDrive(folder, name);
  return path && readFile(path, "latin1").catch(() => undefined);
}

/** DAPLink and J-Link take HEX. An ST-LINK has a DETAILS.TXT as DAPLink does, and takes a plain binary. */
export async function formatFor(folder: string): Promise<".hex" | ".bin" | ".uf2"> {
  if (await findOnDrive(folder, "INFO_UF2.TXT")) return ".uf2";
  const details = await readOnDrive(folder, "DETAILS.TXT");
  return details === undefined || /DAPLink/i.test(details) ? ".hex" : ".bin";
}

async function copy(image: string, destination: string): Promise<void> {
  const bytes = await readFile(image);
  const file = await open(destination, "w");
  try {
    await file.writeFile(bytes);
    // The system would otherwise keep it in its cache for many seconds.
    await file.sync();
  } finally {
    await file.close();
  }
}

export async function checkDrive(folder: string): Promise<void> {
  if ((await stat(folder).catch(() => undefined))?.isDirectory()) return;
  throw new BuildError(
    "BAD_BOARD",
    `the drive ${folder} is not there. Plug the board in, and mount its drive.`,
  );
}

/**
 * Once it has programmed the chip, the drive goes away and comes back without the image, and with a FAIL.TXT if
 * it failed. Until then, a FAIL.TXT is an earlier attempt's. A UF2 drive does not come back.
 */
export async function copyToDrive(
  image: string,
  folder: string,
  patienceMs = REMOUNT_PATIENCE_MS,
): Promise<void> {
  const name = `firmware${extname(image).toLowerCase()}`;
  const earlierFailure = await readOnDrive(folder, "FAIL.TXT");
  await copy(image, join(folder, name)).catch((error) => {
    throw new BuildError("FLASH_FAILED", `cannot copy the image to ${folder}: ${messageOf(error)}`);
  });
  const deadline = performance.now() + patienceMs;
  for (;;) {
    const names = (await readdir(folder).catch(() => [])).map((each) => each.toLowerCase());
    const isTaken = !names.includes(name) && (names.length > 0 || name.endsWith(".uf2"));
    const failure = await readOnDrive(folder, "FAIL.TXT");
    if (failure !== undefined && (isTaken || failure !== earlierFailure))
      throw new BuildError(
        "FLASH_FAILED",
        `the board refused the image. Its FAIL.TXT says:\n${failure.trim().replaceAll("\r", "")}`,
      );
    if (isTaken) return;
    if (performance.now() >= deadline) {
      const problem =
        names.length > 0
          ? "did not take it. Is that the board's drive?"
          : "was not mounted again, so the outcome is unknown.";
      throw new BuildError("FLASH_FAILED", `the image was copied, but ${folder} ${problem}`);
    }
    await sleep(POLL_MS);
  }
}
