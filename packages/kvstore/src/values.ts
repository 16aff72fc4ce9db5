import { KVStoreError } from "@solder-os/kvstore-port";
import { quoteKey } from "./keys.js";

export function checkBytes(bytes: Uint8Array, name: string): void {
  // `instanceof` would refuse an array from another realm, such as a test runner's sandbox.
  if (!ArrayBuffer.isView(bytes) || bytes.BYTES_PER_ELEMENT !== 1 || bytes instanceof Int8Array) {
    throw new KVStoreError("INVALID_ARGUMENT", `${name} must be a Uint8Array`);
  }
}

export function encodeValue(value: Uint8Array | string): Uint8Array {
  if (typeof value === "string") return new TextEncoder().encode(value);
  checkBytes(value, "a value that is not a string");
  return value;
}

export function checkCount(count: number, name: string): void {
  if (!Number.isInteger(count) || count < 0) {
    throw new KVStoreError("INVALID_ARGUMENT", `${name} must be a whole number of bytes, from 0 up`);
  }
}

/** How many bytes a read gives, of a value of `size` bytes. */
export function rangeLength(key: string, size: number, offset: number, length: number): number {
  if (offset > size) {
    throw new KVStoreError(
      "INVALID_SIZE",
      `the offset is past the end of ${quoteKey(key)}, which has ${size} bytes`,
    );
  }
  return Math.min(length, size - offset);
}
