import { StorageStatus } from "@solder-os/kvstore-port";

const KINDS = {
  ALTERED: "corrupt",
  CUT_SHORT: "corrupt",
  DEVICE_ERROR: "io",
  INVALID_ARGUMENT: "invalid-argument",
  MALFORMED: "corrupt",
  NOT_CONFIRMED: "denied",
  TOO_LARGE: "no-space",
  TOO_OLD: "denied",
  UNSIGNED: "denied",
  UNSUPPORTED: "unsupported",
  WRONG_BOARD: "denied",
  WRONG_KEY: "denied",
} as const;

export type UpdateErrorCode = keyof typeof KINDS;

function errnoOf(kind: (typeof KINDS)[UpdateErrorCode]): number {
  if (kind === "corrupt") return StorageStatus.corrupt;
  if (kind === "denied") return StorageStatus.denied;
  if (kind === "no-space") return StorageStatus.noSpace;
  return kind === "io" ? StorageStatus.ioError : StorageStatus.invalidArgument;
}

export class UpdateError extends Error {
  override readonly name = "UpdateError";
  readonly code: UpdateErrorCode;
  /** From one short list that all packages share. */
  readonly kind: (typeof KINDS)[UpdateErrorCode];
  /** A negated POSIX error number, as in Mbed. */
  readonly errno: number;

  constructor(code: UpdateErrorCode, message: string) {
    super(message);
    this.code = code;
    this.kind = KINDS[code];
    this.errno = errnoOf(this.kind);
  }
}

export function invalid(problem: string): UpdateError {
  return new UpdateError("INVALID_ARGUMENT", problem);
}
