import { KVStoreError, type KVStoreErrorCode, StorageStatus } from "@solder-os/kvstore-port";
import { quoteKey } from "../keys.js";

type Failure = "READ_FAILED" | "WRITE_FAILED";

function codeOf(status: number, failure: Failure): KVStoreErrorCode {
  if (status === StorageStatus.noSpace) return "MEDIA_FULL";
  if (status === StorageStatus.readOnly) return "WRITE_PROTECTED";
  if (status === StorageStatus.tooManyOpen) return "OUT_OF_RESOURCES";
  return status === StorageStatus.corrupt ? "INVALID_DATA_DETECTED" : failure;
}

/** Returns what a file system's call returned, unless it failed. `name` is that of a key or a folder. */
export function checkStatus(result: number, failure: Failure, name: string): number {
  if (result >= 0) return result;
  const cause = Object.entries(StorageStatus).find(([, status]) => status === result)?.[0] ?? result;
  const action = failure === "READ_FAILED" ? "read" : "write";
  throw new KVStoreError(
    codeOf(result, failure),
    `the file system cannot ${action} ${quoteKey(name)}: ${cause}`,
  );
}
