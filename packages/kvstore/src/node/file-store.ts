import { fileURLToPath } from "node:url";
import {
  type KeyInfo,
  type KVStore,
  KVStoreError,
  type SetOptions,
  type ValueRange,
  type ValueWriter,
} from "@solder-os/kvstore-port";
import { quoteKey } from "../keys.js";
import { SizedWriter } from "../sized-writer.js";
import { checkCount, encodeValue } from "../values.js";
import { type FileStoreOptions, StoreFile } from "./store-file.js";

/** A store in one file, which grows as needed. A change that has returned is on the disk. */
export class FileStore implements KVStore {
  readonly #file: StoreFile;
  #hasWriter = false;

  constructor(path: string, options: FileStoreOptions) {
    this.#file = new StoreFile(path, options);
  }

  /** Writes nothing if the key already has this value and these options. */
  set(key: string, value: Uint8Array | string, options?: SetOptions): void {
    const bytes = encodeValue(value);
    this.#makeRoom(key, bytes.length);
    this.#file.store.set(key, bytes, options);
  }

  setJson(key: string, value: unknown, options?: SetOptions): void {
    const json = JSON.stringify(value);
    if (json === undefined) throw new KVStoreError("INVALID_ARGUMENT", `JSON cannot hold ${typeof value}`);
    this.set(key, json, options);
  }

  writer(key: string, size: number, options?: SetOptions): ValueWriter {
    checkCount(size, "the size");
    this.#makeRoom(key, size);
    const writer = this.#file.store.writer(key, size, options);
    this.#hasWriter = true;
    const sink = {
      write: (bytes: Uint8Array) => writer.write(bytes),
      commit: () => writer.commit(),
      release: () => {
        this.#hasWriter = false;
        writer.close();
      },
    };
    return new SizedWriter(sink, size);
  }

  get(key: string, range?: ValueRange): Uint8Array | undefined {
    return this.#file.store.get(key, range);
  }

  /** A value that is not UTF-8 is INVALID_DATA_DETECTED. */
  getText(key: string): string | undefined {
    const bytes = this.get(key);
    try {
      return bytes && new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      throw new KVStoreError("INVALID_DATA_DETECTED", `the value of ${quoteKey(key)} is not text`);
    }
  }

  /** A value that is not JSON is INVALID_DATA_DETECTED. Nothing checks that it has the type `Value`. */
  getJson<Value = unknown>(key: string): Value | undefined {
    const text = this.getText(key);
    try {
      return text === undefined ? undefined : JSON.parse(text);
    } catch {
      throw new KVStoreError("INVALID_DATA_DETECTED", `the value of ${quoteKey(key)} is not JSON`);
    }
  }

  getInto(key: string, buffer: Uint8Array, offset?: number): number {
    return this.#file.store.getInto(key, buffer, offset);
  }

  has(key: string): boolean {
    return this.info(key) !== undefined;
  }

  info(key: string): KeyInfo | undefined {
    return this.#file.store.info(key);
  }

  remove(key: string): boolean {
    return this.#file.store.remove(key);
  }

  /** The keys as they are now, sorted. */
  keys(prefix?: string): IterableIterator<string> {
    return [...this.#file.store.keys(prefix)].sort().values();
  }

  reset(): void {
    this.#file.store.reset();
  }

  /** For a store that was opened with `salvage`: gives up the damaged records, and allows changes again. */
  repair(): void {
    this.#file.store.repair();
  }

  /** Lets another process open the file. Nothing is lost if the program ends without it. */
  close(): void {
    this.#file.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #makeRoom(key: string, valueSize: number): void {
    if (!this.#hasWriter) this.#file.makeRoom(key, valueSize);
  }
}

/** Opens the store in a file, and makes the file and its folder if need be. One that is in use is NOT_READY. */
export function openStore(path: string | URL, options: FileStoreOptions = {}): FileStore {
  if (path instanceof URL) return new FileStore(fileURLToPath(path), options);
  if (typeof path === "string" && path !== "") return new FileStore(path, options);
  throw new KVStoreError("INVALID_ARGUMENT", "openStore needs the path of a file");
}
