import { assertElements, assertEqual } from "@solder-os/testing";
import { KVStoreError, type KVStoreErrorCode } from "../error.js";
import type { KVStore } from "../kvstore.js";

export type Check = (store: KVStore, reopen: () => KVStore) => void;

export function pattern(length: number, seed = 0): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let index = 0; index < length; index++) bytes[index] = index * 7 + seed;
  return bytes;
}

export function assertCode(action: () => unknown, code: KVStoreErrorCode, what: string): void {
  let actual = "no error";
  try {
    action();
  } catch (error) {
    if (!(error instanceof KVStoreError)) throw error;
    actual = error.code;
  }
  assertEqual(actual, code, what);
}

export function assertValue(store: KVStore, key: string, expected: Uint8Array | string): void {
  const value = store.get(key);
  assertEqual(value !== undefined, true, `${key} is there`);
  assertElements(
    value ?? [],
    typeof expected === "string" ? new TextEncoder().encode(expected) : expected,
    key,
  );
}

export function assertKeys(store: KVStore, expected: string[], prefix?: string): void {
  assertElements([...store.keys(prefix)].sort(), expected.sort(), "keys");
}
