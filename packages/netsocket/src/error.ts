import { quote } from "@solder-os/dns";
import { NetStatus } from "@solder-os/netsocket-port";

/** In the order of their numbers, down from `wouldBlock`. */
const CODES = [
  "WOULD_BLOCK",
  "UNSUPPORTED",
  "PARAMETER",
  "NO_CONNECTION",
  "NO_SOCKET",
  "NO_ADDRESS",
  "NO_MEMORY",
  "NO_SSID",
  "DNS_FAILURE",
  "DHCP_FAILURE",
  "AUTH_FAILURE",
  "DEVICE_ERROR",
  "IN_PROGRESS",
  "ALREADY",
  "IS_CONNECTED",
  "CONNECTION_LOST",
  "CONNECTION_TIMEOUT",
  "ADDRESS_IN_USE",
  "TIMEOUT",
  "BUSY",
] as const;

export type NetErrorCode = (typeof CODES)[number];

const KINDS = {
  WOULD_BLOCK: "timeout",
  UNSUPPORTED: "unsupported",
  PARAMETER: "invalid-argument",
  NO_CONNECTION: "disconnected",
  NO_SOCKET: "closed",
  NO_ADDRESS: "disconnected",
  NO_MEMORY: "no-space",
  NO_SSID: "not-found",
  DNS_FAILURE: "not-found",
  DHCP_FAILURE: "disconnected",
  AUTH_FAILURE: "denied",
  DEVICE_ERROR: "io",
  IN_PROGRESS: "busy",
  ALREADY: "busy",
  IS_CONNECTED: "exists",
  CONNECTION_LOST: "disconnected",
  CONNECTION_TIMEOUT: "timeout",
  ADDRESS_IN_USE: "busy",
  TIMEOUT: "timeout",
  BUSY: "busy",
} as const;

export class NetError extends Error {
  override readonly name = "NetError";
  readonly code: NetErrorCode;
  /** From one short list that all packages share. */
  readonly kind: (typeof KINDS)[NetErrorCode];
  /** Mbed's `NSAPI_ERROR_` number, from -3001 to -3020. */
  readonly errno: number;

  constructor(code: NetErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.kind = KINDS[code];
    this.errno = NetStatus.wouldBlock - CODES.indexOf(code);
  }
}

export function codeOf(status: number): NetErrorCode {
  return CODES[NetStatus.wouldBlock - status] ?? "DEVICE_ERROR";
}

/** The error for a port's status. The action reads on from "cannot". */
export function failure(action: string, status: number, detail = ""): NetError {
  const code = codeOf(status);
  return new NetError(code, `cannot ${action}: ${detail === "" || code === "UNSUPPORTED" ? code : detail}`);
}

export function checkInteger(what: string, value: number, least: number, most: number): number {
  if (typeof value === "number" && (value | 0) === value && value >= least && value <= most) return value | 0;
  throw new NetError(
    "PARAMETER",
    `${what} must be an integer from ${least} to ${most}, but is ${quote(value)}`,
  );
}

export function checkBytes(what: string, bytes: Uint8Array): Uint8Array {
  if (bytes?.BYTES_PER_ELEMENT === 1) return bytes;
  throw new NetError("PARAMETER", `${what} must be a Uint8Array`);
}
