import { BufferedStream } from "@solder-os/events";
import type { ByteStream, Clock, WaitOptions } from "@solder-os/hal";
import type { HttpBody } from "../body.js";
import { checkLimit, cutShort, HttpError, malformed } from "../error.js";
import { HttpHeaders } from "../headers.js";
import { isFieldText, isToken } from "../syntax.js";

/** What a client and a server both take. */
export interface WireOptions {
  /** The longest line of a head, with its end. */
  readonly maximumLineBytes?: number;
  /** The most that all the headers of a message have together. */
  readonly maximumHeaderBytes?: number;
  /** The most headers. Defaults to 100. */
  readonly maximumHeaders?: number;
  /** For a whole head, so that a peer cannot hold a connection by a trickle. */
  readonly headTimeoutMs?: number;
  /** For each read or write of a body. */
  readonly bodyTimeoutMs?: number;
  /** For each part of a body that the app streams. Nothing else shows that a peer has left such a body. */
  readonly sourceTimeoutMs?: number;
  readonly clock?: Clock;
}

export type WireLimits = Required<WireOptions>;

/** The most that is read at once. */
export const PART_BYTES = 1024;

export function wireLimits(options: WireOptions, defaults: WireLimits): WireLimits {
  return {
    maximumLineBytes: checkLimit("maximumLineBytes", options.maximumLineBytes ?? defaults.maximumLineBytes),
    maximumHeaderBytes: checkLimit(
      "maximumHeaderBytes",
      options.maximumHeaderBytes ?? defaults.maximumHeaderBytes,
    ),
    maximumHeaders: checkLimit("maximumHeaders", options.maximumHeaders ?? defaults.maximumHeaders),
    headTimeoutMs: checkLimit("headTimeoutMs", options.headTimeoutMs ?? defaults.headTimeoutMs),
    bodyTimeoutMs: checkLimit("bodyTimeoutMs", options.bodyTimeoutMs ?? defaults.bodyTimeoutMs),
    sourceTimeoutMs: checkLimit("sourceTimeoutMs", options.sourceTimeoutMs ?? defaults.sourceTimeoutMs),
    clock: options.clock ?? defaults.clock,
  };
}

function kindOf(error: unknown): unknown {
  return (error as { kind?: unknown } | undefined)?.kind;
}

/** A connection's stream, with the limits on it. */
export class Wire {
  readonly limits: WireLimits;
  /** Aborts whatever waits on it. */
  signal: AbortSignal | undefined = undefined;
  readonly #stream: BufferedStream;
  #headEndUs = 0;
  #stopPulling: ((reason: unknown) => void) | undefined = undefined;

