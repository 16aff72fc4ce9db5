import type { WaitOptions } from "@solder-os/events";
import { type SpiFrames, type SpiPort, type SpiSlavePort, Status, type Task } from "@solder-os/hal";
import { standardDispatcher } from "@solder-os/hal/standard";
import { checkStatus, DriverError, statusError } from "../error.js";
import { type DriverOptions, Waiter } from "../waiter.js";

const ACTION = "transfer over SPI";

/** Runs a port's interrupt-driven transfers as promises. */
export class BackgroundTransfer {
  readonly #port: SpiPort | SpiSlavePort;
  readonly #waiter: Waiter;
  readonly #finished: Task;
  /** `wouldBlock` while the port has the arrays. */
  #result: number = Status.ok;

  constructor(port: SpiPort | SpiSlavePort, options: DriverOptions | undefined) {
    this.#port = port;
    this.#waiter = new Waiter("SPI transfer", options);
    this.#finished = (options?.dispatcher ?? standardDispatcher).createTask(() => this.#waiter.retry());
  }

  get pending(): boolean {
    return this.#waiter.pending;
  }

  async run(tx: SpiFrames, rx: SpiFrames, fill: number, options: WaitOptions | undefined): Promise<number> {
    if (tx.length === 0 && rx.length === 0) return 0;
    let started = false;
    let count = 0;
    try {
      await this.#waiter.until(() => {
        if (!started) this.#start(tx, rx, fill);
        started = true;
        count = this.#result;
        return count !== Status.wouldBlock;
      }, options);
    } finally {
      // Another transfer may have begun since this one was rejected.
      if (started && !this.pending) this.#stop();
    }
    return checkStatus(count, ACTION);
  }

  abort(): number {
    if (!this.pending) throw new DriverError("INVALID_ARGUMENT", "there is no async SPI transfer to abort");
    const count = this.#stop();
    this.#waiter.fail(new DriverError("ABORTED", `the SPI transfer was aborted after ${count} frames`));
    return count;
  }

  close(): void {
    this.#finished.cancel();
    this.#waiter.fail(statusError(Status.closed, ACTION));
  }

  #start(tx: SpiFrames, rx: SpiFrames, fill: number): void {
    this.#stop();
    // Set here, so that firmware with only blocking transfers has no handler.
    this.#port.setHandler((result) => {
      this.#result = result;
      this.#finished.post();
    });
    this.#result = Status.wouldBlock;
    const status = this.#port.startTransfer(tx, rx, fill);
    if (status >= 0) return;
    this.#result = status;
    throw statusError(status, ACTION);
  }

  /** Takes the arrays back from the port, and returns the count of frames. */
  #stop(): number {
    if (this.#result === Status.wouldBlock) {
      const count = this.#port.abort();
      // If the transfer ended just before the abort, the handler has stored its count.
      if (this.#result === Status.wouldBlock) this.#result = count;
    }
    return Math.max(0, this.#result);
  }
}
