import { FileSystemStore } from "@solder-os/kvstore";
import { type FileInfo, type FileSystem, OpenFlag, StorageStatus } from "@solder-os/kvstore-port";
import { kvStoreSuite } from "@solder-os/kvstore-port/conformance";

/** One folder in RAM, and only the calls that the store makes. */
class RamFolder implements Omit<FileSystem, "truncate" | "sync" | "makeDirectory"> {
  readonly #files = new Map<string, Uint8Array>();
  readonly #open = new Map<number, string>();
  #unread: string[] = [];
  #nextHandle = 1;

  open(path: string, flags: number): number {
    if (flags & OpenFlag.truncate) this.#files.set(path, new Uint8Array(0));
    this.#open.set(this.#nextHandle, path);
    return this.#nextHandle++;
  }

  read(file: number, position: number, buffer: Uint8Array): number {
    const part = this.#bytes(file).subarray(position, position + buffer.length);
    buffer.set(part);
    return part.length;
  }

  write(file: number, position: number, bytes: Uint8Array): number {
    const longer = new Uint8Array(position + bytes.length);
    longer.set(this.#bytes(file));
    longer.set(bytes, position);
    this.#files.set(this.#open.get(file) as string, longer);
    return bytes.length;
  }

  size(file: number): number {
    return this.#bytes(file).length;
  }

  close(handle: number): number {
    this.#open.delete(handle);
    return StorageStatus.ok;
  }

  rename(from: string, to: string): number {
    this.#files.set(to, this.#files.get(from) as Uint8Array);
    return this.remove(from);
  }

  remove(path: string): number {
    return this.#files.delete(path) ? StorageStatus.ok : StorageStatus.notFound;
  }

  stat(path: string): number {
    return path === "kvstore" || this.#files.has(path) ? StorageStatus.ok : StorageStatus.notFound;
  }

  openDirectory(): number {
    this.#unread = [...this.#files.keys()];
    return 0;
  }

  readDirectory(_directory: number, info: FileInfo): number {
    const path = this.#unread.pop();
    info.name = path?.slice("kvstore/".length) ?? "";
    return path === undefined ? 0 : 1;
  }

  #bytes(file: number): Uint8Array {
    return this.#files.get(this.#open.get(file) as string) as Uint8Array;
  }
}

kvStoreSuite("FileSystemStore", (body) => {
  const files = new RamFolder() as unknown as FileSystem;
  body(() => new FileSystemStore(files));
});
