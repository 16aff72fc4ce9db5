import { type FileInfo, type FileSystem, OpenFlag, StorageStatus } from "@solder-os/kvstore-port";
import { checkInteger, damaged, FileSystemError } from "./error.js";
import { type FileHandle, Handles } from "./handles.js";
import { checkPath, isName, isWithin, join, lastName, parentOf } from "./path.js";
import type { Found, OpenFile, Tree, Usage } from "./tree.js";

export interface MountOptions {
  /** Every change is EROFS, and nothing is written. */
  readonly readOnly?: boolean;
}

/** A mounted volume of either format. The calls of the port return status codes, and the others throw. */
export interface Volume extends FileSystem {
  readonly format: "littlefs" | "fat";
  /** Such as "littlefs 2.1" or "FAT16". */
  readonly description: string;
  /** The cause of the latest negative status. */
  readonly lastError: FileSystemError | undefined;
  usage(): Usage;
  /** Follows every structure of the volume, and describes what is wrong. It writes nothing. */
  check(): string[];
  /** Closes every handle. From now on every call is EBADF. */
  unmount(): void;
  [Symbol.dispose](): void;
}

const CHANGING = OpenFlag.write | OpenFlag.create | OpenFlag.truncate;

/** The rules that the formats share. */
export class MountedVolume implements Volume {
  readonly format: "littlefs" | "fat";
  readonly description: string;
  lastError: FileSystemError | undefined;
  /** Undefined once unmounted, which frees its buffers. */
  #mounted: Tree | undefined;
  readonly #readOnly: boolean;
  readonly #handles = new Handles();

  constructor(tree: Tree, options: MountOptions) {
    this.format = tree.format;
    this.description = tree.description;
    this.#mounted = tree;
    this.#readOnly = options.readOnly === true;
  }

