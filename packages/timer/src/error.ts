import { Status } from "@solder-os/hal";

export type TimerErrorCode = "CLOSED" | "INVALID_ARGUMENT";

export class TimerError extends Error {
  override readonly name = "TimerError";
  readonly code: TimerErrorCode;
  /** A negated POSIX error number, as in Mbed. */
  readonly errno: number;

  constructor(code: TimerErrorCode, message: string) {
    super(message);
    this.code = code;
    this.errno = code === "CLOSED" ? Status.closed : Status.invalidArgument;
  }
}
