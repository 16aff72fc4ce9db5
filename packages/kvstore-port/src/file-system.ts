/** How a file is opened: `read`, `write` or both, and any of the rest. */
export const OpenFlag = {
  read: 1,
  write: 2,
  create: 4,
  /** With `create`: fail with `exists` if the file is there. */
  exclusive: 8,
  truncate: 16,
} as const;

/** Filled in by `stat` and `readDirectory`. */
export interface FileInfo {
  name: string;
  isDirectory: boolean;
  /** Zero for a directory. */
  size: number;
}

/**
 * A mounted tree of files. Calls block, and return a count, a handle or a negative `StorageStatus`.
 *
 * A path starts at the root, with "/" between its names, and "" is the root. An empty name, "." and ".." give
 * `invalidArgument`, so no path leads out of the tree. Names may or may not be matched with regard to case.
 *
 * `rename`, `remove` and `makeDirectory` are on the medium when they return, and a file's bytes once it is synced.
 */
export interface FileSystem {
  /** Returns a handle. `flags` is a sum of `OpenFlag`s. */
  open(path: string, flags: number): number;
  /** Returns how many bytes it read, which is fewer than asked only at the end of the file. */
  read(file: number, position: number, buffer: Uint8Array): number;
  /** Writes all the bytes, and returns their count. A gap before `position` reads as zeros. */
  write(file: number, position: number, bytes: Uint8Array): number;
  size(file: number): number;
  truncate(file: number, size: number): number;
  sync(file: number): number;
  /** Closes a directory, or syncs and closes a file. The handle is released even if that fails. */
  close(handle: number): number;
  /** Replaces a file at `to` in one step: after a power cut, it is the old file or the new one. */
  rename(from: string, to: string): number;
  /** Removes a file, or a directory that is empty. */
  remove(path: string): number;
  stat(path: string, info: FileInfo): number;
  makeDirectory(path: string): number;
  /** Returns a handle. */
  openDirectory(path: string): number;
  /** Returns 1 for an entry, or 0 after the last. The order is any, and "." and ".." are left out. */
  readDirectory(directory: number, info: FileInfo): number;
}
