import { type FileInfo, OpenFlag, StorageStatus } from "@solder-os/kvstore-port";
import { checkInteger, FileSystemError } from "./error.js";
import { isWithin, join, namesOf, resolve } from "./path.js";
import { Stats } from "./stats.js";
import type { Volume } from "./volume.js";

export type OpenMode = "r" | "r+" | "w" | "w+" | "wx" | "wx+" | "a" | "a+" | "ax" | "ax+";
type Utf8 = "utf8" | "utf-8";

export interface FilesOptions {
  /** As in Mbed, where "/sd/log.txt" is a file of the volume at "sd". Any other path is ENOENT. The default is "/". */
  readonly mountPoint?: string;
}

interface Descriptor {
  readonly path: string;
  readonly appends: boolean;
  position: number;
}

const MODES: readonly string[] = ["r", "r+", "w", "w+", "wx", "wx+", "a", "a+", "ax", "ax+"];

function flagsOf(mode: OpenMode): number {
  if (!MODES.includes(mode))
    throw new FileSystemError("EINVAL", `"${mode}" is not one of ${MODES.join(" ")}`);
  let flags = mode.startsWith("r") ? OpenFlag.read : OpenFlag.write | OpenFlag.create;
  if (mode.startsWith("w")) flags |= OpenFlag.truncate;
  if (mode.includes("x")) flags |= OpenFlag.exclusive;
  return mode.endsWith("+") ? flags | OpenFlag.read | OpenFlag.write : flags;
}

function bytesOf(data: Uint8Array | string): Uint8Array {
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (data instanceof Uint8Array) return data;
  throw new FileSystemError("EINVAL", "the data must be a Uint8Array or a string");
}

function rangeOf(bytes: Uint8Array, offset: number, length: number = bytes.length - offset): Uint8Array {
  checkInteger(offset, "the offset", 0, bytes.length);
  checkInteger(length, "the length", 0, bytes.length - offset);
  return length === bytes.length ? bytes : bytes.subarray(offset, offset + length);
}

function checkEncoding(encoding: string | undefined): void {
  if (encoding === undefined || ["utf8", "utf-8"].includes(`${encoding}`.toLowerCase())) return;
  throw new FileSystemError("EINVAL", `the only encoding is "utf8", not "${encoding}"`);
}

/** The synchronous calls of `node:fs`, on a volume. They throw `FileSystemError`. Every path starts at the root. */
export class Files {
  readonly volume: Volume;
  readonly #descriptors = new Map<number, Descriptor>();
  readonly #mountPoint: string;

  constructor(volume: Volume, options: FilesOptions = {}) {
    this.volume = volume;
    this.#mountPoint = options.mountPoint == null ? "" : resolve(options.mountPoint);
  }

  openSync(path: string, flags: OpenMode = "r"): number {
    const fd = this.#check(this.volume.open(this.#resolve(path), flagsOf(flags)), path);
    this.#descriptors.set(fd, { path, appends: flags.startsWith("a"), position: 0 });
    return fd;
  }

