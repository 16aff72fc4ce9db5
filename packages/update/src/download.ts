import { getUint32, type KVStore, setUint32 } from "@solder-os/kvstore-port";
import { BLOCK_BYTES } from "./area.js";
import { UpdateError } from "./error.js";
import { isSame } from "./format.js";
import type { Slot } from "./slot.js";

const PROGRESS_KEY = "update.progress";
const OFFSET_BYTES = 4;

/** Progress only saves time. A store that is full or damaged must not keep out the update that might mend it. */
function ifPossible(action: () => void): void {
  try {
    action();
  } catch {
    // After a reset, the download then starts again from an earlier byte.
  }
}

/** How far a download with that ID had come. */
function savedLength(store: KVStore | undefined, id: Uint8Array): number {
  let length = 0;
  ifPossible(() => {
    const saved = store?.get(PROGRESS_KEY);
    if (saved === undefined || id.length === 0 || !isSame(saved.subarray(OFFSET_BYTES), id)) return;
    // This throws if the store takes no more changes. The record could then be stale, and would never be forgotten.
    store?.set(PROGRESS_KEY, saved);
    length = getUint32(saved, 0);
  });
  return length;
}

/** Writes an image into a slot, and stores how far it is at each sector's end. */
export class Download {
  readonly id: Uint8Array;
  /** How many of the image's bytes it has. */
  length: number;
  readonly #slot: Slot;
  readonly #store: KVStore | undefined;
  readonly #block = new Uint8Array(BLOCK_BYTES);
  /** What was erased at the start, for the trailer, begins here. */
  readonly #trailerSector: number;
  #written: number;
  #erased: number;

  constructor(slot: Slot, store: KVStore | undefined, id: Uint8Array) {
    this.id = id;
    this.#slot = slot;
    this.#store = store;
    const saved = savedLength(store, id);
    if (saved === 0) this.forget();
    this.#trailerSector = slot.eraseTrailer();
    this.length = slot.sectorStart(Math.min(saved, this.#trailerSector));
    this.#written = this.length;
    this.#erased = this.length;
  }

  add(bytes: Uint8Array): void {
    const { capacity } = this.#slot;
    for (let taken = 0; taken < bytes.length; ) {
      if (this.length === capacity)
        throw new UpdateError("TOO_LARGE", `the image does not fit its slot's ${capacity} bytes`);
      const held = this.length - this.#written;
      const part = bytes.subarray(taken, taken + Math.min(BLOCK_BYTES - held, capacity - this.length));
      this.#block.set(part, held);
      taken += part.length;
      this.length += part.length;
      if (held + part.length < BLOCK_BYTES) continue;
      if (this.#written === this.#erased) this.#save();
      this.flush();
    }
  }

  /** Nothing may be added after a flush of less than a block. */
  flush(): void {
    const slot = this.#slot;
    const end = Math.min(this.length, this.#trailerSector);
    if (end > this.#erased) this.#erased = slot.erase(this.#erased, end);
    slot.program(this.#written, this.#block.subarray(0, this.length - this.#written));
    this.#written = this.length;
  }

  forget(): void {
    ifPossible(() => this.#store?.remove(PROGRESS_KEY));
  }

  #save(): void {
    if (this.#store === undefined || this.id.length === 0 || this.#written === 0) return;
    const progress = new Uint8Array(OFFSET_BYTES + this.id.length);
    setUint32(progress, 0, this.#written);
    progress.set(this.id, OFFSET_BYTES);
    this.#slot.sync();
    ifPossible(() => this.#store?.set(PROGRESS_KEY, progress));
  }
}
