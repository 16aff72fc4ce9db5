export type EventsErrorCode = "CLOSED" | "INVALID_ARGUMENT";

const EBADF = 9;
const EINVAL = 22;

export class EventsError extends Error {
  override readonly name = "EventsError";
  readonly code: EventsErrorCode;
  /** A negated POSIX error number, as in Mbed. */
  readonly errno: number;

  constructor(code: EventsErrorCode, message: string) {
    super(message);
    this.code = code;
    this.errno = code === "CLOSED" ? -EBADF : -EINVAL;
  }
}
