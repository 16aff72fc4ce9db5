import fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { BlockDeviceError, invalidArgument } from "../error.js";
import { loadLocks } from "./locks.js";

const { O_CREAT, O_NOFOLLOW = 0, O_NONBLOCK = 0, O_RDONLY, O_RDWR } = fs.constants;
const FILL_SIZE = 65_536;

export function writeAll(file: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += fs.writeSync(file, bytes, done, bytes.length - done, position + done);
  }
}

export function fill(file: number, value: number, position: number, length: number): void {
  const block = new Uint8Array(Math.min(length, FILL_SIZE)).fill(value);
  for (let done = 0; done < length; done += block.length) {
    writeAll(file, block.subarray(0, length - done), position + done);
  }
}

/**
 * The lock is the kernel's, and belongs to the open file. So it holds against any path to that file, in this process
 * too, and ends with the process however that ends. Readers share it.
 */
export function openLocked(path: string, readOnly: boolean): number {
  return lock(path, readOnly ? O_RDONLY : O_RDWR, path);
}

function lock(path: string, flags: number, shownPath: string): number {
  const locks = loadLocks();
  // Without O_NONBLOCK, opening a named pipe would wait for its other end.
  const file = fs.openSync(path, flags | O_NONBLOCK);
  try {
    if (!fs.fstatSync(file).isFile()) throw invalidArgument(`${JSON.stringify(path)} is not a regular file`);
    if (locks.tryLock(file, 0, 0, { shared: flags === O_RDONLY })) return file;
    throw new BlockDeviceError(
      "BUSY",
      `${JSON.stringify(shownPath)} is already open, in this process or another`,
    );
  } catch (error) {
    fs.closeSync(file);
    throw error;
  }
}

/**
 * Fills a draft and renames it, so that a crash leaves no file or a whole one. Creators take turns through the lock
 * on the draft, and one that a crash left is used again. If another creator came first, this opens its file.
 */
export function createLocked(path: string, size: number, value: number): number {
  const target = followLinks(path);
  const draft = join(dirname(target), `.${basename(target)}.creating`);
  const file = lock(draft, O_RDWR | O_CREAT | O_NOFOLLOW, path);
  if (fs.fstatSync(file).ino !== fs.statSync(draft, { throwIfNoEntry: false })?.ino) {
    // Another creator renamed or removed the draft between this one's open and its lock.
    fs.closeSync(file);
    return createLocked(path, size, value);
  }
  try {
    if (!fs.existsSync(target)) {
      fs.ftruncateSync(file, 0);
      fill(file, value, 0, size);
      fs.fsyncSync(file);
      fs.renameSync(draft, target);
      return file;
    }
  } catch (error) {
    discard(draft, file);
    throw error;
  }
  discard(draft, file);
  return openLocked(path, false);
}

function discard(draft: string, file: number): void {
  try {
    fs.rmSync(draft, { force: true });
  } finally {
    fs.closeSync(file);
  }
}

/** Where a file would be created. Unlike `realpath`, it follows a link to a file that is not there yet. */
function followLinks(path: string): string {
  const folder = fs.realpathSync.native(dirname(path));
  const entry = join(folder, basename(path));
  if (!fs.lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink()) return entry;
  return followLinks(resolve(folder, fs.readlinkSync(entry)));
}

/** Puts the file's name on the disk. Windows cannot open a folder, and nor can a user who may not list it. */
export function syncName(path: string): void {
  if (process.platform === "win32") return;
  let folder: number;
  try {
    folder = fs.openSync(dirname(fs.realpathSync.native(path)), O_RDONLY);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EACCES") return;
    throw error;
  }
  try {
    fs.fsyncSync(folder);
  } finally {
    fs.closeSync(folder);
  }
}
