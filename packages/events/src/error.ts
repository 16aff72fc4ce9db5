import { Status } from "@solder-os/hal";

export type EventsErrorCode = "BUSY" | "CLOSED" | "INVALID_ARGUMENT" | "OVERFLOW" | "TIMEOUT";

function errnoOf(code: EventsErrorCode): number {
  if (code === "BUSY") return Status.busy;
  if (code === "CLOSED") return Status.closed;
  if (code === "OVERFLOW") return Status.overrun;
  return code === "TIMEOUT" ? Status.timedOut : Status.invalidArgument;
}

export class EventsError extends Error {
  override readonly name = "EventsError";
  readonly code: EventsErrorCode;
  /** A negated POSIX error number, as in Mbed. */
  readonly errno: number;

  constructor(code: EventsErrorCode, message: string) {
    super(message);
    this.code = code;
    this.errno = errnoOf(code);
  }
}
