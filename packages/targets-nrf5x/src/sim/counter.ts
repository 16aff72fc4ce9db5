import type { Scheduled, VirtualTime } from "@solder-os/sim";

/** Less than any tick, and more than the error of a sum of times. */
const ROUNDING_TICKS = 1e-4;

/** A counter that is worked out from the time, and so costs nothing between its matches. */
export class Counter {
  tickNs = 1;
  modulus = 2 ** 32;
  readonly #time: VirtualTime;
  readonly #targets: () => number[];
  readonly #onMatch: (count: number) => void;
  #base = 0;
  #sinceNs: number | undefined;
  #next: Scheduled | undefined;

  /** `onMatch` is called as the counter steps to one of the `targets`. */
  constructor(time: VirtualTime, targets: () => number[], onMatch: (count: number) => void) {
    this.#time = time;
    this.#targets = targets;
    this.#onMatch = onMatch;
  }

  get running(): boolean {
    return this.#sinceNs !== undefined;
  }

  get count(): number {
    return (this.#base + this.#elapsedTicks()) % this.modulus;
  }

  set(count: number, running = this.running): void {
    this.#base = count;
    this.#sinceNs = running ? this.#time.nowNs : undefined;
    this.schedule();
  }

  /** To be called when the targets change. */
  schedule(): void {
    this.#next?.cancel();
    if (this.#sinceNs === undefined) return;
    const { count, modulus } = this;
    const distance = Math.min(
      ...this.#targets().map((target) => (target - count + modulus) % modulus || modulus),
    );
    const dueNs = this.#sinceNs + (this.#elapsedTicks() + distance) * this.tickNs;
    this.#next = this.#time.after(Math.max(0, dueNs - this.#time.nowNs), () => {
      const reached = (count + distance) % modulus;
      this.set(reached);
      this.#onMatch(reached);
    });
  }

  #elapsedTicks(): number {
    if (this.#sinceNs === undefined) return 0;
    return Math.floor((this.#time.nowNs - this.#sinceNs) / this.tickNs + ROUNDING_TICKS);
  }
}
