import {
  type CanErrors,
  type CanFilter,
  type CanFrame,
  type CanMode,
  type CanPort,
  createCanFrame,
  Status,
  type Task,
  type WaitOptions,
} from "@solder-os/hal";
import { standardDispatcher } from "@solder-os/hal/standard";
import { adopt } from "./adopt.js";
import { checkBytes, checkInteger } from "./arguments.js";
import { checkStatus, DriverError } from "./error.js";
import { type DriverOptions, Waiter } from "./waiter.js";

export interface CanOptions extends DriverOptions {
  /** Defaults to 500,000. */
  readonly bitRate?: number;
  /** Defaults to "normal". */
  readonly mode?: CanMode;
}

export interface CanMessage {
  readonly id: number;
  /** Up to 8 bytes. Of a remote frame's, only the count is carried. */
  readonly data: Uint8Array;
  /** Whether the identifier has 29 bits, and not 11. */
  readonly isExtended?: boolean;
  readonly isRemote?: boolean;
}

export interface CanMatch {
  readonly id: number;
  /** The bits of the identifier that count. Defaults to all. */
  readonly mask?: number;
  readonly isExtended?: boolean;
}

const largestId = (isExtended: boolean): number => (isExtended ? 0x1fff_ffff : 0x7ff);

function checkId(name: string, id: number, isExtended: boolean): number {
  return checkInteger(`${isExtended ? "an extended" : "a standard"} ${name}`, id, 0, largestId(isExtended));
}

function frameOf({ id, data, isExtended = false, isRemote = false }: CanMessage): CanFrame {
  checkBytes(data);
  const frame = createCanFrame();
  frame.id = checkId("id", id, isExtended);
  frame.length = checkInteger("the length of a CAN frame", data.length, 0, 8);
  frame.isExtended = isExtended;
  frame.isRemote = isRemote;
  frame.data.set(data);
  return frame;
}

function filterOf({ id, mask, isExtended = false }: CanMatch): CanFilter {
  return {
    id: checkId("id", id, isExtended),
    mask: checkId("mask", mask ?? largestId(isExtended), isExtended),
    isExtended,
  };
}

function configure(port: CanPort, bitRate: number, mode: CanMode): void {
  if (mode !== "normal" && mode !== "silent" && mode !== "loopback")
    throw new DriverError(
      "INVALID_ARGUMENT",
      `mode must be "normal", "silent" or "loopback", but got ${mode}`,
    );
  const status = port.configure(checkInteger("bitRate", bitRate, 1, 1_000_000), mode);
  if (status === Status.unsupported)
    throw new DriverError("UNSUPPORTED", `this board's clock cannot make exactly ${bitRate} bit/s for CAN`);
  if (status === Status.timedOut)
    throw new DriverError("TIMEOUT", "the CAN bus is never idle: check the transceiver and its power");
  checkStatus(status, "join the CAN bus");
}

function closedError(): DriverError {
  return new DriverError("CLOSED", "the CAN port is closed");
}

/** A node on a CAN bus. One `receive`, and one `send` or `flush`, may be pending. */
export class Can {
  readonly #port: CanPort;
  readonly #isSilent: boolean;
  readonly #sender: Waiter;
  readonly #receiver: Waiter;
  readonly #changed: Task;
  #isClosed = false;

  constructor(port: CanPort, options?: CanOptions) {
    const mode = options?.mode ?? "normal";
    adopt(port, () => configure(port, options?.bitRate ?? 500_000, mode));
    this.#port = port;
    this.#isSilent = mode === "silent";
    this.#sender = new Waiter("CAN send", options);
    this.#receiver = new Waiter("CAN receive", options);
    const changed = (options?.dispatcher ?? standardDispatcher).createTask(() => {
      this.#sender.retry();
      this.#receiver.retry();
    });
    this.#changed = changed;
    port.setHandler(() => void changed.post());
  }

  get errors(): CanErrors {
    return this.#port.errors();
  }

  /** From now on, only frames that match one of these are received. With none, all are. */
  filter(matches: readonly CanMatch[]): void {
    checkStatus(this.#port.setFilters(matches.map(filterOf)), `set ${matches.length} CAN filters`);
  }

  /** Resolves once the controller has the frame, which it then repeats until another node acknowledges it. */
  async send(message: CanMessage, options?: WaitOptions): Promise<void> {
    if (this.#isSilent) throw new DriverError("UNSUPPORTED", "a silent CAN node cannot send");
    const frame = frameOf(message);
    await this.#sender.until(() => isDone(this.#port.send(frame), "send a CAN frame"), options);
  }

  /** Resolves once every frame has left. */
  async flush(options?: WaitOptions): Promise<void> {
    if (this.#isClosed) throw closedError();
    await this.#sender.until(() => !this.#port.isSending(), options);
  }

  /** Drops the frames that have not left, and rejects a pending `send` or `flush`. */
  abort(): void {
    this.#port.abort();
    this.#sender.fail(new DriverError("ABORTED", "the CAN frames were dropped"));
  }

  /** Where frames were lost, it rejects once with OVERFLOW, and then goes on. */
  async receive(options?: WaitOptions): Promise<Required<CanMessage>> {
    const frame = createCanFrame();
    await this.#receiver.until(() => isDone(this.#port.receive(frame), "receive a CAN frame"), options);
    const { id, isExtended, isRemote } = frame;
    return { id, data: frame.data.slice(0, frame.length), isExtended, isRemote };
  }

  /** Leaves the bus at once. Await `flush` first, if what was sent must arrive. */
  close(): void {
    this.#isClosed = true;
    this.#port.close();
    this.#changed.cancel();
    const error = closedError();
    this.#sender.fail(error);
    this.#receiver.fail(error);
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

function isDone(status: number, action: string): boolean {
  return status !== Status.wouldBlock && checkStatus(status, action) === Status.ok;
}
