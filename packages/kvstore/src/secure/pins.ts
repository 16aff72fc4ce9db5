// The trusted store pins each protected key to the tag of its value. The two stores cannot change together, so while
// a value changes its pin admits both the old state and the new.

import type { KVStore } from "@solder-os/kvstore-port";
import { hasCode } from "../error-code.js";
import { equalInConstantTime } from "./aes.js";
import { TAG_SIZE } from "./envelope.js";

/** The entry of this name is empty, as no pin is, while both stores are being reset. */
const RESET_MARK = "SecureStore.resetting";

/** A `TDBStore`, or any store whose `reset` leaves the root of trust alone. */
export interface RollbackStore extends KVStore {
  reset(options?: { readonly keepReservedData?: boolean }): void;
}

export interface Pin {
  /** One tag, or the old and the new. */
  readonly tags: Uint8Array;
  readonly admitsAbsence: boolean;
  readonly writeOnce: boolean;
}

export function isSettled(pin: Pin): boolean {
  return pin.tags.length <= TAG_SIZE && !pin.admitsAbsence;
}

export function admitsTag(pin: Pin, tag: Uint8Array): boolean {
  const first = pin.tags.subarray(0, TAG_SIZE);
  return equalInConstantTime(first, tag) || equalInConstantTime(pin.tags.subarray(TAG_SIZE), tag);
}

export class Pins {
  readonly #store: RollbackStore;

  constructor(store: RollbackStore) {
    this.#store = store;
  }

  find(key: string): Pin | undefined {
    const info = this.#store.info(key);
    const tags = info && this.#store.get(key, { length: 2 * TAG_SIZE });
    if (info === undefined || tags === undefined) return undefined;
    return { tags, admitsAbsence: info.replayProtected, writeOnce: info.writeOnce };
  }

  /** Admits two states of a key, where undefined is absence. Mbed reads only the first tag, which is the old one. */
  loosen(key: string, oldTag: Uint8Array | undefined, newTag: Uint8Array | undefined): void {
    const tags = new Uint8Array(oldTag && newTag ? 2 * TAG_SIZE : TAG_SIZE);
    if (oldTag) tags.set(oldTag);
    if (newTag) tags.set(newTag, tags.length - TAG_SIZE);
    // Absence is a flag that Mbed ignores here. It takes no room, so a full store can still lose a key.
    this.#store.set(key, tags, { replayProtected: tags.length === TAG_SIZE });
  }

  /** Leaves the entry as Mbed writes it. */
  settle(key: string, tag: Uint8Array, writeOnce: boolean): void {
    this.#store.set(key, tag, { writeOnce });
  }

  remove(key: string): void {
    this.#store.remove(key);
  }

  isResetting(): boolean {
    return this.#store.info(RESET_MARK)?.size === 0;
  }

  beginReset(): void {
    try {
      this.#store.set(RESET_MARK, "");
    } catch (error) {
      // A reset must be possible even so. Cut short, it is then not finished until it is asked for again.
      const isInTheWay = this.#store.info(RESET_MARK)?.writeOnce === true;
      if (!hasCode(error, "MEDIA_FULL") && !isInTheWay) throw error;
    }
  }

  finishReset(): void {
    this.#store.reset({ keepReservedData: true });
  }
}
