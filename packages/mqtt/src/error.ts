import { Status } from "@solder-os/hal";

const KINDS = {
  CLOSED: "closed",
  CONNECTION_LOST: "disconnected",
  INVALID_ARGUMENT: "invalid-argument",
  MALFORMED: "corrupt",
  REFUSED: "denied",
  TIMEOUT: "timeout",
  TOO_LARGE: "no-space",
} as const;

export type MqttErrorCode = keyof typeof KINDS;

function errnoOf(code: MqttErrorCode): number {
  if (code === "CLOSED") return Status.closed;
  if (code === "TIMEOUT") return Status.timedOut;
  if (code === "TOO_LARGE") return Status.overrun;
  return code === "INVALID_ARGUMENT" ? Status.invalidArgument : Status.ioError;
}

export class MqttError extends Error {
  override readonly name = "MqttError";
  readonly code: MqttErrorCode;
  /** From one short list that all packages share. */
  readonly kind: (typeof KINDS)[MqttErrorCode];
  /** A negated POSIX error number, as in Mbed. */
  readonly errno: number;
  /** With REFUSED: the broker's reason code. Those of MQTT 3.1.1 are given as MQTT 5 numbers them. */
  readonly reasonCode: number | undefined;

  constructor(code: MqttErrorCode, message: string, reasonCode?: number) {
    super(message);
    this.code = code;
    this.kind = KINDS[code];
    this.errno = errnoOf(code);
    this.reasonCode = reasonCode;
  }
}

export function invalid(problem: string): MqttError {
  return new MqttError("INVALID_ARGUMENT", problem);
}

export function malformed(problem: string): MqttError {
  return new MqttError("MALFORMED", `the broker sent ${problem}`);
}

export function checkInteger(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value >>> 0;
  throw invalid(`${name} must be an integer from ${least} to ${most}`);
}
