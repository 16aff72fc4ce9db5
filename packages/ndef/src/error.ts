export type NdefErrorCode =
  | "MALFORMED_MESSAGE"
  | "MALFORMED_PAYLOAD"
  | "MALFORMED_TAG"
  | "WRONG_TYPE"
  | "INVALID_ARGUMENT"
  | "NO_SPACE"
  | "NOT_FORMATTED"
  | "ACCESS_DENIED";

/** Mbed's `NFC_ERR_*` numbers. */
function errnoOf(code: NdefErrorCode): number {
  if (code === "NOT_FORMATTED") return 3;
  if (code === "ACCESS_DENIED") return 4;
  if (code === "INVALID_ARGUMENT" || code === "WRONG_TYPE") return 5;
  return code === "NO_SPACE" ? 6 : 14;
}

export class NdefError extends Error {
  override readonly name = "NdefError";
  readonly code: NdefErrorCode;
  readonly errno: number;
  /** The message without the record and the offset. */
  readonly reason: string;
  /** Counted from the start of the bytes that the call was given: a message, a payload or tag memory. */
  readonly offset: number | undefined;
  /** The index of the record at fault, when the call was given a whole message. */
  readonly record: number | undefined;

  constructor(code: NdefErrorCode, reason: string, offset?: number, record?: number) {
    const prefix = record === undefined ? "" : `record ${record}: `;
    super(offset === undefined ? prefix + reason : `${prefix}${reason} (offset ${offset})`);
    this.code = code;
    this.errno = errnoOf(code);
    this.reason = reason;
    this.offset = offset;
    this.record = record;
  }
}

export function badPayload(reason: string, offset: number): NdefError {
  return new NdefError("MALFORMED_PAYLOAD", reason, offset);
}

export function badArgument(reason: string): NdefError {
  return new NdefError("INVALID_ARGUMENT", reason);
}

export function checkInteger(what: string, value: number, max: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  throw badArgument(`${what} must be an integer from 0 to ${max}, not ${value}`);
}

/** Unlike `instanceof`, this accepts the arrays of another realm, such as an iframe's. */
export function checkBytes(what: string, bytes: Uint8Array): Uint8Array {
  if (bytes?.BYTES_PER_ELEMENT === 1) return bytes;
  throw badArgument(`${what} must be a Uint8Array`);
}

/** Runs `convert`, and names the record in its error. */
export function forRecord<Result>(index: number, convert: () => Result): Result {
  try {
    return convert();
  } catch (error) {
    throw error instanceof NdefError ? new NdefError(error.code, error.reason, error.offset, index) : error;
  }
}
