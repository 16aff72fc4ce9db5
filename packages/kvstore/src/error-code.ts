import { KVStoreError, type KVStoreErrorCode } from "@solder-os/kvstore-port";

export function hasCode(error: unknown, ...codes: KVStoreErrorCode[]): boolean {
  return error instanceof KVStoreError && codes.includes(error.code);
}
