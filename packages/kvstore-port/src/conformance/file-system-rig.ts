import { assertBetween, assertEqual, test } from "@solder-os/testing";
import { type FileInfo, type FileSystem, OpenFlag } from "../file-system.js";
import { StorageStatus } from "../status.js";

type Body = (files: FileSystem, remount: () => FileSystem) => void;

/** Runs one case on an empty file system. `remount` mounts its medium anew, as after a power cut. */
export type FileSystemRig = (body: Body) => void | Promise<void>;

export type FileSystemCase = (name: string, body: Body) => void;

export const CREATE = OpenFlag.write | OpenFlag.create;

export function fileSystemCases(rig: FileSystemRig): FileSystemCase {
  return (name, body) => test(`file system: ${name}`, () => rig(body));
}

export function emptyInfo(): FileInfo {
  return { name: "?", isDirectory: false, size: -1 };
}

export function sample(length: number, seed = 0): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => ((index + seed) % 251) + 1);
}

export function opened(files: FileSystem, path: string, flags: number): number {
  const file = files.open(path, flags);
  assertBetween(file, 0, Infinity, `handle of "${path}"`);
  return file;
}

export function save(files: FileSystem, path: string, bytes: Uint8Array): void {
  const file = opened(files, path, CREATE | OpenFlag.truncate);
  assertEqual(files.write(file, 0, bytes), bytes.length, "count written");
  assertEqual(files.close(file), StorageStatus.ok, "close");
}

export function load(files: FileSystem, path: string): Uint8Array {
  const file = opened(files, path, OpenFlag.read);
  const bytes = new Uint8Array(files.size(file));
  assertEqual(files.read(file, 0, bytes), bytes.length, "count read");
  assertEqual(files.close(file), StorageStatus.ok, "close");
  return bytes;
}

/** Sorted, as "directory/:0" and "file:size". */
export function list(files: FileSystem, path: string): string[] {
  const directory = files.openDirectory(path);
  assertBetween(directory, 0, Infinity, `handle of "${path}"`);
  const info = emptyInfo();
  const entries: string[] = [];
  while (files.readDirectory(directory, info) === 1) {
    entries.push(`${info.name}${info.isDirectory ? "/" : ""}:${info.size}`);
  }
  assertEqual(files.readDirectory(directory, info), 0, "readDirectory after the last");
  assertEqual(files.close(directory), StorageStatus.ok, "close");
  return entries.sort();
}
