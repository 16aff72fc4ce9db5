import { randomUUID } from "node:crypto";
import fs from "node:fs";
import type { FileInfo } from "@solder-os/kvstore-port";
import { Files } from "../files.js";
import { mount } from "../mount.js";
import { parentOf } from "../path.js";
import { Stats } from "../stats.js";
import { hostPath } from "./host-path.js";
import { ImageFile } from "./image-file.js";
import { InputError, isExpected, print, report } from "./output.js";

/** No entry of either format takes fewer bytes. */
const LEAST_ENTRY_SIZE = 5;
/** Stays in place if a listing has ended, or cannot get any further. */
const NO_NAME = "\0";

function withImage(image: string, use: (files: Files, size: number) => number): number {
  const stats = fs.statSync(image);
  if (!stats.isFile()) throw new InputError(`${image} is not a file`);
  const file = fs.openSync(image, "r");
  try {
    const device = new ImageFile(file, { size: stats.size, programSize: 1, erasedValue: undefined });
    return use(new Files(mount(device, { readOnly: true })), stats.size);
  } finally {
    fs.closeSync(file);
  }
}

/** Unlike `readdirSync`, it goes on past an entry that is damaged. */
function entriesOf({ volume }: Files, path: string, fail: (message: string) => void): Stats[] {
  const entries: Stats[] = [];
  const failHere = (): void => fail(`${volume.lastError?.message}, '${path}/'`);
  const directory = volume.openDirectory(path.slice(1));
  if (directory < 0) failHere();
  for (let goesOn = directory >= 0; goesOn; ) {
    const info: FileInfo = { name: NO_NAME, isDirectory: false, size: 0 };
    const status = volume.readDirectory(directory, info);
    if (status < 0) failHere();
    if (status > 0) entries.push(new Stats(info.name, info.isDirectory, info.size));
    goesOn = info.name !== NO_NAME;
  }
  volume.close(directory);
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Visits every entry that can be reached, and reports the others. Returns the exit status. */
function walk(files: Files, imageSize: number, visit: (path: string, entry: Stats) => void): number {
  // Entries that share their blocks could make a small image into a vast tree.
  let budget = imageSize;
  let status = 0;

  function fail(message: string): void {
    report(message);
    status = 1;
  }

  function descend(path: string, entry?: Stats): void {
    try {
      if (entry !== undefined) visit(path, entry);
      if (entry?.isFile()) return;
      for (const child of entriesOf(files, path, fail)) {
        if (child.size <= imageSize) budget -= LEAST_ENTRY_SIZE + child.size;
        if (budget < 0) return;
        descend(`${path}/${child.name}`, child);
      }
    } catch (error) {
      if (!isExpected(error)) throw error;
      fail(error.message);
    }
  }

  descend("");
  if (budget < 0) throw new InputError("the image is damaged: its files add up to more than its size");
  return status;
}

/** What is at the path stays until all of the new file has been read. A link there is replaced, not followed. */
function copyOut(files: Files, path: string, folder: string, buffer: Uint8Array): void {
  const draft = hostPath(folder, `${parentOf(path)}/.${randomUUID()}.part`);
  const source = files.openSync(path);
  try {
    const target = fs.openSync(draft, "wx");
    try {
      for (let count = files.readSync(source, buffer); count > 0; count = files.readSync(source, buffer)) {
        fs.writeFileSync(target, buffer.subarray(0, count));
      }
    } finally {
      fs.closeSync(target);
    }
    fs.renameSync(draft, hostPath(folder, path));
  } finally {
    files.closeSync(source);
    fs.rmSync(draft, { force: true });
  }
}

export function unpack(image: string, folder: string, replaces: boolean): number {
  return withImage(image, (files, size) => {
    const buffer = new Uint8Array(65_536);
    const { dev, ino } = fs.statSync(image, { bigint: true });
    fs.mkdirSync(folder, { recursive: true });
    return walk(files, size, (path, entry) => {
      const to = hostPath(folder, path);
      const existing = fs.lstatSync(to, { bigint: true, throwIfNoEntry: false });
      if (existing?.isDirectory() && entry.isDirectory()) return;
      if (existing?.dev === dev && existing.ino === ino) throw new InputError(`${to} is the image itself`);
      if (existing?.isDirectory()) throw new InputError(`${to} is a folder, and a file does not replace one`);
      if (existing !== undefined && !replaces)
        throw new InputError(`${to} is there already: --force replaces it`);
      if (entry.isFile()) {
        copyOut(files, path, folder, buffer);
      } else {
        if (existing !== undefined) fs.unlinkSync(to);
        fs.mkdirSync(to);
      }
    });
  });
}

export function list(image: string, asJson: boolean): number {
  return withImage(image, (files, size) => {
    const entries: { path: string; type: "file" | "directory"; size: number }[] = [];
    const status = walk(files, size, (path, entry) => {
      entries.push({ path, type: entry.isFile() ? "file" : "directory", size: entry.size });
    });
    const lines = asJson
      ? JSON.stringify(entries, undefined, 2).split("\n")
      : entries.map(({ path, type, size }) =>
          type === "file" ? `${`${size}`.padStart(10)}  ${path}` : `${"".padStart(10)}  ${path}/`,
        );
    for (const line of lines) print(line);
    return status;
  });
}

export function check(image: string): number {
  return withImage(image, ({ volume }) => {
    const problems = volume.check();
    for (const problem of problems) report(problem);
    if (problems.length > 0) return 1;
    const { blockSize, blockCount, freeBlocks } = volume.usage();
    print(
      `${volume.description}: ${blockCount} blocks of ${blockSize} bytes, ${freeBlocks} free. No problems.`,
    );
    return 0;
  });
}
