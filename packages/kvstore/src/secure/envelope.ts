// A value as it lies in the untrusted store: metadata, payload and tag.

import { type KVStore, KVStoreError } from "@solder-os/kvstore-port";
import { getUint16, getUint32, setUint16, setUint32 } from "../bytes.js";
import { Flag } from "../flags.js";
import { encodeStoredKey, quoteKey } from "../keys.js";
import { applyKeystream, createCmac, equalInConstantTime, type Mac } from "./aes.js";
import { type DeviceKey, type FillRandom, fillRandom } from "./device-key.js";

export const METADATA_SIZE = 20;
export const TAG_SIZE = 16;
export const OVERHEAD = METADATA_SIZE + TAG_SIZE;

const Field = { metadataSize: 0, revision: 2, size: 4, flags: 8, nonce: 12 } as const;
const REVISION = 1;
const SMALLEST_CHUNK = 256;

function deriveKey(deviceKey: DeviceKey, purpose: "ENC" | "AUTH", name: Uint8Array): Uint8Array {
  const salt = new Uint8Array(purpose.length + name.length);
  salt.set(new TextEncoder().encode(purpose));
  salt.set(name, purpose.length);
  return deviceKey.derive(salt);
}

function startMac(deviceKey: DeviceKey, name: Uint8Array): Mac {
  const key = deriveKey(deviceKey, "AUTH", name);
  const mac = createCmac(key);
  key.fill(0);
  mac.update(name);
  return mac;
}

/** Encrypts and authenticates a value, in parts of any size. */
export class Sealer {
  readonly metadata = new Uint8Array(METADATA_SIZE);
  readonly #mac: Mac;
  readonly #encryptionKey: Uint8Array | undefined;
  #position = 0;

  constructor(deviceKey: DeviceKey, random: FillRandom, name: Uint8Array, size: number, flags: number) {
    setUint16(this.metadata, Field.metadataSize, METADATA_SIZE);
    setUint16(this.metadata, Field.revision, REVISION);
    setUint32(this.metadata, Field.size, size);
    setUint32(this.metadata, Field.flags, flags);
    if (flags & Flag.confidential) {
      const nonce = new Uint8Array(METADATA_SIZE - Field.nonce);
      fillRandom(random, nonce);
      this.metadata.set(nonce, Field.nonce);
      this.#encryptionKey = deriveKey(deviceKey, "ENC", name);
    }
    this.#mac = startMac(deviceKey, name);
    this.#mac.update(this.metadata);
  }

  /** Turns the next part of the value into payload, in place. */
  seal(part: Uint8Array): void {
    if (this.#encryptionKey !== undefined) {
      applyKeystream(this.#encryptionKey, this.metadata.subarray(Field.nonce), this.#position, part);
    }
    this.#position += part.length;
    this.#mac.update(part);
  }

  /** Returns the tag, and forgets the keys. */
  finish(): Uint8Array {
    this.#encryptionKey?.fill(0);
    return this.#mac.digest();
  }
}

/** Copies whatever two runs of a stored value have in common. */
function copyOverlap(from: Uint8Array, fromStart: number, to: Uint8Array, toStart: number): void {
  const start = Math.max(fromStart, toStart);
  const end = Math.min(fromStart + from.length, toStart + to.length);
  if (start < end) to.set(from.subarray(start - fromStart, end - fromStart), start - toStart);
}

/** A stored value, read once, so that the bytes that are handed over are the bytes that were authenticated. */
export class Envelope {
  readonly tag = new Uint8Array(TAG_SIZE);
  readonly size: number;
  readonly flags: number;
  readonly isAuthentic: boolean;
  readonly #metadata = new Uint8Array(METADATA_SIZE);
  readonly #deviceKey: DeviceKey;
  readonly #name: Uint8Array;
  readonly #offset: number;
  readonly #payload: Uint8Array;

  /** Keeps at most `length` bytes of the payload, from `offset`. */
  constructor(
    store: KVStore,
    deviceKey: DeviceKey,
    key: string,
    storedSize: number,
    offset: number,
    length: number,
  ) {
    this.#deviceKey = deviceKey;
    this.#name = encodeStoredKey(key);
    this.#offset = offset;
    this.size = Math.max(storedSize - OVERHEAD, 0);
    this.#payload = new Uint8Array(Math.max(Math.min(length, this.size - offset), 0));

    const mac = startMac(deviceKey, this.#name);
    const tagStart = METADATA_SIZE + this.size;
    // A store checks the whole of a value at each read, so the number of reads is kept to a few.
    const chunk = new Uint8Array(Math.min(storedSize, Math.max(SMALLEST_CHUNK, storedSize >>> 3)));
    for (let position = 0; position < storedSize; position += chunk.length) {
      const bytes = chunk.subarray(0, store.getInto(key, chunk, position));
      mac.update(bytes.subarray(0, Math.max(tagStart - position, 0)));
      copyOverlap(bytes, position, this.#metadata, 0);
      copyOverlap(bytes, position, this.#payload, METADATA_SIZE + offset);
      copyOverlap(bytes, position, this.tag, tagStart);
    }

    if (storedSize < METADATA_SIZE || getUint16(this.#metadata, Field.metadataSize) !== METADATA_SIZE) {
      throw new KVStoreError(
        "RBP_AUTHENTICATION_FAILED",
        `${quoteKey(key)} was not written by a SecureStore`,
      );
    }
    this.flags = getUint32(this.#metadata, Field.flags);
    const hasDeclaredSize = getUint32(this.#metadata, Field.size) + OVERHEAD === storedSize;
    this.isAuthentic = equalInConstantTime(mac.digest(), this.tag) && hasDeclaredSize;
  }

  /** Decrypts in place, so it is called once. */
  takePlaintext(): Uint8Array {
    if (this.flags & Flag.confidential) {
      const key = deriveKey(this.#deviceKey, "ENC", this.#name);
      applyKeystream(key, this.#metadata.subarray(Field.nonce), this.#offset, this.#payload);
      key.fill(0);
    }
    return this.#payload;
  }
}
