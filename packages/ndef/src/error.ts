export type NdefErrorCode =
  | "MALFORMED_MESSAGE"
  | "MALFORMED_PAYLOAD"
  | "MALFORMED_TAG"
  | "INVALID_ARGUMENT"
  | "NO_SPACE"
  | "NOT_FORMATTED"
  | "ACCESS_DENIED";

const KINDS = {
  INVALID_ARGUMENT: "invalid-argument",
  NO_SPACE: "no-space",
  NOT_FORMATTED: "not-found",
  ACCESS_DENIED: "denied",
} as const;

export class NdefError extends Error {
  override readonly name = "NdefError";
  // `declare` keeps field initializers out of the bundle.
  declare readonly code: NdefErrorCode;
  /** From one short list that all packages share. */
  declare readonly kind: (typeof KINDS)[keyof typeof KINDS] | "corrupt";
  /** Mbed's `NFC_ERR_PARAMS`, `NFC_ERR_BUFFER_TOO_SMALL` or `NFC_ERR_PROTOCOL`. */
  declare readonly errno: number;
  /** The message without the record and the offset. */
  declare readonly reason: string;
  /** Counted from the start of the bytes that the call was given: a message, a payload or tag memory. */
  declare readonly offset: number | undefined;
  /** The index of the record at fault, when the call was given a whole message. */
  declare readonly record: number | undefined;

  constructor(code: NdefErrorCode, reason: string, offset?: number, record?: number) {
    const prefix = record === undefined ? "" : `record ${record}: `;
    super(offset === undefined ? prefix + reason : `${prefix}${reason} (offset ${offset})`);
    this.code = code;
    this.kind = KINDS[code as keyof typeof KINDS] ?? "corrupt";
    this.errno = code === "INVALID_ARGUMENT" ? 5 : code === "NO_SPACE" ? 6 : 14;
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

/** Any buffer, or any view of one: a typed array, a `Buffer` or a `DataView`. */
export type ByteSource = ArrayBufferLike | ArrayBufferView;

/** Gives a view of the same memory. The source may come from another realm, such as an iframe. */
export function checkBytes(what: string, source: ByteSource): Uint8Array {
  if (source instanceof Uint8Array) return source;
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source?.byteLength >= 0) return new Uint8Array(source);
  throw badArgument(`${what} must be a Uint8Array or buffer`);
}

/** Runs `convert`, and names the record in its error. */
export function forRecord<Result>(index: number, convert: () => Result): Result {
  try {
    return convert();
  } catch (error) {
    throw error instanceof NdefError ? new NdefError(error.code, error.reason, error.offset, index) : error;
  }
}

export function checkString(what: string, text: string): string {
  if (typeof text === "string") return text;
  throw badArgument(`${what} must be a string`);
}
