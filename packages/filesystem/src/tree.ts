// What a format gives to `Volume`, which has checked each call's arguments, and turns errors into status codes.

import type { FileInfo } from "@solder-os/kvstore-port";

export interface Found extends FileInfo {
  /** As the volume spells it, so that one file has one path. */
  path: string;
}

export interface Usage {
  /** The unit of allocation: littlefs's block, or FAT's cluster. */
  readonly blockSize: number;
  readonly blockCount: number;
  readonly freeBlocks: number;
}

/** All the handles of a file share one of these. */
export interface OpenFile {
  /** Undefined once the file has been removed or replaced. */
  path: string | undefined;
  readonly size: number;
  /** The range is within the file. */
  read(position: number, buffer: Uint8Array, count: number): void;
  write(position: number, bytes: Uint8Array): void;
  truncate(size: number): void;
  sync(): void;
  /** Follows a change that failed. Returns whether the file went back to its last sync. */
  recover(): boolean;
  release(): void;
}

export interface Listing {
  /** `path` is where the directory is now. */
  next(path: string, info: FileInfo): boolean;
}

export interface Tree {
  readonly format: "littlefs" | "fat";
  /** Such as "littlefs 2.1" or "FAT16". */
  readonly description: string;
  readonly maxFileSize: number;
  /** Undefined if only the last name is missing. The path is not the root's. */
  find(path: string): Found | undefined;
  create(path: string, isDirectory: boolean): void;
  /** A directory is empty. A file that `isOpen` keeps its bytes until it is released. */
  remove(path: string, isOpen: boolean): void;
  /** What is at `to`, if anything, is of the same kind, and is removed as by `remove`. */
  move(from: string, to: string, targetIsOpen: boolean): void;
  open(path: string): OpenFile;
  list(path: string): Listing;
  usage(): Usage;
  check(): string[];
}