  /** With a `position`, the descriptor's own stays where it is. */
  readSync(fd: number, buffer: Uint8Array, offset = 0, length?: number, position?: number | null): number {
    const descriptor = this.#descriptor(fd);
    const at = position ?? -1;
    const bytes = rangeOf(buffer, offset, length);
    const count = this.#check(
      this.volume.read(fd, at === -1 ? descriptor.position : at, bytes),
      descriptor.path,
    );
    if (at === -1) descriptor.position += count;
    return count;
  }

  writeSync(fd: number, text: string, position?: number | null, encoding?: Utf8): number;
  writeSync(
    fd: number,
    bytes: Uint8Array,
    offset?: number,
    length?: number,
    position?: number | null,
  ): number;
  writeSync(
    fd: number,
    data: Uint8Array | string,
    third?: number | null,
    fourth?: number | Utf8,
    fifth?: number | null,
  ): number {
    const descriptor = this.#descriptor(fd);
    const isText = typeof data === "string";
    if (typeof fourth === "string") checkEncoding(fourth);
    const length = typeof fourth === "string" ? undefined : fourth;
    const bytes = isText ? bytesOf(data) : rangeOf(bytesOf(data), third ?? 0, length);
    const given = (isText ? third : fifth) ?? -1;
    let position = given === -1 ? descriptor.position : given;
    if (descriptor.appends) position = this.volume.size(fd);
    const count = this.#check(this.volume.write(fd, position, bytes), descriptor.path);
    if (given === -1 && count > 0) descriptor.position = position + count;
    return count;
  }

  /** Moves the descriptor's position, and returns it. Node has no such call. */
  seekSync(fd: number, offset: number, from: "start" | "current" | "end" = "start"): number {
    const descriptor = this.#descriptor(fd);
    const origin = { start: 0, current: descriptor.position, end: this.fstatSync(fd).size }[from];
    checkInteger(origin + offset, "the position", 0, Number.MAX_SAFE_INTEGER);
    descriptor.position = origin + offset;
    return descriptor.position;
  }

  ftruncateSync(fd: number, size = 0): void {
    this.#check(this.volume.truncate(fd, size), this.#descriptor(fd).path);
  }

  fsyncSync(fd: number): void {
    this.#check(this.volume.sync(fd), this.#descriptor(fd).path);
  }

  fstatSync(fd: number): Stats {
    return new Stats("", false, this.#check(this.volume.size(fd), this.#descriptor(fd).path));
  }

  /** Syncs too. */
  closeSync(fd: number): void {
    const { path } = this.#descriptor(fd);
    this.#descriptors.delete(fd);
    this.#check(this.volume.close(fd), path);
  }

  readFileSync(path: string): Uint8Array;
  readFileSync(path: string, options: Utf8 | { encoding: Utf8 }): string;
  readFileSync(path: string, options?: Utf8 | { encoding: Utf8 }): Uint8Array | string {
    const encoding = typeof options === "string" ? options : options?.encoding;
    checkEncoding(encoding);
    const fd = this.openSync(path);
    try {
      const bytes = new Uint8Array(this.fstatSync(fd).size);
      this.readSync(fd, bytes);
      return encoding === undefined ? bytes : new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
    } finally {
      this.closeSync(fd);
    }
  }

  writeFileSync(
    path: string,
    data: Uint8Array | string,
    options?: Utf8 | { encoding?: Utf8; flag?: OpenMode },
  ): void {
    checkEncoding(typeof options === "string" ? options : options?.encoding);
    const bytes = bytesOf(data);
    const fd = this.openSync(path, typeof options === "string" ? "w" : (options?.flag ?? "w"));
    try {
      this.writeSync(fd, bytes);
    } finally {
      this.closeSync(fd);
    }
  }

  appendFileSync(path: string, data: Uint8Array | string, options?: Utf8 | { encoding?: Utf8 }): void {
    checkEncoding(typeof options === "string" ? options : options?.encoding);
    this.writeFileSync(path, data, { flag: "a" });
  }

  truncateSync(path: string, size = 0): void {
    const fd = this.openSync(path, "r+");
    try {
      this.ftruncateSync(fd, size);
    } finally {
      this.closeSync(fd);
    }
  }

  statSync(path: string): Stats {
    const stats = this.#find(path);
    if (stats === undefined) throw this.#failure(path);
    return stats;
  }

  /** Unlike Node's, it throws if the device fails or the volume is damaged. */
  existsSync(path: string): boolean {
    return path !== "" && this.#find(path) !== undefined;
  }

  readdirSync(path: string): string[];
  readdirSync(path: string, options: { withFileTypes: true }): Stats[];
  readdirSync(path: string, options?: { withFileTypes: true }): string[] | Stats[] {
    const directory = this.#check(this.volume.openDirectory(this.#resolve(path)), path);
    const info: FileInfo = { name: "", isDirectory: false, size: 0 };
    const entries: Stats[] = [];
    try {
      while (this.#check(this.volume.readDirectory(directory, info), path) > 0) {
        entries.push(new Stats(info.name, info.isDirectory, info.size));
      }
    } finally {
      this.volume.close(directory);
    }
    entries.sort((a, b) => (a.name < b.name ? -1 : 1));
    return options?.withFileTypes ? entries : entries.map((entry) => entry.name);
  }

  mkdirSync(path: string, options: { recursive?: boolean } = {}): void {
    if (!options.recursive) {
      this.#check(this.volume.makeDirectory(this.#resolve(path)), path);
      return;
    }
    let reached = "";
    for (const name of namesOf(this.#resolve(path))) {
      reached = join(reached, name);
      if (!this.existsSync(join(this.#mountPoint, reached)))
        this.#check(this.volume.makeDirectory(reached), path);
    }
    if (!this.statSync(path).isDirectory()) throw new FileSystemError("EEXIST", undefined, path);
  }

  renameSync(from: string, to: string): void {
    this.#check(this.volume.rename(this.#resolve(from), this.#resolve(to)), `${from}' -> '${to}`);
  }

  unlinkSync(path: string): void {
    if (this.statSync(path).isDirectory()) throw new FileSystemError("EISDIR", undefined, path);
    this.#check(this.volume.remove(this.#resolve(path)), path);
  }

  rmdirSync(path: string): void {
    if (this.statSync(path).isFile()) throw new FileSystemError("ENOTDIR", undefined, path);
    this.#check(this.volume.remove(this.#resolve(path)), path);
  }

  /** The root is emptied, and stays. */
  rmSync(path: string, options: { recursive?: boolean; force?: boolean } = {}): void {
    if (options.force && !this.existsSync(path)) return;
    if (options.recursive && this.statSync(path).isDirectory()) {
      for (const name of this.readdirSync(path)) this.rmSync(join(resolve(path), name), options);
      if (this.#resolve(path) !== "") this.rmdirSync(path);
    } else {
      this.unlinkSync(path);
    }
  }

  /** The size of a block, how many there are, and how many are free. */
  statfsSync(): { bsize: number; blocks: number; bfree: number; bavail: number } {
    const { blockSize, blockCount, freeBlocks } = this.volume.usage();
    return { bsize: blockSize, blocks: blockCount, bfree: freeBlocks, bavail: freeBlocks };
  }

  /** Closes every file, and unmounts the volume. */
  close(): void {
    this.#descriptors.clear();
    this.volume.unmount();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #find(path: string): Stats | undefined {
    if (!this.#isMounted(path)) return undefined;
    const info: FileInfo = { name: "", isDirectory: false, size: 0 };
    const status = this.volume.stat(this.#resolve(path), info);
    if (status === StorageStatus.notFound || status === StorageStatus.notDirectory) return undefined;
    this.#check(status, path);
    return new Stats(info.name, info.isDirectory, info.size);
  }

  #descriptor(fd: number): Descriptor {
    const descriptor = this.#descriptors.get(fd);
    if (descriptor === undefined) throw new FileSystemError("EBADF", `${fd} is not an open file`);
    return descriptor;
  }

  #check(status: number, path: string): number {
    if (status < 0) throw this.#failure(path);
    return status;
  }

  #failure(path: string): FileSystemError {
    const cause = this.volume.lastError;
    return new FileSystemError(cause?.code ?? "EIO", cause?.reason, path);
  }

  #isMounted(path: string): boolean {
    return this.#mountPoint === "" || isWithin(resolve(path), this.#mountPoint);
  }

  #resolve(path: string): string {
    const resolved = resolve(path);
    if (this.#mountPoint === "") return resolved;
    if (isWithin(resolved, this.#mountPoint)) return resolved.slice(this.#mountPoint.length + 1);
    throw new FileSystemError("ENOENT", `only /${this.#mountPoint} is mounted`, path);
  }
}
