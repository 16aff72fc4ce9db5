import { type Bus, type Clock, type RandomPort, Status } from "@solder-os/hal";
import { BASE, RNG, RNG_CONFIG } from "../registers/common.js";
import { Peripheral } from "./peripheral.js";

/** With bias correction a byte takes under a millisecond on average, but has no upper bound. */
const BYTE_TIMEOUT_US = 100_000;

/** The generator runs only during `fill`, so any number of ports may be open. */
export class NrfRandom implements RandomPort {
  readonly #rng: Peripheral;
  readonly #clock: Clock;
  #closed = false;

  constructor(bus: Bus, clock: Clock) {
    this.#rng = new Peripheral(bus, BASE.RNG);
    this.#clock = clock;
  }

  fill(buffer: Uint8Array): number {
    if (this.#closed) return Status.closed;
    const rng = this.#rng;
    rng.write(RNG.CONFIG, RNG_CONFIG.DERCEN);
    rng.clear(RNG.EVENTS_VALRDY);
    rng.trigger(RNG.TASKS_START);
    let count = 0;
    while (
      count < buffer.length &&
      rng.waitFor(RNG.EVENTS_VALRDY, RNG.EVENTS_VALRDY, this.#clock, BYTE_TIMEOUT_US)
    ) {
      // Read before clearing. The other way round, a value that came in between would be read twice.
      buffer[count++] = rng.read(RNG.VALUE);
      rng.clear(RNG.EVENTS_VALRDY);
    }
    rng.trigger(RNG.TASKS_STOP);
    return count === buffer.length ? count : Status.ioError;
  }

  close(): void {
    this.#closed = true;
  }
}
