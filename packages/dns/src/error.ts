export type DnsErrorCode =
  | "MALFORMED_MESSAGE"
  | "INVALID_ARGUMENT"
  | "INVALID_NAME"
  | "NO_SUCH_NAME"
  | "NO_DATA"
  | "REFUSED"
  | "SERVER_FAILURE"
  | "UNREACHABLE"
  | "TIMED_OUT"
  | "NO_SERVERS"
  | "TOO_MANY_LOOKUPS"
  | "CLOSED";

const Nsapi = {
  parameter: -3003,
  noSocket: -3005,
  noMemory: -3007,
  dnsFailure: -3009,
  timeout: -3019,
} as const;

function errnoOf(code: DnsErrorCode): number {
  if (code === "INVALID_ARGUMENT" || code === "INVALID_NAME") return Nsapi.parameter;
  if (code === "TIMED_OUT") return Nsapi.timeout;
  if (code === "TOO_MANY_LOOKUPS") return Nsapi.noMemory;
  return code === "CLOSED" ? Nsapi.noSocket : Nsapi.dnsFailure;
}

const KINDS = {
  MALFORMED_MESSAGE: "corrupt",
  INVALID_ARGUMENT: "invalid-argument",
  INVALID_NAME: "invalid-argument",
  NO_SUCH_NAME: "not-found",
  NO_DATA: "not-found",
  REFUSED: "denied",
  SERVER_FAILURE: "io",
  UNREACHABLE: "disconnected",
  TIMED_OUT: "timeout",
  NO_SERVERS: "disconnected",
  TOO_MANY_LOOKUPS: "no-space",
  CLOSED: "closed",
} as const;

export class DnsError extends Error {
  override readonly name = "DnsError";
  readonly code: DnsErrorCode;
  /** From one short list that all packages share. */
  readonly kind: (typeof KINDS)[DnsErrorCode];
  /** Mbed's `NSAPI_ERROR_` number. */
  readonly errno: number;
  /** Where a message is malformed. */
  readonly offset: number | undefined;

  constructor(code: DnsErrorCode, reason: string, offset?: number) {
    super(offset === undefined ? reason : `${reason} (offset ${offset})`);
    this.code = code;
    this.kind = KINDS[code];
    this.errno = errnoOf(code);
    this.offset = offset;
  }
}

export function malformed(reason: string, offset: number): DnsError {
  return new DnsError("MALFORMED_MESSAGE", reason, offset);
}

export function badArgument(reason: string): DnsError {
  return new DnsError("INVALID_ARGUMENT", reason);
}

const LONGEST_QUOTE = 300;

/** A user's text as an error shows it: in quotes, with no control character, and not at any length. */
export function quote(text: unknown): string {
  const whole = String(text);
  let shown = "";
  for (let index = 0; index < Math.min(whole.length, LONGEST_QUOTE); index++) {
    const code = whole.charCodeAt(index);
    const reordersText = (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    shown += code < 0x20 || (code >= 0x7f && code < 0xa0) || reordersText ? "\ufffd" : whole[index];
  }
  return `"${shown}${whole.length > LONGEST_QUOTE ? "..." : ""}"`;
}

export function checkInteger(what: string, value: number, maximum: number): number {
  if (typeof value === "number" && value >>> 0 === value && value <= maximum) return value >>> 0;
  throw badArgument(`${what} must be an integer from 0 to ${maximum}, but is ${quote(String(value))}`);
}

/** Unlike `instanceof`, this knows the arrays of another realm, such as an iframe's. */
export function isBytes(value: unknown): value is Uint8Array {
  return (value as Uint8Array | undefined)?.BYTES_PER_ELEMENT === 1;
}

export function checkBytes(what: string, value: Uint8Array): Uint8Array {
  if (isBytes(value)) return value;
  throw badArgument(`${what} must be a Uint8Array`);
}

export function checkList<Item>(what: string, list: readonly Item[]): readonly Item[] {
  if (Array.isArray(list)) return list;
  throw badArgument(`${what} must be an array`);
}
