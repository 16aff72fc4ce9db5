import { closeSync, fsyncSync, lstatSync, mkdirSync, openSync, realpathSync, type Stats } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { StorageStatus } from "@solder-os/kvstore-port";
import { Refusal } from "./file-status.js";

const IS_WINDOWS = process.platform === "win32";
/** A lone surrogate would reach the disk as U+FFFD, which is another name. */
const BAD_NAME = /^\.{0,2}$|[\0\p{Cs}]/u;
/** Windows takes these for separators and streams, or drops them from the end. */
const BAD_WINDOWS_NAME = /[\\:]|[. ]$/;

export function isInTree(stats: Stats): boolean {
  return stats.isFile() || stats.isDirectory();
}

/** Puts a directory's entries on the disk. Windows cannot, and leaves that to the journal of NTFS. */
export function syncDirectory(path: string): void {
  if (IS_WINDOWS) return;
  const descriptor = openSync(path, "r");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Makes the folder and its parents durably, and returns its real path. */
export function makeFolder(folder: string): string {
  const path = resolve(folder);
  const firstMade = mkdirSync(path, { recursive: true });
  for (let made = path; firstMade !== undefined && made.length >= firstMade.length; made = dirname(made)) {
    syncDirectory(dirname(made));
  }
  return realpathSync(path);
}

/** Turns a path of the port into one of the host, with no link on the way. It need not exist. */
export function resolveInside(root: string, path: string): string {
  const names = path === "" ? [] : path.split("/");
  if (names.some((name) => BAD_NAME.test(name) || (IS_WINDOWS && BAD_WINDOWS_NAME.test(name)))) {
    throw new Refusal(StorageStatus.invalidArgument);
  }
  let place = root;
  for (const name of names) {
    place = join(place, name);
    const stats = lstatSync(place, { throwIfNoEntry: false });
    if (stats !== undefined && !isInTree(stats)) throw new Refusal(StorageStatus.denied);
  }
  return place;
}
