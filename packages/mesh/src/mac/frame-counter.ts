import { read32, write32 } from "@solder-os/netstack/link";

/** Keeps one number through resets and power cuts. Both methods throw if they fail. */
export interface CounterStore {
  /** The last that was saved, or 0 if none ever was. */
  load(): number;
  /** The number, which only grows, is safe once this returns. If the power fails first, the earlier one must be. */
  save(value: number): void;
}

/** A reset wastes at most so many counters, and the store is written once for so many frames. */
const RESERVATION = 8192;
/** The standard forbids this one. */
const LAST = 0xffff_ffff;

/** Gives each counter at most once, by saving a limit before it gives any below that. */
export class FrameCounter {
  readonly #store: CounterStore;
  #next = 0;
  #limit = 0;

  constructor(store: CounterStore) {
    this.#store = store;
  }

  /** Like `take`, it throws if the store fails, or the counters are used up. */
  prepare(): void {
    if (this.#next < this.#limit) return;
    const saved = this.#store.load();
    if (saved >>> 0 !== saved) throw new RangeError("the store holds no counter");
    this.#next = Math.max(saved >>> 0, this.#limit) >>> 0;
    this.#limit = this.#next;
    if (this.#next === LAST) throw new RangeError("all are used: change the key, and empty the store");
    const limit = Math.min(this.#next + RESERVATION, LAST) >>> 0;
    this.#store.save(limit);
    this.#limit = limit;
  }

  take(): number {
    this.prepare();
    const counter = this.#next;
    this.#next = (counter + 1) >>> 0;
    return counter;
  }
}

/** The part of a `KVStore` that `keyValueCounters` uses. */
export interface KeyValueStore {
  get(key: string): Uint8Array | undefined;
  set(key: string, value: Uint8Array): void;
}

/** Keeps the frame counter under a key of a `KVStore`. */
export function keyValueCounters(store: KeyValueStore, key = "mesh.frameCounter"): CounterStore {
  return {
    load() {
      const bytes = store.get(key);
      if (bytes === undefined) return 0;
      if (bytes.length !== 4) throw new RangeError(`${key} holds something else`);
      return read32(bytes, 0) >>> 0;
    },
    save(value) {
      const bytes = new Uint8Array(4);
      write32(bytes, 0, value | 0);
      store.set(key, bytes);
    },
  };
}
