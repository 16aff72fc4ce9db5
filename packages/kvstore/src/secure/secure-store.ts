import {
  type KeyInfo,
  type KVStore,
  KVStoreError,
  type SetOptions,
  type ValueRange,
  type ValueWriter,
} from "@solder-os/kvstore-port";
import { hasCode } from "../error-code.js";
import { encodeFlags, Flag, keyInfo } from "../flags.js";
import { encodeStoredKey, quoteKey } from "../keys.js";
import { SizedWriter } from "../sized-writer.js";
import { checkBytes, checkCount, encodeValue, rangeLength } from "../values.js";
import { equalInConstantTime } from "./aes.js";
import type { DeviceKey, FillRandom } from "./device-key.js";
import { Envelope, METADATA_SIZE, OVERHEAD, Sealer, TAG_SIZE } from "./envelope.js";
import { admitsTag, isSettled, type Pin, Pins, type RollbackStore } from "./pins.js";

export interface SecureStoreOptions {
  /** Holds the values. An attacker may read and change it. */
  readonly store: KVStore;
  /** Trusted, and used for nothing else. Without it, an older value that is put back goes unnoticed. */
  readonly rollbackStore?: RollbackStore;
  readonly deviceKey: DeviceKey;
  /** Gives each confidential value its nonce. */
  readonly random: FillRandom;
}

const PINNED = Flag.writeOnce | Flag.replayProtected;
const WRITE_CHUNK_SIZE = 256;

function rolledBack(key: string, reason: string): KVStoreError {
  return new KVStoreError("RBP_AUTHENTICATION_FAILED", `${quoteKey(key)} ${reason}`);
}

/** Authenticates every value in another store, and encrypts those that ask for it. The keys' names are not hidden. */
export class SecureStore implements KVStore {
  readonly #store: KVStore;
  readonly #pins: Pins | undefined;
  readonly #deviceKey: DeviceKey;
  readonly #random: FillRandom;
  #writer: ValueWriter | undefined;
  #isClosed = false;
  #mayBeResetting = true;

  constructor(options: SecureStoreOptions) {
    if (options.store === options.rollbackStore) {
      throw new KVStoreError(
        "INVALID_ARGUMENT",
        "the rollback store must not be the store that holds the values",
      );
    }
    this.#store = options.store;
    this.#pins = options.rollbackStore && new Pins(options.rollbackStore);
    this.#deviceKey = options.deviceKey;
    this.#random = options.random;
  }

  /** A key that is replay-protected must be set so again, or else it is INVALID_ARGUMENT. */
  set(key: string, value: Uint8Array | string, options?: SetOptions): void {
    this.#checkChangeable();
    const name = encodeStoredKey(key);
    const bytes = encodeValue(value);
    const flags = encodeFlags(options);
    const old = this.#openForChange(key, bytes.length, flags);
    if (old?.flags === flags && old.size === bytes.length && equalInConstantTime(old.takePlaintext(), bytes))
      return;

    const sealer = new Sealer(this.#deviceKey, this.#random, name, bytes.length, flags);
    const sealed = new Uint8Array(bytes.length + OVERHEAD);
    sealed.set(sealer.metadata);
    sealed.set(bytes, METADATA_SIZE);
    sealer.seal(sealed.subarray(METADATA_SIZE, sealed.length - TAG_SIZE));
    const tag = sealer.finish();
    sealed.set(tag, sealed.length - TAG_SIZE);
    this.#commit(key, flags, old?.tag, tag, () =>
      this.#store.set(key, sealed, { writeOnce: options?.writeOnce }),
    );
  }

