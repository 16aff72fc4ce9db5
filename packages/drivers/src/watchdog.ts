import type { WatchdogPort } from "@solder-os/hal";
import { checkInteger } from "./arguments.js";
import { checkStatus } from "./error.js";

/** Once started, it resets the chip unless it is kicked in time. Nothing stops it, so it has no `close`. */
export class Watchdog {
  readonly #port: WatchdogPort;

  constructor(port: WatchdogPort) {
    this.#port = port;
  }

  /** Whether the last reset was the watchdog's. */
  get causedReset(): boolean {
    return this.#port.causedReset();
  }

  /** Returns the timeout chosen, which is no shorter than the one asked for. */
  start(timeoutMs: number): number {
    checkInteger("the watchdog's timeoutMs", timeoutMs, 1, this.#port.maximumTimeoutMs);
    return checkStatus(this.#port.start(timeoutMs), "start the watchdog");
  }

  /** An interrupt handler may call this. */
  kick(): void {
    this.#port.kick();
  }
}
