import fs from "node:fs";
import { Files } from "../files.js";
import { mount } from "../mount.js";
import type { Stats } from "../stats.js";
import { hostPath } from "./host-path.js";
import { ImageFile } from "./image-file.js";
import { InputError, isExpected, print, report } from "./output.js";

/** No entry of either format takes fewer bytes. */
const LEAST_ENTRY_SIZE = 5;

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

/** Visits every entry that can be reached, and reports the others. Returns the exit status. */
function walk(files: Files, imageSize: number, visit: (path: string, entry: Stats) => void): number {
  // Entries that share their blocks could make a small image into a vast tree.
  let budget = imageSize;
  let status = 0;

  function descend(path: string, entry?: Stats): void {
    try {
      if (entry !== undefined) visit(path, entry);
      if (entry?.isFile()) return;
      for (const child of files.readdirSync(`${path}/`, { withFileTypes: true })) {
        if (child.size <= imageSize) budget -= LEAST_ENTRY_SIZE + child.size;
        if (budget < 0) return;
        descend(`${path}/${child.name}`, child);
      }
    } catch (error) {
      if (!isExpected(error)) throw error;
      report(error.message);
      status = 1;
    }
  }

  descend("");
  if (budget < 0) throw new InputError("the image is damaged: its files add up to more than its size");
  return status;
}

function copyOut(files: Files, path: string, to: Buffer, buffer: Uint8Array): void {
  const source = files.openSync(path);
  // "x" refuses a symbolic link too.
  const target = fs.openSync(to, "wx");
  let isWhole = false;
  try {
    for (let count = files.readSync(source, buffer); count > 0; count = files.readSync(source, buffer)) {
      fs.writeFileSync(target, buffer.subarray(0, count));
    }
    isWhole = true;
  } finally {
    fs.closeSync(target);
    files.closeSync(source);
    if (!isWhole) fs.unlinkSync(to);
  }
}

export function unpack(image: string, folder: string, replaces: boolean): number {
  return withImage(image, (files, size) => {
    const buffer = new Uint8Array(65_536);
    fs.mkdirSync(folder, { recursive: true });
    return walk(files, size, (path, entry) => {
      const to = hostPath(folder, path);
      const existing = fs.lstatSync(to, { throwIfNoEntry: false });
      if (existing?.isDirectory() && entry.isDirectory()) return;
      if (existing !== undefined && !replaces)
        throw new InputError(`${to} is there already: --force replaces it`);
      if (existing !== undefined) fs.unlinkSync(to);
      if (entry.isDirectory()) fs.mkdirSync(to);
      else copyOut(files, path, to, buffer);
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
