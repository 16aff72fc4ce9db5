export type DriverErrorCode = "BUSY" | "CLOSED" | "INVALID_ARGUMENT" | "TIMEOUT";

const ERRNO = { BUSY: -16, CLOSED: -9, INVALID_ARGUMENT: -22, TIMEOUT: -110 } as const;

export class DriverError extends Error {
  override readonly name = "DriverError";
  readonly code: DriverErrorCode;
  /** A negated POSIX error number, as in Mbed. */
  readonly errno: number;

  constructor(code: DriverErrorCode, message: string) {
    super(message);
    this.code = code;
    this.errno = ERRNO[code];
  }
}
