import { Status } from "@solder-os/hal";

const KINDS = {
  BAD_REDIRECT: "denied",
  CLOSED: "closed",
  CONNECTION_LOST: "disconnected",
  INVALID_ARGUMENT: "invalid-argument",
  MALFORMED: "corrupt",
  TIMEOUT: "timeout",
  TOO_LARGE: "no-space",
  UNSUPPORTED: "unsupported",
} as const;

export type HttpErrorCode = keyof typeof KINDS;

function errnoOf(code: HttpErrorCode): number {
  if (code === "CLOSED") return Status.closed;
  if (code === "TIMEOUT") return Status.timedOut;
  if (code === "TOO_LARGE") return Status.overrun;
  return code === "INVALID_ARGUMENT" ? Status.invalidArgument : Status.ioError;
}

export class HttpError extends Error {
  override readonly name = "HttpError";
  readonly code: HttpErrorCode;
  /** From one short list that all packages share. */
  readonly kind: (typeof KINDS)[HttpErrorCode];
  /** A negated POSIX error number, as in Mbed. */
  readonly errno: number;
  /** What a server answers a request that has this fault with. */
  readonly status: number;

  constructor(code: HttpErrorCode, message: string, status = 500) {
    super(message);
    this.code = code;
    this.kind = KINDS[code];
    this.errno = errnoOf(code);
    this.status = status;
  }
}

export function invalid(problem: string): HttpError {
  return new HttpError("INVALID_ARGUMENT", problem);
}

export function malformed(problem: string): HttpError {
  return new HttpError("MALFORMED", problem, 400);
}

export function cutShort(): HttpError {
  return new HttpError("CONNECTION_LOST", "the connection ended before the message did", 400);
}

export function checkLimit(name: string, value: number): number {
  if (typeof value === "number" && value >= 0) return value;
  throw invalid(`${name} must be 0 or more`);
}
