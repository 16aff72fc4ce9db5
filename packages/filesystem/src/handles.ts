import { FileSystemError } from "./error.js";
import { isWithin } from "./path.js";
import type { Listing, OpenFile } from "./tree.js";

export interface FileHandle {
  readonly file: OpenFile;
  readonly flags: number;
  /** Set once a failure has undone changes that this handle may have made. */
  failure: FileSystemError | undefined;
}

export interface DirectoryHandle {
  readonly listing: Listing;
  /** Undefined once the directory has been removed. */
  path: string | undefined;
}

/** The open files and directories of a volume, which follow renames. A number is never used twice. */
export class Handles {
  readonly files = new Map<number, FileHandle>();
  readonly directories = new Map<number, DirectoryHandle>();
  #next = 3;

  addFile(file: OpenFile, flags: number): number {
    this.files.set(this.#next, { file, flags, failure: undefined });
    return this.#next++;
  }

  addDirectory(listing: Listing, path: string): number {
    this.directories.set(this.#next, { listing, path });
    return this.#next++;
  }

  /** `access` is the flags that it must have been opened with. */
  file(number: number, access: number): FileHandle {
    const handle = this.files.get(number);
    if (handle === undefined || (handle.flags & access) !== access) throw new FileSystemError("EBADF");
    return handle;
  }

  fileAt(path: string): OpenFile | undefined {
    for (const { file } of this.files.values()) if (file.path === path) return file;
    return undefined;
  }

  isOpen(file: OpenFile): boolean {
    for (const handle of this.files.values()) if (handle.file === file) return true;
    return false;
  }

  fail(file: OpenFile, failure: FileSystemError): void {
    for (const handle of this.files.values()) if (handle.file === file) handle.failure = failure;
  }

  removed(path: string): void {
    for (const { file } of this.files.values()) if (file.path === path) file.path = undefined;
    for (const handle of this.directories.values()) if (handle.path === path) handle.path = undefined;
  }

  moved(from: string, to: string): void {
    const follow = (path: string | undefined): string | undefined =>
      path !== undefined && isWithin(path, from) ? to + path.slice(from.length) : path;
    for (const { file } of this.files.values()) file.path = follow(file.path);
    for (const handle of this.directories.values()) handle.path = follow(handle.path);
  }
}