  constructor(stream: ByteStream, limits: WireLimits) {
    const { clock, maximumLineBytes } = limits;
    this.limits = limits;
    this.#stream = new BufferedStream(stream, {
      clock,
      maximumLineLength: maximumLineBytes,
      bufferSize: PART_BYTES,
      keepsBom: true,
    });
  }

  /** Gives "data", or "end" if the stream has ended or failed, or "silence" at the timeout. It takes nothing. */
  async listen(timeout: number): Promise<"data" | "end" | "silence"> {
    try {
      await this.#stream.waitForData(this.#options(timeout));
      return this.#stream.available > 0 ? "data" : "end";
    } catch (error) {
      return kindOf(error) === "timeout" && !this.signal?.aborted ? "silence" : "end";
    }
  }

  /** Waits for a byte, and gives false if the stream ends or is lost first. Any other failure, such as of TLS, is thrown. */
  async hasMore(timeout: number): Promise<boolean> {
    try {
      await this.#stream.waitForData(this.#options(timeout));
    } catch (error) {
      const isLost = kindOf(error) === "disconnected" || (error as { code?: unknown })?.code === "ECONNRESET";
      if (!isLost || this.signal?.aborted) throw this.#explain(error);
    }
    return this.#stream.available > 0;
  }

  /** The lines that follow share this much time. */
  startLines(timeoutMs: number): void {
    this.#headEndUs = this.limits.clock.nowUs() + timeoutMs * 1000;
  }

  /** `statusIfLong` is what a server answers to one that is over the limit. */
  async readLine(statusIfLong: number): Promise<string> {
    const timeout = Math.max(Math.ceil((this.#headEndUs - this.limits.clock.nowUs()) / 1000), 0);
    const line = await this.#stream.readLine(this.#options(timeout)).catch((error) => {
      if (kindOf(error) !== "no-space") throw this.#explain(error);
      throw new HttpError("TOO_LARGE", "a line is over maximumLineBytes", statusIfLong);
    });
    if (line === undefined) throw cutShort();
    if (!isFieldText(line)) throw malformed("a line has a control character");
    return line;
  }

  /** A proxy may read any other end of such a line in another way. */
  async readChunkLine(): Promise<string> {
    const line = await this.readLine(400);
    if (!this.#stream.lastLineHadCrlf) throw malformed("a chunk's line does not end in CRLF");
    return line;
  }

  /** Reads up to the empty line. RFC 9112, section 5. */
  async readHeaders(): Promise<HttpHeaders> {
    const headers = new HttpHeaders();
    for (let count = 1, length = 0; ; count++) {
      const line = await this.readLine(431);
      if (line === "") return headers;
      length += line.length;
      if (count > this.limits.maximumHeaders || length > this.limits.maximumHeaderBytes)
        throw new HttpError("TOO_LARGE", "the headers are over maximumHeaders or maximumHeaderBytes", 431);
      const colon = line.indexOf(":");
      const name = line.slice(0, Math.max(colon, 0));
      if (!isToken(name)) throw malformed("a header has no name, or a wrong one");
      headers.append(name, line.slice(colon + 1));
    }
  }

  /** Gives from 1 to `most` bytes, or none at the end of the stream. */
  async read(most: number): Promise<Uint8Array> {
    const stream = this.#stream;
    try {
      await stream.waitForData(this.#options(this.limits.bodyTimeoutMs));
    } catch (error) {
      throw this.#explain(error);
    }
    const part = new Uint8Array(Math.min(most, stream.available));
    if (part.length > 0) await stream.read(part);
    return part;
  }

  /** The timeout is for each part, so that a long body can go down a slow link. */
  async write(bytes: Uint8Array): Promise<void> {
    const step = 8 * PART_BYTES;
    try {
      for (let at = 0; at < bytes.length; at += step)
        await this.#stream.write(bytes.subarray(at, at + step), this.#options(this.limits.bodyTimeoutMs));
    } catch (error) {
      throw this.#explain(error);
    }
  }

  /** Waits for the next part of the app's body, until the timeout, the signal, or `close`. */
  async pull(body: HttpBody): Promise<Uint8Array | undefined> {
    const { clock, sourceTimeoutMs } = this.limits;
    const { signal } = this;
    const abort = (): void => this.#stopPulling?.(signal?.reason);
    const alarm = clock.createAlarm(() => {
      body.fault = new HttpError("TIMEOUT", "a body gave no part within sourceTimeoutMs");
      this.#stopPulling?.(body.fault);
    });
    signal?.throwIfAborted();
    signal?.addEventListener("abort", abort);
    if (sourceTimeoutMs !== Infinity) alarm.set(clock.nowUs() + sourceTimeoutMs * 1000);
    try {
      return await new Promise<Uint8Array | undefined>((resolve, reject) => {
        this.#stopPulling = reject;
        body.read().then(resolve, reject);
      });
    } finally {
      this.#stopPulling = undefined;
      signal?.removeEventListener("abort", abort);
      alarm.cancel();
    }
  }

  shutdown(): void {
    this.#stream.shutdown();
  }

  close(): void {
    this.#stopPulling?.(new HttpError("CLOSED", "the connection was closed"));
    this.#stream.close();
  }

  #options(timeout: number): WaitOptions {
    return { timeout, signal: this.signal };
  }

  /** Each kind of stream has a timeout of its own. */
  #explain(error: unknown): unknown {
    const isTimeout = kindOf(error) === "timeout" && !this.signal?.aborted;
    return isTimeout ? new HttpError("TIMEOUT", "the other end was silent, or too slow", 408) : error;
  }
}
