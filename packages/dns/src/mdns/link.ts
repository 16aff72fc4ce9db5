import type { MdnsTransport } from "@solder-os/dns-port";
import type { CallQueue, Cancellable } from "../resolver/scheduler.js";

export const MDNS_PORT = 5353;

/** What the responder and the querier share. */
export interface Link {
  readonly transport: MdnsTransport;
  readonly timers: CallQueue;
  readonly nowMs: () => number;
}

export function randomMs({ transport }: Link, leastMs: number, mostMs: number): number {
  return leastMs + (transport.randomId() % (mostMs - leastMs + 1));
}

/** Runs one action at the time that was last set. */
export class Timer {
  readonly #link: Link;
  readonly #action: () => void;
  #call: Cancellable | undefined = undefined;

  constructor(link: Link, action: () => void) {
    this.#link = link;
    this.#action = action;
  }

  setIn(delayMs: number): void {
    this.cancel();
    this.#call = this.#link.timers.callIn(Math.max(delayMs, 0), this.#action);
  }

  cancel(): void {
    this.#call?.cancel();
    this.#call = undefined;
  }
}
