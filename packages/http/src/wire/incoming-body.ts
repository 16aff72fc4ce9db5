// Where a body ends: RFC 9112, sections 6 and 7.
import type { BodySource } from "../body.js";
import { cutShort, HttpError, invalid, malformed } from "../error.js";
import type { HttpHeaders } from "../headers.js";
import { lowerCase, parseCount, trim } from "../syntax.js";
import type { Wire } from "./wire.js";

/** A length in bytes, or how else the end is told. */
export type Framing = number | "chunked" | "until-closed";

/** Gives undefined if the headers say nothing. A message that could be read in two ways is refused. */
export function framingOf(headers: HttpHeaders): Framing | undefined {
  const coding = headers.get("transfer-encoding");
  const lengths = headers.get("content-length");
  if (coding !== null) {
    if (lengths !== null) throw malformed("it has both Content-Length and Transfer-Encoding");
    if (lowerCase(coding) === "chunked") return "chunked";
    throw new HttpError("UNSUPPORTED", "the only Transfer-Encoding is chunked", 501);
  }
  if (lengths === null) return undefined;
  const counts = lengths.split(",").map((text) => parseCount(trim(text), 10));
  if (counts.some((count) => count < 0 || count !== counts[0]))
    throw malformed("Content-Length is not one number");
  return counts[0];
}

export interface BodyRules {
  readonly mostBytes: number;
  /** Runs before the first read. */
  readonly onStart?: () => Promise<void>;
  /** Runs once, with whether all of the body was read. */
  readonly onEnd?: (isWhole: boolean) => void;
}

/** Reads a body off the wire as it is asked for. */
export class IncomingBody implements BodySource {
  isStarted = false;
  isWhole = false;
  /** The wire is of no more use after one. */
  failure: unknown = undefined;
  readonly #wire: Wire;
  readonly #framing: Framing;
  readonly #rules: BodyRules;
  /** Of the body, or of this chunk. */
  #remaining: number;
  #total = 0;
  #isReading = false;

  constructor(wire: Wire, framing: Framing, rules: BodyRules) {
    this.#wire = wire;
    this.#framing = framing;
    this.#rules = rules;
    this.#remaining = 0;
    if (framing !== "chunked") this.#expect(framing === "until-closed" ? Infinity : framing);
    if (framing === 0) this.#finish();
  }

  /** Tells a client that waits to send it. The first read does this too. */
  async start(): Promise<void> {
    if (this.isStarted || this.isWhole) return;
    this.isStarted = true;
    await this.#rules.onStart?.();
  }

  async next(): Promise<Uint8Array | undefined> {
    if (this.isWhole) return undefined;
    if (this.failure !== undefined) throw this.failure;
    if (this.#isReading) throw invalid("another read of the body is pending");
    this.#isReading = true;
    try {
      if (!this.isStarted) await this.start();
      const part = await this.#read();
      if (part === undefined || (this.#remaining === 0 && this.#framing !== "chunked")) this.#finish();
      return part;
    } catch (error) {
      this.fail(error);
      throw this.failure ?? error;
    } finally {
      this.#isReading = false;
    }
  }

  cancel(): void {
    this.fail(new HttpError("CLOSED", "the body was cancelled"));
  }

  async #read(): Promise<Uint8Array | undefined> {
    if (this.#remaining === 0) await this.#startChunk();
    if (this.#remaining === 0) return undefined;
    const part = await this.#wire.read(this.#remaining);
    this.#remaining -= part.length;
    if (part.length > 0) return part;
    if (this.#framing === "until-closed") return undefined;
    throw cutShort();
  }

  /** Extensions and trailers are passed over. */
  async #startChunk(): Promise<void> {
    const wire = this.#wire;
    wire.startLines(wire.limits.bodyTimeoutMs);
    if (this.#total > 0 && (await wire.readChunkLine()) !== "")
      throw malformed("a chunk is longer than its size");
    const size = parseCount(trim((await wire.readChunkLine()).split(";")[0]), 16);
    if (size < 0) throw malformed("a chunk's size is not a number");
    this.#expect(size);
    if (size === 0) await wire.readHeaders();
  }

  #expect(count: number): void {
    this.#remaining = count;
    this.#total += count;
    if (this.#total > this.#rules.mostBytes)
      throw new HttpError("TOO_LARGE", "the body is over maximumBodyBytes", 413);
  }

  #finish(): void {
    if (this.failure !== undefined) return;
    this.isWhole = true;
    this.#rules.onEnd?.(true);
  }

  fail(error: unknown): void {
    if (this.isWhole || this.failure !== undefined) return;
    this.failure = error;
    this.#rules.onEnd?.(false);
  }
}
