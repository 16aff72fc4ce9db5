import { type Clock, type Dispatcher, type SerialPort, Status, type Task } from "@solder-os/hal";
import { standardClock, standardDispatcher } from "@solder-os/hal/standard";
import { ByteRing } from "./byte-ring.js";
import { DriverError } from "./error.js";
import { Waiter, type WaitOptions } from "./waiter.js";

/** A board has `clock` and `dispatcher`, so `new Serial(board.console, board)` works. */
export interface SerialOptions {
  /** Defaults to 115200. */
  readonly baudRate?: number;
  /** How many received bytes may wait to be read, from 1 to 65536. Defaults to 256. */
  readonly receiveBufferSize?: number;
  /** Firmware must pass the board's, which the port's interrupt can post to. */
  readonly dispatcher?: Dispatcher;
  /** For timeouts. */
  readonly clock?: Clock;
}

/** A serial port that receives by interrupt into a buffer. One read and one write may be pending at a time. */
export class Serial {
  readonly #port: SerialPort;
  readonly #received: ByteRing;
  readonly #reader: Waiter;
  readonly #writer: Waiter;
  readonly #ready: Task;
  #overruns = 0;
  #closed = false;

  constructor(port: SerialPort, options?: SerialOptions) {
    const baudRate = options?.baudRate ?? 115_200;
    const size = options?.receiveBufferSize ?? 256;
    const dispatcher = options?.dispatcher ?? standardDispatcher;
    const clock = options?.clock ?? standardClock;
    if (!(Number.isInteger(size) && size >= 1 && size <= 65_536)) {
      throw new DriverError("INVALID_ARGUMENT", `receiveBufferSize must be from 1 to 65536, but got ${size}`);
    }
    if (port.configure(baudRate) !== Status.ok) {
      throw new DriverError("INVALID_ARGUMENT", `this serial port cannot run at ${baudRate} baud`);
    }
    this.#port = port;
    this.#received = new ByteRing(size);
    this.#reader = new Waiter(clock, dispatcher, "serial read");
    this.#writer = new Waiter(clock, dispatcher, "serial write");
    this.#ready = dispatcher.createTask(() => this.#retry());
    this.#receive();
    port.setHandler(() => this.#onInterrupt());
    port.watch(true, false);
  }

  /** How many received bytes were dropped because the buffer was full. */
  get overruns(): number {
    return this.#overruns;
  }

  /** Takes the bytes that have arrived, as many as fit, and returns the count. */
  tryRead(buffer: Uint8Array): number {
    this.#checkOpen();
    return this.#received.takeInto(buffer);
  }

  /** Sends as many bytes as the port takes at once, and returns the count. */
  tryWrite(bytes: Uint8Array): number {
    return this.#sendFrom(bytes, 0);
  }

  /** Waits for at least one byte, unless the buffer has no room for any, and resolves with the count. */
  async read(buffer: Uint8Array, options?: WaitOptions): Promise<number> {
    let count = 0;
    await this.#reader.until(() => {
      count = this.tryRead(buffer);
      return count > 0 || buffer.length === 0;
    }, options);
    return count;
  }

  /**
   * Resolves when the port has taken every byte. Leave the bytes unchanged until then. A write that is
   * rejected may have sent some.
   */
  write(bytes: Uint8Array, options?: WaitOptions): Promise<void> {
    let sent = 0;
    return this.#writer.until(() => {
      sent = this.#sendFrom(bytes, sent);
      if (sent < bytes.length) this.#port.watch(true, true);
      return sent === bytes.length;
    }, options);
  }

  /** Rejects a pending read or write. The port keeps its settings, so a console still prints. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#port.watch(false, false);
    this.#ready.cancel();
    const reason = new DriverError("CLOSED", "the serial port was closed");
    this.#reader.fail(reason);
    this.#writer.fail(reason);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #sendFrom(bytes: Uint8Array, start: number): number {
    this.#checkOpen();
    let index = start;
    while (index < bytes.length && this.#port.writeByte(bytes[index]) === Status.ok) index++;
    return index;
  }

  #onInterrupt(): void {
    // The interrupt may have been pending already when the port was closed.
    if (this.#closed) return;
    this.#receive();
    this.#port.watch(true, false);
    this.#ready.post();
  }

  #receive(): void {
    for (let byte = this.#port.readByte(); byte >= 0; byte = this.#port.readByte()) {
      if (!this.#received.put(byte)) this.#overruns++;
    }
  }

  #retry(): void {
    this.#reader.retry();
    this.#writer.retry();
  }

  #checkOpen(): void {
    if (this.#closed) throw new DriverError("CLOSED", "the serial port is closed");
  }
}