  writer(key: string, size: number, options?: SetOptions): ValueWriter {
    this.#checkChangeable();
    const name = encodeStoredKey(key);
    checkCount(size, "the size");
    const flags = encodeFlags(options);
    const oldTag = this.#openForChange(key, 0, flags)?.tag;
    const sealer = new Sealer(this.#deviceKey, this.#random, name, size, flags);
    const inner = this.#store.writer(key, size + OVERHEAD, { writeOnce: options?.writeOnce });
    inner.write(sealer.metadata);

    const write = (bytes: Uint8Array): void => {
      for (let done = 0; done < bytes.length; done += WRITE_CHUNK_SIZE) {
        const part = new Uint8Array(bytes.subarray(done, done + WRITE_CHUNK_SIZE));
        sealer.seal(part);
        inner.write(part);
      }
    };
    const commit = (): void => {
      const tag = sealer.finish();
      inner.write(tag);
      this.#commit(key, flags, oldTag, tag, () => inner.commit());
    };
    const release = (): void => {
      this.#writer = undefined;
      inner.close();
    };
    this.#writer = new SizedWriter({ write, commit, release }, size);
    return this.#writer;
  }

  get(key: string, range?: ValueRange): Uint8Array | undefined {
    this.#checkOpen();
    const offset = range?.offset ?? 0;
    const length = range?.length ?? 0xffff_ffff;
    checkCount(offset, "the offset");
    checkCount(length, "the length");
    const envelope = this.#open(key, offset, length);
    if (envelope === undefined) return undefined;
    rangeLength(key, envelope.size, offset, length);
    return envelope.takePlaintext();
  }

  /** The buffer is not touched until the whole value has been authenticated. */
  getInto(key: string, buffer: Uint8Array, offset = 0): number {
    checkBytes(buffer, "the buffer");
    const bytes = this.get(key, { offset, length: buffer.length });
    if (bytes === undefined) throw new KVStoreError("ITEM_NOT_FOUND", `there is no key ${quoteKey(key)}`);
    buffer.set(bytes);
    bytes.fill(0);
    return bytes.length;
  }

  info(key: string): KeyInfo | undefined {
    this.#checkOpen();
    const envelope = this.#open(key, 0, 0);
    return envelope && keyInfo(envelope.size, envelope.flags);
  }

  /** Also removes a key that fails authentication. */
  remove(key: string): boolean {
    this.#checkChangeable();
    this.#openForChange(key, 0, Flag.replayProtected);
    const pin = this.#pins?.find(key);
    if (pin === undefined) return this.#store.remove(key);
    this.#pins?.loosen(key, pin.tags.subarray(0, TAG_SIZE), undefined);
    this.#store.remove(key);
    this.#pins?.remove(key);
    return true;
  }

  /** The list is the untrusted store's, and is not authenticated. */
  keys(prefix?: string): IterableIterator<string> {
    this.#checkOpen();
    return this.#store.keys(prefix);
  }

  /** Empties both stores. Unlike Mbed, it keeps the root of trust. */
  reset(): void {
    this.#checkChangeable();
    this.#mayBeResetting = true;
    this.#pins?.beginReset();
    this.#finishReset();
    this.#mayBeResetting = false;
  }

  /** Leaves both stores open, for their owner to close. */
  close(): void {
    this.#writer?.close();
    this.#isClosed = true;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #finishReset(): void {
    this.#store.reset();
    this.#pins?.finishReset();
  }

  #checkOpen(): void {
    if (this.#isClosed) throw new KVStoreError("NOT_READY", "the store is closed");
    if (this.#mayBeResetting && this.#pins?.isResetting()) this.#finishReset();
    this.#mayBeResetting = false;
  }

  #checkChangeable(): void {
    this.#checkOpen();
    if (this.#writer !== undefined) throw new KVStoreError("NOT_READY", "a writer is still open");
  }

  /** Returns only a value that is authentic and current. */
  #open(key: string, offset: number, length: number): Envelope | undefined {
    encodeStoredKey(key);
    const pin = this.#pins?.find(key);
    const stored = this.#store.info(key);
    const envelope = stored && new Envelope(this.#store, this.#deviceKey, key, stored.size, offset, length);
    if (envelope !== undefined) this.#verify(key, envelope, pin);
    else if (pin?.admitsAbsence === false) throw rolledBack(key, "has been removed behind the store's back");
    if (pin !== undefined && !isSettled(pin)) this.#settle(key, envelope);
    return envelope;
  }

  #verify(key: string, envelope: Envelope, pin: Pin | undefined): void {
    const asksForPin = (envelope.flags & PINNED) !== 0;
    if (pin !== undefined && isSettled(pin) && !asksForPin)
      throw rolledBack(key, "has lost its rollback protection");
    if (!envelope.isAuthentic) {
      throw new KVStoreError(
        "AUTHENTICATION_FAILED",
        `${quoteKey(key)} was altered, or is from another device`,
      );
    }
    const isCurrent =
      pin === undefined ? !asksForPin || this.#pins === undefined : admitsTag(pin, envelope.tag);
    if (!isCurrent) throw rolledBack(key, "is not the value that was last set");
  }

  /** After a change that was cut short: once either state has been seen, the other must never be accepted. */
  #settle(key: string, envelope: Envelope | undefined): void {
    try {
      if (envelope === undefined || (envelope.flags & PINNED) === 0) this.#pins?.remove(key);
      else this.#pins?.settle(key, envelope.tag, (envelope.flags & Flag.writeOnce) !== 0);
    } catch (error) {
      // A store that was opened only to be read.
      if (!hasCode(error, "WRITE_PROTECTED")) throw error;
    }
  }

  /** Checks that the key may take these flags. Returns its old value, unless that is absent or fails its checks. */
  #openForChange(key: string, length: number, flags: number): Envelope | undefined {
    let old: Envelope | undefined;
    try {
      old = this.#open(key, 0, length);
    } catch (error) {
      if (!hasCode(error, "AUTHENTICATION_FAILED", "RBP_AUTHENTICATION_FAILED", "INVALID_DATA_DETECTED"))
        throw error;
    }
    const pin = this.#pins?.find(key);
    const oldFlags = old?.flags ?? 0;
    if (pin?.writeOnce || oldFlags & Flag.writeOnce) {
      throw new KVStoreError("WRITE_PROTECTED", `${quoteKey(key)} is write-once`);
    }
    if ((pin !== undefined || oldFlags & Flag.replayProtected) && (flags & Flag.replayProtected) === 0) {
      throw new KVStoreError("INVALID_ARGUMENT", `${quoteKey(key)} is replay-protected, and must stay so`);
    }
    return old;
  }

  #commit(
    key: string,
    flags: number,
    oldTag: Uint8Array | undefined,
    tag: Uint8Array,
    store: () => void,
  ): void {
    const pins = flags & PINNED ? this.#pins : undefined;
    // A key that fails its checks must go on failing them if this is cut short, and not pass for absent.
    pins?.loosen(key, oldTag ?? (pins.find(key) && tag), tag);
    try {
      store();
    } catch (error) {
      // Nothing was written, so the loose pin need not take up room until the key is next read.
      if (hasCode(error, "MEDIA_FULL")) this.#openForChange(key, 0, Flag.replayProtected);
      throw error;
    }
    pins?.settle(key, tag, (flags & Flag.writeOnce) !== 0);
  }
}
