import {
  type FileSystem,
  type KeyInfo,
  type KVStore,
  KVStoreError,
  OpenFlag,
  type SetOptions,
  type ValueRange,
  type ValueWriter,
} from "@solder-os/kvstore-port";
import { encodeFlags, Flag, keyInfo } from "../flags.js";
import { encodeKey, quoteKey } from "../keys.js";
import { SizedWriter } from "../sized-writer.js";
import { checkBytes, checkCount, encodeValue, rangeLength } from "../values.js";
import { checkStatus } from "./file-errors.js";
import { Folder } from "./folder.js";
import { corruptFile, encodeHeader, readHeader, type StoredValue } from "./value-file.js";

export interface FileSystemStoreOptions {
  /** The store's own folder, in which every file counts as a key. The default is "kvstore". */
  readonly folderPath?: string;
}

/** Mbed's store of one file for each key. A value is written to a draft, synced, and renamed into place. */
export class FileSystemStore implements KVStore {
  readonly #files: FileSystem;
  /** Undefined once closed. */
  #folder: Folder | undefined;
  #writer: ValueWriter | undefined;

  /** Nothing else may change the folder until the store is closed. */
  constructor(files: FileSystem, options: FileSystemStoreOptions = {}) {
    this.#files = files;
    this.#folder = new Folder(files, options.folderPath ?? "kvstore");
  }

  set(key: string, value: Uint8Array | string, options?: SetOptions): void {
    const bytes = encodeValue(value);
    const writer = this.writer(key, bytes.length, options);
    writer.write(bytes);
    writer.commit();
  }

  writer(key: string, size: number, options?: SetOptions): ValueWriter {
    const folder = this.#changeableFolder();
    checkCount(size, "the size");
    this.#checkReplaceable(key);
    const files = this.#files;
    const flags = OpenFlag.write | OpenFlag.create | OpenFlag.truncate;
    const draft = checkStatus(files.open(folder.draftPath, flags), "WRITE_FAILED", key);
    let position = 0;
    let state: "open" | "closed" | "committed" = "open";
    const sink = {
      write: (bytes: Uint8Array) => {
        position += checkStatus(files.write(draft, position, bytes), "WRITE_FAILED", key);
      },
      commit: () => {
        state = "closed";
        // Closing syncs. Without that, a power cut could leave the new name on a torn value.
        checkStatus(files.close(draft), "WRITE_FAILED", key);
        folder.commitDraft(key);
        state = "committed";
      },
      release: () => {
        this.#writer = undefined;
        if (state === "open") files.close(draft);
        if (state !== "committed") folder.discardDraft();
      },
    };
    const header = encodeHeader(encodeFlags(options));
    const writer = new SizedWriter(sink, header.length + size);
    this.#writer = writer;
    writer.write(header);
    return writer;
  }

  get(key: string, range?: ValueRange): Uint8Array | undefined {
    const offset = range?.offset ?? 0;
    checkCount(offset, "the offset");
    checkCount(range?.length ?? 0, "the length");
    return this.#withValue(key, (file, value) => {
      const bytes = new Uint8Array(rangeLength(key, value.size, offset, range?.length ?? value.size));
      this.#fill(key, file, value.offset + offset, bytes);
      return bytes;
    });
  }

  getInto(key: string, buffer: Uint8Array, offset = 0): number {
    checkBytes(buffer, "the buffer");
    checkCount(offset, "the offset");
    const count = this.#withValue(key, (file, value) => {
      const length = rangeLength(key, value.size, offset, buffer.length);
      this.#fill(key, file, value.offset + offset, buffer.subarray(0, length));
      return length;
    });
    if (count === undefined) throw new KVStoreError("ITEM_NOT_FOUND", `there is no key ${quoteKey(key)}`);
    return count;
  }

  info(key: string): KeyInfo | undefined {
    return this.#withValue(key, (_, value) => keyInfo(value.size, value.flags));
  }

  remove(key: string): boolean {
    const folder = this.#changeableFolder();
    this.#checkReplaceable(key);
    if (folder.find(key) === undefined) return false;
    folder.remove(key);
    return true;
  }

  keys(prefix = ""): IterableIterator<string> {
    return this.#stillThere(this.#openFolder().keys(), prefix);
  }

  /** Removes the keys one by one, so a power cut may leave some. */
  reset(): void {
    const folder = this.#changeableFolder();
    for (const key of folder.keys()) folder.remove(key);
  }

  /** Leaves the file system mounted. */
  close(): void {
    this.#writer?.close();
    this.#folder = undefined;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  *#stillThere(keys: string[], prefix: string): IterableIterator<string> {
    for (const key of keys) {
      if (key.startsWith(prefix) && this.#openFolder().find(key) !== undefined) yield key;
    }
  }

  #openFolder(): Folder {
    if (this.#folder === undefined) throw new KVStoreError("NOT_READY", "the store is closed");
    return this.#folder;
  }

  #changeableFolder(): Folder {
    if (this.#writer !== undefined) throw new KVStoreError("NOT_READY", "a writer is still open");
    return this.#openFolder();
  }

  /** A file with no valid header may be replaced or removed, as in Mbed. */
  #checkReplaceable(key: string): void {
    const flags = this.#withFile(key, (file) => readHeader(this.#files, file, key)?.flags) ?? 0;
    if (flags & Flag.writeOnce) throw new KVStoreError("WRITE_PROTECTED", `${quoteKey(key)} is write-once`);
  }

  #fill(key: string, file: number, position: number, buffer: Uint8Array): void {
    const count = checkStatus(this.#files.read(file, position, buffer), "READ_FAILED", key);
    if (count < buffer.length) throw corruptFile(key);
  }

  #withValue<Result>(key: string, use: (file: number, value: StoredValue) => Result): Result | undefined {
    return this.#withFile(key, (file) => {
      const value = readHeader(this.#files, file, key);
      if (value === undefined) throw corruptFile(key);
      return use(file, value);
    });
  }

  #withFile<Result>(key: string, use: (file: number) => Result): Result | undefined {
    const folder = this.#openFolder();
    encodeKey(key);
    const path = folder.find(key);
    if (path === undefined) return undefined;
    const file = checkStatus(this.#files.open(path, OpenFlag.read), "READ_FAILED", key);
    try {
      return use(file);
    } finally {
      this.#files.close(file);
    }
  }
}
