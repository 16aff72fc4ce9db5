import { type AtValue, parseAtValues } from "@solder-os/drivers";

export interface FrameListener {
  onLine(line: string): void;
  /** `bytes` is the listener's to keep, or undefined if there were more than `LONGEST_PAYLOAD`. */
  onPayload(header: string, bytes: Uint8Array | undefined): void;
  onPrompt(): void;
}

/** The most that the module passes on at once. */
export const LONGEST_PAYLOAD = 2920;
export const PUSHED = "+IPD,";
export const FETCHED = "+CIPRECVDATA:";
export const SCANNED = "+CWLAP:(";

const LONGEST_LINE = 288;
/**
 * The module prints an SSID as it is, line ends included. But an SSID ends within this many bytes of the line's start
 * (`+CWLAP:(15,"` and 32), and the fields after it always reach further. So a line end before here is the SSID's.
 */
const SSID_REACH = 44;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const COMMA = 0x2c;
const COLON = 0x3a;
const PROMPT = 0x3e;

/** The values after a prefix, or none if the line is damaged. */
export function valuesOf(line: string, prefix: string): AtValue[] {
  try {
    return line.startsWith(prefix) ? parseAtValues(line.slice(prefix.length), { escapes: "backslash" }) : [];
  } catch {
    return [];
  }
}

/** Cuts the module's output into lines, prompts and payloads. A payload is counted, and never looked into. */
export class Framer {
  /** While it is false there are only lines, since a header might be the tail of a payload whose start was lost. */
  isInStep = false;
  readonly #listener: FrameListener;
  readonly #line = new Uint8Array(LONGEST_LINE);
  readonly #decoder = new TextDecoder();
  /** It counts on past the buffer's end. */
  #length = 0;
  #commas = 0;
  #header = "";
  #payload: Uint8Array | undefined = undefined;
  #missing = 0;

  constructor(listener: FrameListener) {
    this.#listener = listener;
  }

  get isInsidePayload(): boolean {
    return this.#missing > 0;
  }

  /** Forgets any frame that has begun. */
  loseStep(): void {
    this.isInStep = false;
    this.#missing = 0;
    this.#payload = undefined;
    this.#startLine();
  }

  push(bytes: Uint8Array): void {
    let index = 0;
    while (index < bytes.length) {
      if (this.#missing > 0) index += this.#takePayload(bytes.subarray(index, index + this.#missing));
      else this.#takeText(bytes[index++]);
    }
  }

  #takePayload(part: Uint8Array): number {
    const payload = this.#payload;
    payload?.set(part, payload.length - this.#missing);
    this.#missing -= part.length;
    if (this.#missing === 0) {
      this.#payload = undefined;
      this.#listener.onPayload(this.#header, payload);
    }
    return part.length;
  }

  #takeText(byte: number): void {
    const isLineEnd = byte === CARRIAGE_RETURN || byte === LINE_FEED;
    if (isLineEnd && !(this.#length < SSID_REACH && this.#startsWith(SCANNED))) this.#endLine();
    else if (byte === PROMPT && this.#length === 0) this.#listener.onPrompt();
    else if (byte === COLON && this.#startsWith(PUSHED)) this.#startPayload(PUSHED, 1);
    else if (byte === COMMA && ++this.#commas === 3 && this.#startsWith(FETCHED))
      this.#startPayload(FETCHED, 0);
    else if (this.#length++ < LONGEST_LINE) this.#line[this.#length - 1] = byte;
  }

  #startsWith(prefix: string): boolean {
    if (!this.isInStep || this.#length < prefix.length) return false;
    for (let index = 0; index < prefix.length; index++) {
      if (this.#line[index] !== prefix.charCodeAt(index)) return false;
    }
    return true;
  }

  #startPayload(prefix: string, lengthField: number): void {
    this.#header = this.#takeLine();
    const length = valuesOf(this.#header, prefix)[lengthField];
    if (typeof length !== "number" || length < 0 || length > 0xffff) return;
    if (length === 0) this.#listener.onPayload(this.#header, new Uint8Array(0));
    this.#payload = length <= LONGEST_PAYLOAD ? new Uint8Array(length) : undefined;
    this.#missing = length;
  }

  #endLine(): void {
    const line = this.#takeLine().trim();
    if (line !== "") this.#listener.onLine(line);
  }

  /** One that is too long is empty. */
  #takeLine(): string {
    const length = this.#length;
    this.#startLine();
    return length > 0 && length <= LONGEST_LINE ? this.#decoder.decode(this.#line.subarray(0, length)) : "";
  }

  #startLine(): void {
    this.#length = 0;
    this.#commas = 0;
  }
}
