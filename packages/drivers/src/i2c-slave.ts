import {
  type I2cRequest,
  type I2cSlavePort,
  isI2cSlaveAddress,
  Status,
  type Task,
  type WaitOptions,
} from "@solder-os/hal";
import { standardDispatcher } from "@solder-os/hal/standard";
import { adopt } from "./adopt.js";
import { checkBytes } from "./arguments.js";
import { checkStatus, DriverError } from "./error.js";
import { type DriverOptions, Waiter } from "./waiter.js";

export interface I2cSlaveOptions extends DriverOptions {
  /** Whether it also takes writes to all, at address 0. */
  readonly generalCall?: boolean;
}

function closedError(): DriverError {
  return new DriverError("CLOSED", "the I2C slave is closed");
}

/**
 * The end of an I2C bus that another chip clocks. Await `receive`, and answer it with `read` or `write`: the master
 * waits until then. One call may be pending.
 */
export class I2cSlave {
  readonly #port: I2cSlavePort;
  readonly #hearsGeneralCall: boolean;
  readonly #waiter: Waiter;
  readonly #changed: Task;
  /** Counts the messages that were started. */
  #messages = 0;
  #isClosed = false;

  /** The address has 7 bits. */
  constructor(port: I2cSlavePort, address: number, options?: I2cSlaveOptions) {
    this.#port = port;
    this.#hearsGeneralCall = options?.generalCall ?? false;
    this.#waiter = new Waiter("I2C slave's call", options);
    const changed = (options?.dispatcher ?? standardDispatcher).createTask(() => this.#waiter.retry());
    this.#changed = changed;
    port.setHandler(() => void changed.post());
    adopt(port, () => this.listen(address));
  }

  /** Moves to another address, after a `stop`. */
  listen(address: number): void {
    if (!isI2cSlaveAddress(address)) {
      const advice = "an I2C slave's address, without its read bit, must be a whole number from 8 to 119";
      throw new DriverError("INVALID_ARGUMENT", `${advice}, but got ${address}`);
    }
    checkStatus(this.#port.listen(address, this.#hearsGeneralCall), "listen as an I2C slave");
    this.#failPending();
  }

  /** What the master is waiting for, if anything. */
  tryReceive(): I2cRequest | undefined {
    if (this.#isClosed) throw closedError();
    return this.#port.request();
  }

  /** Resolves once the master has addressed this slave. */
  async receive(options?: WaitOptions): Promise<I2cRequest> {
    let request: I2cRequest = "readAddressed";
    await this.#waiter.until(() => {
      const found = this.tryReceive();
      request = found ?? request;
      return found !== undefined;
    }, options);
    return request;
  }

  /** Answers "writeAddressed" or "writeGeneral". Resolves with the count of bytes stored, and drops any more. */
  read(buffer: Uint8Array, options?: WaitOptions): Promise<number> {
    return this.#move(buffer, "read", () => this.#port.startReceive(buffer), options);
  }

  /** Answers "readAddressed". Resolves with the count of bytes that the master took. If it reads on, it gets 0xff. */
  write(bytes: Uint8Array, options?: WaitOptions): Promise<number> {
    return this.#move(bytes, "write", () => this.#port.startSend(bytes), options);
  }

  /** Lets go of the bus, rejects the pending call, and goes on listening. */
  stop(): void {
    this.#port.abort();
    this.#failPending();
  }

  close(): void {
    this.#isClosed = true;
    this.#port.close();
    this.#changed.cancel();
    this.#waiter.fail(closedError());
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #failPending(): void {
    this.#waiter.fail(new DriverError("ABORTED", "the I2C slave was stopped"));
  }

  async #move(
    bytes: Uint8Array,
    action: string,
    start: () => number,
    options?: WaitOptions,
  ): Promise<number> {
    checkBytes(bytes);
    let message: number | undefined;
    let count = 0;
    try {
      await this.#waiter.until(() => {
        if (message === undefined) {
          this.#checkStart(start(), action, bytes.length);
          message = ++this.#messages;
        }
        count = this.#port.result();
        return count !== Status.wouldBlock;
      }, options);
    } finally {
      // After a timeout, the port must give the array back. Another message may have begun since a `stop`.
      if (message === this.#messages && this.#port.result() === Status.wouldBlock) this.#port.abort();
    }
    return checkStatus(count, `${action} as an I2C slave`);
  }

  #checkStart(status: number, action: string, length: number): void {
    if (status === Status.invalidArgument) {
      const request = this.#port.request();
      const cause =
        request === undefined ? "no master waits: await receive() first" : `the request is ${request}`;
      throw new DriverError("INVALID_ARGUMENT", `cannot ${action} as an I2C slave: ${cause}`);
    }
    checkStatus(status, `${action} ${length} bytes as an I2C slave`);
  }
}
