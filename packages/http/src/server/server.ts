import { Semaphore } from "@solder-os/events";
import type { ByteStream } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import { checkLimit, invalid } from "../error.js";
import { Wire, type WireLimits, type WireOptions, wireLimits } from "../wire/wire.js";
import { Conversation, type Handler, type ServerRules } from "./conversation.js";

/** The package's README has each default, and the status that answers a request past it. */
export interface HttpServerOptions extends WireOptions {
  /** The longest body of a request. */
  readonly maximumBodyBytes?: number;
  /** How long a connection may be silent between requests. */
  readonly idleTimeoutMs?: number;
  /** After these a connection is closed, which gives a waiting client its turn. */
  readonly requestsPerConnection?: number;
  /** How many connections `serve` has at once. It accepts no more until one ends. */
  readonly maximumConnections?: number;
  /** Hears what a handler, or the body of its response, throws. Defaults to printing its message. */
  readonly onError?: (error: unknown) => void;
}

/** Such as a `TcpSocket` that listens. */
export interface Listener {
  connections(): AsyncIterable<ByteStream>;
}

function printError(error: unknown): void {
  console.error(`A handler of HTTP failed: ${error instanceof Error ? error.message : "it threw no Error"}`);
}

/** Answers each request with what the handler returns. */
export class HttpServer {
  readonly #limits: WireLimits;
  readonly #rules: ServerRules;
  readonly #places: Semaphore;
  readonly #wires = new Set<Wire>();
  #isClosed = false;

  constructor(handler: Handler, options: HttpServerOptions = {}) {
    if (typeof handler !== "function") throw invalid("a server needs a function from request to response");
    this.#limits = wireLimits(options, {
      maximumLineBytes: 2048,
      maximumHeaderBytes: 8192,
      maximumHeaders: 100,
      headTimeoutMs: 10_000,
      bodyTimeoutMs: 10_000,
      sourceTimeoutMs: 60_000,
      clock: standardClock,
    });
    this.#rules = {
      handler,
      maximumBodyBytes: checkLimit("maximumBodyBytes", options.maximumBodyBytes ?? 16_384),
      idleTimeoutMs: checkLimit("idleTimeoutMs", options.idleTimeoutMs ?? 5000),
      requestsPerConnection: checkLimit("requestsPerConnection", options.requestsPerConnection ?? 100),
      onError: options.onError ?? printError,
    };
    this.#places = new Semaphore(options.maximumConnections ?? 16);
  }

  /** Serves the listener's connections side by side. It resolves when the listener is closed. */
  async serve(listener: Listener): Promise<void> {
    for await (const stream of listener.connections()) {
      await this.#places.acquire();
      void this.handle(stream).then(() => this.#places.release());
    }
  }

  /** Answers the requests on one stream, and closes it. It never rejects: a connection that fails just ends. */
  async handle(stream: ByteStream): Promise<void> {
    const wire = new Wire(stream, this.#limits);
    this.#wires.add(wire);
    if (!this.#isClosed) await new Conversation(wire, this.#rules).run().catch(() => {});
    this.#wires.delete(wire);
    wire.close();
  }

  /** Closes every connection, and each that comes later. A listener is its owner's to close. */
  close(): void {
    this.#isClosed = true;
    for (const wire of this.#wires) wire.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
