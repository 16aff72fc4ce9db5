import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { type FileInfo, type FileSystem, OpenFlag, StorageStatus } from "@solder-os/kvstore-port";
import { attempt, Refusal } from "./file-status.js";
import { isInTree, makeFolder, resolveInside, syncDirectory } from "./folder.js";

interface OpenFile {
  readonly descriptor: number;
  readonly flags: number;
}

interface OpenDirectory {
  readonly path: string;
  readonly unread: string[];
}

const ACCESS = OpenFlag.read | OpenFlag.write;

function hostFlags(flags: number): number {
  const { O_RDONLY, O_RDWR, O_CREAT, O_EXCL, O_TRUNC, O_NOFOLLOW } = fs.constants;
  let host = O_NOFOLLOW | (flags & (OpenFlag.write | OpenFlag.truncate) ? O_RDWR : O_RDONLY);
  if (flags & OpenFlag.create) host |= flags & OpenFlag.exclusive ? O_CREAT | O_EXCL : O_CREAT;
  return flags & OpenFlag.truncate ? host | O_TRUNC : host;
}

function checkPosition(position: number): void {
  if (!Number.isSafeInteger(position) || position < 0) throw new Refusal(StorageStatus.invalidArgument);
}

function describe(info: FileInfo, name: string, stats: fs.Stats): void {
  info.name = name;
  info.isDirectory = stats.isDirectory();
  info.size = info.isDirectory ? 0 : stats.size;
}

/**
 * A folder of this computer as a file system. It holds only files and directories: a symbolic link, a pipe or a
 * device is not listed, and a path to or through one is `denied`.
 */
export class FolderFileSystem implements FileSystem {
  readonly #root: string;
  readonly #files = new Map<number, OpenFile>();
  readonly #directories = new Map<number, OpenDirectory>();
  #nextHandle = 0;

  /** Makes the folder if it is missing. Throws Node's error if that fails. */
  constructor(folder: string) {
    this.#root = makeFolder(folder);
  }

  open(path: string, flags: number): number {
    return attempt(() => {
      if ((flags & ACCESS) === 0) return StorageStatus.invalidArgument;
      const place = resolveInside(this.#root, path);
      if (fs.lstatSync(place, { throwIfNoEntry: false })?.isDirectory()) return StorageStatus.isDirectory;
      const descriptor = fs.openSync(place, hostFlags(flags));
      try {
        // Syncing a file does not sync its name.
        if (flags & OpenFlag.create) syncDirectory(dirname(place));
      } catch (error) {
        fs.closeSync(descriptor);
        throw error;
      }
      this.#files.set(this.#nextHandle, { descriptor, flags });
      return this.#nextHandle++;
    });
  }

  read(file: number, position: number, buffer: Uint8Array): number {
    return this.#withFile(file, OpenFlag.read, (descriptor) => {
      checkPosition(position);
      let done = 0;
      while (done < buffer.length) {
        const count = fs.readSync(descriptor, buffer, done, buffer.length - done, position + done);
        if (count === 0) break;
        done += count;
      }
      return done;
    });
  }

  write(file: number, position: number, bytes: Uint8Array): number {
    return this.#withFile(file, OpenFlag.write, (descriptor) => {
      checkPosition(position);
      let done = 0;
      while (done < bytes.length) {
        done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
      }
      return done;
    });
  }

  size(file: number): number {
    return this.#withFile(file, ACCESS, (descriptor) => fs.fstatSync(descriptor).size);
  }

  truncate(file: number, size: number): number {
    return this.#withFile(file, OpenFlag.write, (descriptor) => {
      checkPosition(size);
      fs.ftruncateSync(descriptor, size);
      return StorageStatus.ok;
    });
  }

  sync(file: number): number {
    return this.#withFile(file, ACCESS, (descriptor, flags) => {
      if (flags & (OpenFlag.write | OpenFlag.truncate)) fs.fsyncSync(descriptor);
      return StorageStatus.ok;
    });
  }

  close(handle: number): number {
    if (this.#directories.delete(handle)) return StorageStatus.ok;
    const synced = this.sync(handle);
    return this.#withFile(handle, ACCESS, (descriptor) => {
      this.#files.delete(handle);
      fs.closeSync(descriptor);
      return synced;
    });
  }

  rename(from: string, to: string): number {
    return attempt(() => {
      if (from === "" || to === "") return StorageStatus.invalidArgument;
      const source = resolveInside(this.#root, from);
      const target = resolveInside(this.#root, to);
      fs.renameSync(source, target);
      syncDirectory(dirname(target));
      if (dirname(source) !== dirname(target)) syncDirectory(dirname(source));
      return StorageStatus.ok;
    });
  }

  remove(path: string): number {
    return attempt(() => {
      if (path === "") return StorageStatus.invalidArgument;
      const place = resolveInside(this.#root, path);
      if (fs.lstatSync(place).isDirectory()) fs.rmdirSync(place);
      else fs.unlinkSync(place);
      syncDirectory(dirname(place));
      return StorageStatus.ok;
    });
  }

  stat(path: string, info: FileInfo): number {
    return attempt(() => {
      describe(info, path.slice(path.lastIndexOf("/") + 1), fs.lstatSync(resolveInside(this.#root, path)));
      return StorageStatus.ok;
    });
  }

  makeDirectory(path: string): number {
    return attempt(() => {
      const place = resolveInside(this.#root, path);
      fs.mkdirSync(place);
      syncDirectory(dirname(place));
      return StorageStatus.ok;
    });
  }

  openDirectory(path: string): number {
    return attempt(() => {
      const place = resolveInside(this.#root, path);
      this.#directories.set(this.#nextHandle, { path: place, unread: fs.readdirSync(place) });
      return this.#nextHandle++;
    });
  }

  readDirectory(directory: number, info: FileInfo): number {
    return attempt(() => {
      const open = this.#directories.get(directory);
      if (open === undefined) return StorageStatus.closed;
      for (let name = open.unread.pop(); name !== undefined; name = open.unread.pop()) {
        const stats = fs.lstatSync(join(open.path, name), { throwIfNoEntry: false });
        if (stats === undefined || !isInTree(stats)) continue;
        describe(info, name, stats);
        return 1;
      }
      return 0;
    });
  }

  #withFile(handle: number, access: number, action: (descriptor: number, flags: number) => number): number {
    const file = this.#files.get(handle);
    if (file === undefined || (file.flags & access) === 0) return StorageStatus.closed;
    return attempt(() => action(file.descriptor, file.flags));
  }
}
