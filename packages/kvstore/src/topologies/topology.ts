import {
  type KeyInfo,
  type KVStore,
  KVStoreError,
  type SetOptions,
  type ValueRange,
  type ValueWriter,
} from "@solder-os/kvstore-port";

/** Where the key starts in a path. What is not a string is left for the store to refuse. */
function keyStart(path: string): number {
  if (typeof path !== "string") return 0;
  const nameStart = path.startsWith("/") ? 1 : 0;
  return Math.max(nameStart, path.indexOf("/", nameStart) + 1);
}

function keyOf(path: string): string {
  const start = keyStart(path);
  return start === 0 ? path : path.slice(start);
}

function* withPrefix(prefix: string, keys: Iterable<string>): IterableIterator<string> {
  for (const key of keys) yield prefix + key;
}

/**
 * Stores by name. In place of a key it takes a path: "/kv/key" or "kv/key" is that key of the store "kv", and
 * "key" or "/key" is in the first store. The name of no store is INVALID_ARGUMENT.
 */
export class Topology implements KVStore {
  readonly #names: string[] = [];
  readonly #stores: KVStore[] = [];

  /** It takes the stores over, and closes them when it is closed. */
  constructor(stores: readonly (readonly [name: string, store: KVStore])[]) {
    for (const [name, store] of stores) {
      if (name === "" || name.includes("/") || this.#names.includes(name)) {
        throw new KVStoreError("INVALID_ARGUMENT", `the name "${name}" is empty, has a "/" or is used twice`);
      }
      this.#names.push(name);
      this.#stores.push(store);
    }
    if (stores.length === 0) throw new KVStoreError("INVALID_ARGUMENT", "a topology needs a store");
  }

  set(path: string, value: Uint8Array | string, options?: SetOptions): void {
    this.#storeOf(path).set(keyOf(path), value, options);
  }

  writer(path: string, size: number, options?: SetOptions): ValueWriter {
    return this.#storeOf(path).writer(keyOf(path), size, options);
  }

  get(path: string, range?: ValueRange): Uint8Array | undefined {
    return this.#storeOf(path).get(keyOf(path), range);
  }

  getInto(path: string, buffer: Uint8Array, offset?: number): number {
    return this.#storeOf(path).getInto(keyOf(path), buffer, offset);
  }

  info(path: string): KeyInfo | undefined {
    return this.#storeOf(path).info(keyOf(path));
  }

  remove(path: string): boolean {
    return this.#storeOf(path).remove(keyOf(path));
  }

  /** Lists one store, in the form that the prefix has: "/kv/a" gives "/kv/apple". */
  keys(prefix = ""): IterableIterator<string> {
    const keys = this.#storeOf(prefix).keys(keyOf(prefix));
    const start = keyStart(prefix);
    return start === 0 ? keys : withPrefix(prefix.slice(0, start), keys);
  }

  /** Empties one store: the first, or the one that is named as "kv" or "/kv/". */
  reset(name?: string): void {
    if (name === undefined) this.#stores[0].reset();
    else this.#named(name.slice(name.startsWith("/") ? 1 : 0, name.endsWith("/") ? -1 : name.length)).reset();
  }

  close(): void {
    for (const store of this.#stores) store.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #storeOf(path: string): KVStore {
    const start = keyStart(path);
    return start <= 1 ? this.#stores[0] : this.#named(path.slice(path.startsWith("/") ? 1 : 0, start - 1));
  }

  #named(name: string): KVStore {
    const index = this.#names.indexOf(name);
    if (index >= 0) return this.#stores[index];
    throw new KVStoreError("INVALID_ARGUMENT", `there is no store "${name}", only ${this.#names.join(", ")}`);
  }
}