  open(path: string, flags: number): number {
    return this.#attempt(() => {
      if ((flags & (OpenFlag.read | OpenFlag.write)) === 0) throw new FileSystemError("EINVAL");
      let found = this.#find(path);
      if (flags & CHANGING) this.#requireWritable();
      if (flags & OpenFlag.create) {
        if (found !== undefined && flags & OpenFlag.exclusive) throw new FileSystemError("EEXIST");
        if (found === undefined) this.#tree.create(path, false);
      }
      found ??= this.#require(path);
      if (found.isDirectory) throw new FileSystemError("EISDIR");
      const file = this.#handles.fileAt(found.path) ?? this.#tree.open(found.path);
      if (flags & OpenFlag.truncate && flags & OpenFlag.write) file.truncate(0);
      return this.#handles.addFile(file, flags);
    });
  }

  read(handle: number, position: number, buffer: Uint8Array): number {
    try {
      const { file } = this.#handles.file(handle, OpenFlag.read);
      checkInteger(position, "the position", 0, Number.MAX_SAFE_INTEGER);
      const count = Math.max(0, Math.min(buffer.length, file.size - position));
      if (count > 0) file.read(position, buffer, count);
      return count;
    } catch (error) {
      return this.#statusOf(error);
    }
  }

  write(handle: number, position: number, bytes: Uint8Array): number {
    let changing: OpenFile | undefined;
    try {
      changing = this.#fileToChange(handle, position);
      this.#requireSize(position + bytes.length);
      if (bytes.length > 0) changing.write(position, bytes);
      return bytes.length;
    } catch (error) {
      return this.#statusOf(error, changing);
    }
  }

  size(handle: number): number {
    return this.#handles.files.get(handle)?.file.size ?? this.#statusOf(new FileSystemError("EBADF"));
  }

  truncate(handle: number, size: number): number {
    let changing: OpenFile | undefined;
    try {
      changing = this.#fileToChange(handle, size);
      this.#requireSize(size);
      changing.truncate(size);
      return StorageStatus.ok;
    } catch (error) {
      return this.#statusOf(error, changing);
    }
  }

  sync(handle: number): number {
    let changing: OpenFile | undefined;
    try {
      const { file, failure } = this.#handles.file(handle, 0);
      if (failure !== undefined) throw failure;
      changing = file;
      file.sync();
      return StorageStatus.ok;
    } catch (error) {
      return this.#statusOf(error, changing);
    }
  }

  close(handle: number): number {
    if (this.#handles.directories.delete(handle)) return StorageStatus.ok;
    return this.#attempt(() => {
      const { file, flags, failure } = this.#handles.file(handle, 0);
      const status = flags & OpenFlag.write && failure === undefined ? this.sync(handle) : StorageStatus.ok;
      this.#handles.files.delete(handle);
      if (!this.#handles.isOpen(file)) file.release();
      return status;
    });
  }

  rename(from: string, to: string): number {
    return this.#attempt(() => {
      checkPath(to);
      const source = this.#require(from);
      const target = this.#find(to);
      this.#requireWritable();
      if (from === "" || to === "") throw new FileSystemError("EINVAL", "the root cannot be renamed");
      const parent = this.#require(parentOf(to)).path;
      if (isWithin(parent, source.path))
        throw new FileSystemError("EINVAL", "a directory cannot hold itself");
      const replaced = target?.path === source.path ? undefined : target;
      const path = replaced?.path ?? join(parent, lastName(to));
      if (path === source.path) return StorageStatus.ok;
      if (replaced !== undefined) {
        if (source.isDirectory && !replaced.isDirectory) throw new FileSystemError("ENOTDIR");
        if (!source.isDirectory && replaced.isDirectory) throw new FileSystemError("EISDIR");
        this.#requireRemovable(replaced);
      }
      this.#tree.move(source.path, path, this.#handles.fileAt(path) !== undefined);
      this.#handles.removed(path);
      this.#handles.moved(source.path, path);
      return StorageStatus.ok;
    });
  }

  remove(path: string): number {
    return this.#attempt(() => {
      const found = this.#require(path);
      this.#requireWritable();
      if (path === "") throw new FileSystemError("EINVAL", "the root cannot be removed");
      this.#requireRemovable(found);
      this.#tree.remove(found.path, this.#handles.fileAt(found.path) !== undefined);
      this.#handles.removed(found.path);
      return StorageStatus.ok;
    });
  }

  stat(path: string, info: FileInfo): number {
    return this.#attempt(() => {
      const found = this.#require(path);
      info.name = found.name;
      info.isDirectory = found.isDirectory;
      info.size = this.#handles.fileAt(found.path)?.size ?? found.size;
      return StorageStatus.ok;
    });
  }

  makeDirectory(path: string): number {
    return this.#attempt(() => {
      if (this.#find(path) !== undefined) throw new FileSystemError("EEXIST");
      this.#requireWritable();
      this.#tree.create(path, true);
      return StorageStatus.ok;
    });
  }

  openDirectory(path: string): number {
    return this.#attempt(() => {
      const found = this.#require(path);
      if (!found.isDirectory) throw new FileSystemError("ENOTDIR");
      return this.#handles.addDirectory(this.#tree.list(found.path), found.path);
    });
  }

  readDirectory(directory: number, info: FileInfo): number {
    return this.#attempt(() => {
      const handle = this.#handles.directories.get(directory);
      if (handle === undefined) throw new FileSystemError("EBADF");
      if (handle.path === undefined || !handle.listing.next(handle.path, info)) return 0;
      if (!isName(info.name)) throw damaged(`an entry has the impossible name "${info.name}"`);
      info.size = this.#handles.fileAt(join(handle.path, info.name))?.size ?? info.size;
      return 1;
    });
  }

  usage(): Usage {
    return this.#tree.usage();
  }

  check(): string[] {
    return this.#tree.check();
  }

  unmount(): void {
    let failure: FileSystemError | undefined;
    for (const handle of this.#handles.files.keys()) if (this.close(handle) < 0) failure ??= this.lastError;
    this.#handles.directories.clear();
    this.#mounted = undefined;
    if (failure !== undefined) throw failure;
  }

  [Symbol.dispose](): void {
    this.unmount();
  }

  #attempt(call: () => number): number {
    try {
      return call();
    } catch (error) {
      return this.#statusOf(error);
    }
  }

  #statusOf(error: unknown, changing?: OpenFile): number {
    if (!(error instanceof FileSystemError)) throw error;
    this.lastError = error;
    if (changing?.recover()) this.#handles.fail(changing, error);
    return error.errno;
  }

  #fileToChange(number: number, position: number): OpenFile {
    const handle: FileHandle = this.#handles.file(number, OpenFlag.write);
    if (handle.failure !== undefined) throw handle.failure;
    checkInteger(position, "a position or a size", 0, Number.MAX_SAFE_INTEGER);
    return handle.file;
  }

  #requireSize(size: number): void {
    const most = this.#tree.maxFileSize;
    if (size > most) throw new FileSystemError("ENOSPC", `a file holds at most ${most} bytes`);
  }

  #find(path: string): Found | undefined {
    const tree = this.#tree;
    checkPath(path);
    return path === "" ? { name: "", isDirectory: true, size: 0, path } : tree.find(path);
  }

  #require(path: string): Found {
    const found = this.#find(path);
    if (found === undefined) throw new FileSystemError("ENOENT");
    return found;
  }

  #requireRemovable({ path, isDirectory }: Found): void {
    if (isDirectory && this.#tree.list(path).next(path, { name: "", isDirectory: false, size: 0 })) {
      throw new FileSystemError("ENOTEMPTY");
    }
  }

  #requireWritable(): void {
    if (this.#readOnly) throw new FileSystemError("EROFS");
  }

  get #tree(): Tree {
    if (this.#mounted === undefined) throw new FileSystemError("EBADF", "the volume has been unmounted");
    return this.#mounted;
  }
}
