import { HttpError, invalid, malformed } from "./error.js";
import { type HeadersInit, HttpHeaders } from "./headers.js";

/** Text is sent as UTF-8. An iterable, such as an async generator or another message's `body`, is sent as it comes. */
export type BodyInit = string | Uint8Array | AsyncIterable<Uint8Array | string> | null | undefined;

/** Where the parts of a body come from. */
export interface BodySource {
  /** Gives undefined at the end. */
  next(): Promise<Uint8Array | undefined>;
  cancel(): void;
}

function bytesOf(data: Uint8Array | string): Uint8Array {
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (data instanceof Uint8Array) return data;
  throw invalid("a body is made of strings and Uint8Arrays");
}

/** The bytes of a message, which can be read once. Leaving a `for await` early cancels the rest. */
export class HttpBody implements AsyncIterable<Uint8Array> {
  /** All of it, if it was given at once. It can then be sent any number of times. */
  readonly whole: Uint8Array | undefined;
  /** What its source threw, or why `json` could not parse it. */
  fault: unknown = undefined;
  readonly #source: BodySource | undefined;
  #isUsed = false;

  constructor(source: BodySource | Uint8Array) {
    this.whole = source instanceof Uint8Array ? source : undefined;
    this.#source = source instanceof Uint8Array ? undefined : source;
  }

  get isUsed(): boolean {
    return this.#isUsed;
  }

  /** Gives the next part, in an array of its own, or undefined at the end. */
  async read(): Promise<Uint8Array | undefined> {
    const isFirst = !this.#isUsed;
    this.#isUsed = true;
    if (this.#source === undefined) return isFirst && this.whole?.length !== 0 ? this.whole : undefined;
    try {
      return await this.#source.next();
    } catch (error) {
      this.fault = error;
      throw error;
    }
  }

  /** Gives the rest up. A client then closes its connection. */
  cancel(): void {
    this.#isUsed = true;
    this.#source?.cancel();
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array, undefined> {
    return {
      next: async () => {
        const value = await this.read();
        return value === undefined ? { done: true, value } : { done: false, value };
      },
      return: async () => {
        this.cancel();
        return { done: true, value: undefined };
      },
    };
  }
}

function sourceOf(parts: AsyncIterable<Uint8Array | string>): BodySource {
  if (typeof parts?.[Symbol.asyncIterator] !== "function")
    throw invalid("a body is a string, a Uint8Array, or an async iterable of those");
  const iterator = parts[Symbol.asyncIterator]();
  return {
    async next() {
      const result = await iterator.next();
      return result.done ? undefined : bytesOf(result.value);
    },
    cancel() {
      iterator.return?.().catch(() => {});
    },
  };
}

function bodyOf(init: BodyInit): HttpBody {
  if (init instanceof HttpBody) return init;
  if (init === null || init === undefined) return new HttpBody(new Uint8Array(0));
  return new HttpBody(
    typeof init === "string" || init instanceof Uint8Array ? bytesOf(init) : sourceOf(init),
  );
}

/** What requests and responses share. */
export class HttpMessage {
  readonly headers: HttpHeaders;
  /** It is never null. */
  readonly body: HttpBody;
  /** The most that `bytes`, `text` and `json` take. */
  maximumBodyBytes = Infinity;

  constructor(body: BodyInit, headers: HeadersInit | undefined) {
    this.headers = new HttpHeaders(headers);
    this.body = bodyOf(body);
    if (typeof body === "string" && !this.headers.has("content-type"))
      this.headers.set("content-type", "text/plain;charset=UTF-8");
  }

  get bodyUsed(): boolean {
    return this.body.isUsed;
  }

  async bytes(): Promise<Uint8Array> {
    const { body } = this;
    if (body.isUsed) throw invalid("the body has been read already");
    // One array for all, since a peer may send a byte at a time.
    let bytes = new Uint8Array(0);
    let length = 0;
    for (let part = await body.read(); part !== undefined; part = await body.read()) {
      const end = length + part.length;
      if (end > this.maximumBodyBytes) {
        body.cancel();
        throw new HttpError(
          "TOO_LARGE",
          "the body is over maximumBodyBytes: raise that, or read it in parts",
          413,
        );
      }
      if (end > bytes.length) {
        const larger = new Uint8Array(Math.min(Math.max(end, 2 * length), this.maximumBodyBytes));
        larger.set(bytes);
        bytes = larger;
      }
      bytes.set(part, length);
      length = end;
    }
    return length === bytes.length ? bytes : bytes.slice(0, length);
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return (await this.bytes()).buffer as ArrayBuffer;
  }

  /** As UTF-8. */
  async text(): Promise<string> {
    return new TextDecoder().decode(await this.bytes());
  }

  async json(): Promise<unknown> {
    const text = await this.text();
    try {
      return JSON.parse(text);
    } catch {
      this.body.fault = malformed("the body is not JSON");
      throw this.body.fault;
    }
  }
}
