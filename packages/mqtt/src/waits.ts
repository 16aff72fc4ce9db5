import { type Clock, WaitLimit, type WaitOptions } from "@solder-os/hal";
import { invalid, MqttError } from "./error.js";

/** Three years. Any longer is no limit. */
const LONGEST_MS = 1e11;

/** The calls that wait for some change in the client. */
export class Waits {
  readonly #clock: Clock;
  readonly #waiting = new Set<() => void>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Resolves once `isOver` gives true, and rejects with what it throws. `what` reads on from "gave up on". */
  until(what: string, isOver: () => boolean, options: WaitOptions = {}): Promise<void> {
    return new Promise((resolve, reject) => {
      const { signal, timeout = Infinity } = options;
      signal?.throwIfAborted();
      if (!(timeout >= 0)) throw invalid("a timeout must be 0 or more milliseconds");
      if (isOver()) return resolve();
      const endUs = timeout > LONGEST_MS ? undefined : this.#clock.nowUs() + Math.ceil(timeout * 1000);
      const limit = new WaitLimit(this.#clock, endUs, signal, () => {
        end();
        reject(signal?.aborted ? signal.reason : new MqttError("TIMEOUT", `gave up on ${what}`));
      });
      const end = (): void => {
        limit.end();
        this.#waiting.delete(check);
      };
      const check = (): void => {
        try {
          if (!isOver()) return;
          resolve();
        } catch (error) {
          reject(error);
        }
        end();
      };
      this.#waiting.add(check);
    });
  }

  /** Tests each again, the oldest first. */
  wake(): void {
    for (const check of this.#waiting) check();
  }
}
