import { type FileInfo, type FileSystem, KVStoreError, StorageStatus } from "@solder-os/kvstore-port";
import { encodeKey, quoteKey } from "../keys.js";
import { checkStatus } from "./file-errors.js";
import { DRAFT_NAME, decodeName, encodedName, isPlainName } from "./file-names.js";

function isKey(text: string): boolean {
  try {
    encodeKey(text);
    return true;
  } catch {
    return false;
  }
}

/**
 * Finds the file of each key. It goes by the folder's listing, since a file system that ignores case would open
 * another key's file for one that is missing.
 */
export class Folder {
  readonly #files: FileSystem;
  readonly #path: string;
  readonly #info: FileInfo = { name: "", isDirectory: false, size: 0 };
  /** Undefined until it is read, and after a change that may or may not have been made. */
  #names: Set<string> | undefined;

  /** Makes the folder if it is missing, and removes a draft that a power cut left. */
  constructor(files: FileSystem, path: string) {
    const parts = path.split("/").filter((part) => part !== "");
    if (parts.length === 0 || parts.includes(".") || parts.includes("..")) {
      throw new KVStoreError(
        "INVALID_ARGUMENT",
        `${quoteKey(path)} is not the path of a folder below the root`,
      );
    }
    this.#files = files;
    this.#path = parts.join("/");
    for (let depth = 1; depth <= parts.length; depth++) this.#make(parts.slice(0, depth).join("/"));
    this.discardDraft();
    this.#listing();
  }

  get draftPath(): string {
    return this.#pathOf(DRAFT_NAME);
  }

  find(key: string): string | undefined {
    const name = this.#nameOf(key);
    return name === undefined ? undefined : this.#pathOf(name);
  }

  keys(): string[] {
    const keys: string[] = [];
    for (const name of this.#listing()) {
      const key = decodeName(name);
      if (isKey(key) && this.#nameOf(key) === name) keys.push(key);
    }
    return keys;
  }

  /** Makes the draft the key's file, in one step. */
  commitDraft(key: string): void {
    const name = this.#nameOf(key) ?? this.#newName(key);
    this.#change(this.#files.rename(this.draftPath, this.#pathOf(name)), key).add(name);
  }

  /** If this fails, the draft only takes up room until the next one overwrites it. */
  discardDraft(): void {
    this.#files.remove(this.draftPath);
  }

  remove(key: string): void {
    // The hidden file goes first, so that a power cut cannot bring it to light.
    for (const name of [encodedName(key), key]) {
      if (this.#listing().has(name)) this.#change(this.#files.remove(this.#pathOf(name)), key).delete(name);
    }
  }

  #pathOf(name: string): string {
    return `${this.#path}/${name}`;
  }

  /** A key has both names only if Mbed has set it since we did, so the plain one is the newer. */
  #nameOf(key: string): string | undefined {
    const names = this.#listing();
    if (names.has(key)) return key;
    const encoded = encodedName(key);
    return names.has(encoded) ? encoded : undefined;
  }

  /** The file system itself says whether it takes the key for a name that is in use. */
  #newName(key: string): string {
    if (isPlainName(key)) {
      const status = this.#files.stat(this.#pathOf(key), this.#info);
      if (status === StorageStatus.notFound) return key;
      if (status !== StorageStatus.denied) checkStatus(status, "READ_FAILED", key);
    }
    return encodedName(key);
  }

  #change(status: number, key: string): Set<string> {
    if (status < 0) this.#names = undefined;
    checkStatus(status, "WRITE_FAILED", key);
    return this.#listing();
  }

  #make(path: string): void {
    const status = this.#files.stat(path, this.#info);
    if (status === StorageStatus.notFound) checkStatus(this.#files.makeDirectory(path), "WRITE_FAILED", path);
    else checkStatus(status, "READ_FAILED", path);
  }

  #listing(): Set<string> {
    if (this.#names !== undefined) return this.#names;
    const names = new Set<string>();
    const directory = checkStatus(this.#files.openDirectory(this.#path), "READ_FAILED", this.#path);
    try {
      while (checkStatus(this.#files.readDirectory(directory, this.#info), "READ_FAILED", this.#path) > 0) {
        if (!this.#info.isDirectory) names.add(this.#info.name);
      }
    } finally {
      this.#files.close(directory);
    }
    this.#names = names;
    return names;
  }
}
