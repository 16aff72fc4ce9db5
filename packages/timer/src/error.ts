import { Status } from "@solder-os/hal";

export type TimerErrorCode = "INVALID_ARGUMENT";

export class TimerError extends Error {
  override readonly name = "TimerError";
  readonly code: TimerErrorCode = "INVALID_ARGUMENT";
  readonly errno: number = Status.invalidArgument;
}
