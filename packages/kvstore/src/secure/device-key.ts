import { KVStoreError } from "@solder-os/kvstore-port";
import { setUint32 } from "../bytes.js";
import { checkBytes, encodeValue } from "../values.js";
import { BLOCK_SIZE, createCmac } from "./aes.js";

/** Fills the bytes from a source that is fit for keys, such as `crypto.getRandomValues`. */
export type FillRandom = (bytes: Uint8Array) => void;

/** Where a root of trust is kept, in the clear: a `TDBStore` on flash that an attacker cannot read. */
export interface ReservedDataStore {
  getReservedData(): Uint8Array | undefined;
  setReservedData(data: Uint8Array): void;
}

function checkKeySize(size: number, name: string): void {
  if (size !== 16 && size !== 32)
    throw new KVStoreError("INVALID_SIZE", `${name} has 16 or 32 bytes, not ${size}`);
}

/** Derives keys from a secret that is set once in the life of a device. */
export class DeviceKey {
  readonly #store: ReservedDataStore;

  constructor(store: ReservedDataStore) {
    this.#store = store;
  }

  hasRootOfTrust(): boolean {
    return this.#store.getReservedData()?.fill(0) !== undefined;
  }

  /** Takes 16 or 32 bytes. Mbed's own SecureStore works only with 16. A second root is WRITE_PROTECTED. */
  injectRootOfTrust(root: Uint8Array): void {
    checkBytes(root, "a root of trust");
    checkKeySize(root.length, "a root of trust");
    if (this.hasRootOfTrust())
      throw new KVStoreError("WRITE_PROTECTED", "the device already has a root of trust");
    this.#store.setReservedData(root);
  }

  generateRootOfTrust(random: FillRandom, size: 16 | 32 = 16): void {
    checkKeySize(size, "a root of trust");
    const root = new Uint8Array(size);
    try {
      fillRandom(random, root);
      this.injectRootOfTrust(root);
    } finally {
      root.fill(0);
    }
  }

  /** The same salt always gives the same key. Without a root of trust, this is FAILED_OPERATION. */
  derive(salt: Uint8Array | string, size: 16 | 32 = 16): Uint8Array {
    checkKeySize(size, "a derived key");
    const label = encodeValue(salt);
    const root = this.#store.getReservedData();
    if (root === undefined) {
      throw new KVStoreError(
        "FAILED_OPERATION",
        "the device has no root of trust: inject or generate one first",
      );
    }
    checkKeySize(root.length, "a root of trust");

    const input = new Uint8Array(1 + label.length + 1 + 4);
    input.set(label, 1);
    setUint32(input, input.length - 4, size);
    const key = new Uint8Array(size);
    for (let offset = 0; offset < size; offset += BLOCK_SIZE) {
      input[0]++;
      const mac = createCmac(root);
      mac.update(input);
      const block = mac.digest();
      key.set(block, offset);
      block.fill(0);
    }
    root.fill(0);
    return key;
  }
}

/** Catches a function that returns its bytes, or fills them later, which would leave every key and nonce zero. */
export function fillRandom(random: FillRandom, bytes: Uint8Array): void {
  random(bytes);
  if (bytes.every((byte) => byte === 0)) {
    throw new KVStoreError("FAILED_OPERATION", "the source of randomness left its buffer zero");
  }
}
