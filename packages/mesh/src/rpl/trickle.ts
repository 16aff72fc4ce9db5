import type { LinkServices, Timer } from "@solder-os/netstack/link";

/** The Trickle algorithm (RFC 6206): it sends ever less often while the neighbours agree, and soon after they do not. */
export class Trickle {
  readonly #services: LinkServices;
  readonly #send: () => void;
  readonly #timer: Timer;
  #shortestMs = 0;
  #longestMs = 0;
  #redundancy = 0;
  #intervalMs = 0;
  #heard = 0;
  /** What is left of the interval after its time to send, or -1 once that time has come. */
  #restMs = -1;

  constructor(services: LinkServices, send: () => void) {
    this.#services = services;
    this.#send = send;
    this.#timer = services.timers.create(() => this.#step());
  }

  /** With a redundancy of 0, it sends in every interval. */
  start(shortestMs: number, longestMs: number, redundancy: number): void {
    this.#shortestMs = shortestMs;
    this.#longestMs = longestMs;
    this.#redundancy = redundancy;
    this.#begin(shortestMs);
  }

  stop(): void {
    this.#timer.cancel();
  }

  hearConsistent(): void {
    this.#heard = (this.#heard + 1) & 0xffff;
  }

  hearInconsistent(): void {
    if (this.#timer.isSet && this.#intervalMs > this.#shortestMs) this.#begin(this.#shortestMs);
  }

  #begin(intervalMs: number): void {
    this.#intervalMs = intervalMs;
    this.#heard = 0;
    this.#restMs = (1 + this.#services.randomBelow(intervalMs >> 1)) | 0;
    this.#timer.start(intervalMs - this.#restMs);
  }

  #step(): void {
    if (this.#restMs < 0) {
      this.#begin(Math.min(this.#intervalMs << 1, this.#longestMs));
      return;
    }
    this.#timer.start(this.#restMs);
    this.#restMs = -1;
    if (this.#redundancy === 0 || this.#heard < this.#redundancy) this.#send();
  }
}
