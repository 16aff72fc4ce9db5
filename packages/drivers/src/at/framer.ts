import { type AtEscapes, valuesAfter } from "./values.js";

/** A kind of line that counted bytes follow, such as `+IPD,0,5:hello`. */
export interface AtPayloadFormat {
  readonly prefix: string;
  /** The character after which the bytes start. It is "\n" where they start on the next line. */
  readonly after: string;
  /** Which such character it is, counted from the prefix. Defaults to 1, the first. */
  readonly occurrence?: number;
  /** Which of the values after the prefix is the count of bytes, from 0. */
  readonly lengthAt: number;
}

export interface AtFramerOptions {
  readonly maximumLineLength: number;
  readonly escapes?: AtEscapes;
  /** Of a line that is too long, it gets the start. The rest is dropped, and never taken for another line. */
  onLine(line: string, isWhole: boolean): void;
  /** Is called for a ">" that starts a line. If it returns false, that is text. */
  onPrompt?(): boolean;
  readonly maximumPayloadLength?: number;
  /** `bytes` is the listener's to keep, or undefined if there were more than `maximumPayloadLength`. */
  onPayload?(header: string, bytes: Uint8Array | undefined): void;
  /** While there are `formats`, a line with this prefix cannot end in its first `length` bytes, which hold raw text. */
  readonly rawLine?: { readonly prefix: string; readonly length: number };
}

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const PROMPT = 0x3e;
/** A header with a greater count is damaged. */
const GREATEST_COUNT = 0xffff;

/** Cuts a modem's output into lines, prompts and payloads. A line ends at CR, LF or both, and empty ones are left out. */
export class AtFramer {
  /** Without them, there are only lines and prompts. A payload is counted, and never looked into. */
  formats: readonly AtPayloadFormat[] | undefined = undefined;
  readonly #options: AtFramerOptions;
  readonly #line: Uint8Array;
  /** It counts on past the buffer's end. */
  #length = 0;
  #format: AtPayloadFormat | undefined = undefined;
  #marksSeen = 0;
  #rawLength = 0;
  #followsPrompt = false;
  #header = "";
  #payload: Uint8Array | undefined = undefined;
  #missing = 0;

  constructor(options: AtFramerOptions) {
    this.#options = options;
    this.#line = new Uint8Array(options.maximumLineLength);
  }

  get isInsidePayload(): boolean {
    return this.#missing > 0;
  }

  push(byte: number): void {
    const followsPrompt = this.#followsPrompt;
    this.#followsPrompt = false;
    if (this.#missing > 0) this.#takePayload(byte);
    else if (this.#endsHeader(byte)) this.#startPayload(byte);
    else if ((byte === CARRIAGE_RETURN || byte === LINE_FEED) && this.#length >= this.#rawLength)
      this.#endLine(byte);
    else if (byte === PROMPT && this.#length === 0 && this.#options.onPrompt?.()) this.#followsPrompt = true;
    // A modem that powers up often sends a NUL.
    else if ((byte !== 0 || this.#rawLength > 0) && !(byte === SPACE && followsPrompt)) this.#append(byte);
  }

  /** Forgets any line or payload that has begun. */
  reset(): void {
    this.#length = 0;
    this.#format = undefined;
    this.#marksSeen = 0;
    this.#rawLength = 0;
    this.#payload = undefined;
    this.#missing = 0;
  }

  #append(byte: number): void {
    if (this.#length < this.#line.length) this.#line[this.#length] = byte;
    this.#length++;
    if (this.formats === undefined) return;
    for (const format of this.formats) if (this.#holdsJust(format.prefix)) this.#format = format;
    const { rawLine } = this.#options;
    if (rawLine !== undefined && this.#holdsJust(rawLine.prefix)) this.#rawLength = rawLine.length;
  }

  #holdsJust(text: string): boolean {
    if (this.#length !== text.length) return false;
    for (let index = 0; index < text.length; index++) {
      if (this.#line[index] !== text.charCodeAt(index)) return false;
    }
    return true;
  }

  #text(): string {
    return new TextDecoder().decode(this.#line.subarray(0, this.#length));
  }

  #endLine(byte: number): void {
    if (this.#length === 0 || (byte === CARRIAGE_RETURN && this.#format?.after === "\n")) return;
    const line = this.#text();
    const isWhole = this.#length <= this.#line.length;
    this.reset();
    this.#options.onLine(line, isWhole);
  }

  #endsHeader(byte: number): boolean {
    const format = this.#format;
    return byte === format?.after.charCodeAt(0) && ++this.#marksSeen === (format.occurrence ?? 1);
  }

  #startPayload(lastByte: number): void {
    const { prefix, lengthAt } = this.#format as AtPayloadFormat;
    const { escapes, maximumPayloadLength = 0 } = this.#options;
    const header = this.#length <= this.#line.length ? this.#text() : "";
    const count = valuesAfter(prefix, header, escapes)[lengthAt];
    this.reset();
    if (typeof count !== "number" || count < 0 || count > GREATEST_COUNT) {
      // Such as the answer to AT+QIRD=?, which has the prefix and no count.
      if (header !== "" && (lastByte === LINE_FEED || lastByte === CARRIAGE_RETURN))
        this.#options.onLine(header, true);
      return;
    }
    this.#header = header;
    this.#missing = count;
    this.#payload = count <= maximumPayloadLength ? new Uint8Array(count) : undefined;
    if (count === 0) this.#endPayload();
  }

  #takePayload(byte: number): void {
    const payload = this.#payload;
    if (payload !== undefined) payload[payload.length - this.#missing] = byte;
    if (--this.#missing === 0) this.#endPayload();
  }

  #endPayload(): void {
    const payload = this.#payload;
    this.#payload = undefined;
    this.#options.onPayload?.(this.#header, payload);
  }
}
