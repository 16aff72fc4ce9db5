import type { Wire } from "../wire/wire.js";

interface Idle {
  readonly origin: string;
  readonly wire: Wire;
  readonly stopper: AbortController;
  readonly watching: Promise<boolean>;
}

/** The connections that wait for another request. */
export class Pool {
  readonly #capacity: number;
  readonly #idleMs: number;
  /** The oldest is first. */
  #idle: Idle[] = [];

  constructor(capacity: number, idleMs: number) {
    this.#capacity = capacity;
    this.#idleMs = idleMs;
  }

  keep(origin: string, wire: Wire): void {
    const stopper = new AbortController();
    wire.signal = stopper.signal;
    // A server that speaks or hangs up between requests has ended the connection.
    const watching = wire.listen(this.#idleMs).then((heard) => {
      if (stopper.signal.aborted && heard !== "data") return true;
      this.#idle = this.#idle.filter((other) => other.wire !== wire);
      wire.close();
      return false;
    });
    this.#idle.push({ origin, wire, stopper, watching });
    if (this.#idle.length > this.#capacity) this.#close(this.#idle[0]);
  }

  async take(origin: string): Promise<Wire | undefined> {
    const idle = this.#idle.findLast((one) => one.origin === origin);
    if (idle === undefined) return undefined;
    this.#stopWatching(idle);
    return (await idle.watching) ? idle.wire : undefined;
  }

  /** Closes the oldest, if another would be one too many. */
  makeRoom(): void {
    if (this.#idle.length > 0 && this.#idle.length >= this.#capacity) this.#close(this.#idle[0]);
  }

  clear(): void {
    for (const idle of this.#idle) this.#close(idle);
  }

  #stopWatching(idle: Idle): void {
    this.#idle = this.#idle.filter((other) => other !== idle);
    idle.stopper.abort();
  }

  #close(idle: Idle): void {
    this.#stopWatching(idle);
    idle.wire.close();
  }
}
