const MBED_CODES = {
  INVALID_ARGUMENT: 257,
  INVALID_DATA_DETECTED: 258,
  INVALID_SIZE: 261,
  ITEM_NOT_FOUND: 263,
  MEDIA_FULL: 267,
  NOT_READY: 270,
  FAILED_OPERATION: 271,
  WRITE_PROTECTED: 274,
  READ_FAILED: 283,
  WRITE_FAILED: 284,
  OUT_OF_RESOURCES: 288,
  AUTHENTICATION_FAILED: 325,
  RBP_AUTHENTICATION_FAILED: 326,
} as const;

export type KVStoreErrorCode = keyof typeof MBED_CODES;

/** What every store throws. */
export class KVStoreError extends Error {
  override readonly name = "KVStoreError";
  readonly code: KVStoreErrorCode;
  /** The value of Mbed's `MBED_ERROR_` constant of the same name. */
  readonly errno: number;

  constructor(code: KVStoreErrorCode, message: string) {
    super(message);
    this.code = code;
    this.errno = 0x80ff_0000 | MBED_CODES[code];
  }
}
