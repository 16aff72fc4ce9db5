import type { ByteStream, WaitOptions } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import { HttpBody } from "../body.js";
import { checkLimit, cutShort, HttpError, invalid } from "../error.js";
import { HttpRequest, type RequestInit } from "../request.js";
import { HttpResponse } from "../response.js";
import { listHas, lowerCase, parseCount } from "../syntax.js";
import { IncomingBody } from "../wire/incoming-body.js";
import { Wire, type WireLimits, type WireOptions, wireLimits } from "../wire/wire.js";
import { Pool } from "./pool.js";
import { badRedirect, followRedirect, isRedirect, parseUrl } from "./redirect.js";
import { type ResponseHead, readResponseHead } from "./response-head.js";
import { writeRequest } from "./write-request.js";

export interface Origin {
  /** A name or an IP address, with no brackets. */
  readonly host: string;
  readonly port: number;
}

/** Opens a stream. It must keep to the timeout and the signal. */
export type Opener = (origin: Origin, options: WaitOptions) => Promise<ByteStream>;

/** The package's README has each default. */
export interface HttpClientOptions extends WireOptions {
  /** For the URLs of each scheme. One that is left out is refused, so a client with only `https` sends nothing in the clear. */
  readonly http?: Opener;
  readonly https?: Opener;
  /** The most that a response's `bytes`, `text` and `json` take. Its `body` streams any length. */
  readonly maximumBodyBytes?: number;
  /** How many connections are kept for another request, and for how long. */
  readonly idleConnections?: number;
  readonly idleTimeoutMs?: number;
}

export interface FetchInit extends RequestInit {
  /** Defaults to "follow". */
  readonly redirect?: "follow" | "manual" | "error";
  /** It also aborts the reading of the body. */
  readonly signal?: AbortSignal;
  /** In place of `headTimeoutMs`: for a connection to open, and again for the response's head to come. */
  readonly timeout?: number;
}

const MOST_REDIRECTS = 20;
/** As in `fetch`, these are put in capitals. All but the last can be sent twice with no harm. */
const METHODS = ["GET", "HEAD", "PUT", "DELETE", "OPTIONS", "POST"];

/** Keeps connections open between requests. */
export class HttpClient {
  readonly #options: HttpClientOptions;
  readonly #limits: WireLimits;
  readonly #maximumBodyBytes: number;
  readonly #pool: Pool;
  readonly #busy = new Set<Wire>();
  #isClosed = false;

  constructor(options: HttpClientOptions) {
    this.#options = options;
    this.#limits = wireLimits(options, {
      maximumLineBytes: 8192,
      maximumHeaderBytes: 16_384,
      maximumHeaders: 100,
      headTimeoutMs: 60_000,
      bodyTimeoutMs: 60_000,
      sourceTimeoutMs: 60_000,
      clock: standardClock,
    });
    this.#maximumBodyBytes = checkLimit("maximumBodyBytes", options.maximumBodyBytes ?? 16_384);
    const idleMs = checkLimit("idleTimeoutMs", options.idleTimeoutMs ?? 4000);
    this.#pool = new Pool(checkLimit("idleConnections", options.idleConnections ?? 1), idleMs);
  }

  /** Resolves once the head has come. Read the response's body to its end, or cancel it, to free the connection. */
  readonly fetch = async (url: string | URL, init: FetchInit = {}): Promise<HttpResponse> => {
    const { method: given = "GET", headers, body, redirect = "follow" } = init;
    const method = METHODS.find((known) => lowerCase(known) === lowerCase(given)) ?? given;
    if ((method === "GET" || method === "HEAD") && body !== undefined && body !== null)
      throw invalid(`a ${method} has no body`);
    let request = new HttpRequest(parseUrl(typeof url === "string" ? url : url.href).href, {
      method,
      headers,
      body,
    });
    for (let count = 0; ; count++) {
      const response = await this.#exchange(request, init);
      response.url = request.url;
      response.redirected = count > 0;
      response.maximumBodyBytes = this.#maximumBodyBytes;
      if (redirect === "manual" || !isRedirect(response)) return response;
      response.body.cancel();
      if (redirect === "error") throw badRedirect('a request that has redirect: "error"');
      if (count === MOST_REDIRECTS) throw badRedirect("more than 20 times");
      request = followRedirect(request, response);
    }
  };

  /** Closes every connection. */
  close(): void {
    this.#isClosed = true;
    this.#pool.clear();
    for (const wire of this.#busy) wire.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** A server may close an idle connection just as a request goes out. One that is safe to repeat then gets a new one. */
  async #exchange(request: HttpRequest, init: FetchInit): Promise<HttpResponse> {
    const url = new URL(request.url);
    const { signal } = init;
    const timeout = checkLimit("timeout", init.timeout ?? this.#limits.headTimeoutMs);
    signal?.throwIfAborted();
    const idle = await this.#pool.take(url.origin);
    const reused = idle && (await this.#send(idle, request, url, { signal, timeout }));
    if (reused !== undefined) return reused;
    const isRepeatable = request.body.whole !== undefined && METHODS.slice(0, -1).includes(request.method);
    if (idle !== undefined && !isRepeatable) throw cutShort();
    const response = await this.#send(await this.#open(url, { signal, timeout }), request, url, {
      signal,
      timeout,
    });
    if (response === undefined) throw cutShort();
    return response;
  }

  async #open({ protocol, hostname, port }: URL, options: WaitOptions): Promise<Wire> {
    const isSecure = protocol === "https:";
    const open = isSecure ? this.#options.https : this.#options.http;
    this.#checkOpen();
    if (open === undefined)
      throw new HttpError("UNSUPPORTED", `this client was given no way to open ${protocol}`);
    // An idle connection of TLS holds memory that the new one may need.
    this.#pool.makeRoom();
    const host = hostname[0] === "[" ? hostname.slice(1, -1) : hostname;
    return new Wire(
      await open({ host, port: port === "" ? (isSecure ? 443 : 80) : parseCount(port, 10) }, options),
      this.#limits,
    );
  }

  #checkOpen(): void {
    if (this.#isClosed) throw new HttpError("CLOSED", "the client is closed");
  }

  /** Gives undefined if the connection ended with no byte of a response. */
  async #send(
    wire: Wire,
    request: HttpRequest,
    url: URL,
    { signal, timeout = 0 }: WaitOptions,
  ): Promise<HttpResponse | undefined> {
    const release = (isReusable: boolean): void => {
      this.#busy.delete(wire);
      if (isReusable && !this.#isClosed) this.#pool.keep(url.origin, wire);
      else wire.close();
    };
    this.#busy.add(wire);
    wire.signal = signal;
    let head: ResponseHead | undefined;
    let isSent = false;
    try {
      this.#checkOpen();
      isSent = await writeRequest(wire, request, url);
      wire.startLines(timeout);
      if (await wire.hasMore(timeout)) head = await readResponseHead(wire, request.method);
    } finally {
      if (head === undefined) release(false);
    }
    if (head === undefined) return undefined;
    const isReusable = isSent && head.keepsAlive && !listHas(request.headers.get("connection"), "close");
    const abort = (): void => body.fail(signal?.reason);
    const body: IncomingBody = new IncomingBody(wire, head.framing, {
      mostBytes: Infinity,
      onEnd(isWhole) {
        signal?.removeEventListener("abort", abort);
        release(isWhole && isReusable);
      },
    });
    if (signal?.aborted) abort();
    else if (!body.isWhole) signal?.addEventListener("abort", abort);
    return new HttpResponse(new HttpBody(body), head);
  }
}
