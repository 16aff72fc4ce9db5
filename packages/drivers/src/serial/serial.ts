import type { WaitOptions } from "@solder-os/events";
import {
  type ByteStream,
  type Dispatcher,
  type PinInterrupt,
  type SerialPort,
  Status,
  type Task,
} from "@solder-os/hal";
import { standardDispatcher } from "@solder-os/hal/standard";
import { Timeout } from "@solder-os/timer";
import { checkBytes, checkInteger, MAX_INT32 } from "../arguments.js";
import { checkStatus, DriverError, statusError } from "../error.js";
import { type DriverOptions, Waiter } from "../waiter.js";
import { BufferedPort } from "./buffered-port.js";

export interface SerialOptions extends DriverOptions {
  /** Defaults to 115200. */
  readonly baudRate?: number;
  /** How many received bytes may wait to be read, from 1 to 65536. Defaults to 256. */
  readonly receiveBufferSize?: number;
  /** How many bytes may wait to be sent, likewise. */
  readonly transmitBufferSize?: number;
  /** A modem's DCD line. The port is hung up while it is high. It is closed with the port. */
  readonly carrierDetect?: PinInterrupt;
  /** Called in the main program whenever `readable`, `writable` or `hungUp` may have changed. */
  readonly onReady?: () => void;
}

export interface SerialReadiness {
  readonly readable: boolean;
  readonly writable: boolean;
  readonly hungUp: boolean;
}

const CHUNK_SIZE = 64;
const DRAIN_POLL_MS = 1;

/** A serial port that receives and sends by interrupt. One read, one write and one poll may be pending. */
export class Serial implements ByteStream, SerialReadiness {
  readonly #port: SerialPort;
  readonly #buffers: BufferedPort;
  readonly #carrier: PinInterrupt | undefined;
  readonly #dispatcher: Dispatcher;
  readonly #reader: Waiter;
  readonly #writer: Waiter;
  readonly #poller: Waiter;
  readonly #changed: Task;
  readonly #drainCheck: Timeout;
  #holding = false;
  #closed = false;

  constructor(port: SerialPort, options?: SerialOptions) {
    const receiveSize = checkInteger("receiveBufferSize", options?.receiveBufferSize ?? 256, 1, 65_536);
    const transmitSize = checkInteger("transmitBufferSize", options?.transmitBufferSize ?? 256, 1, 65_536);
    const onReady = options?.onReady;
    this.#port = port;
    this.setBaudRate(options?.baudRate ?? 115_200);
    this.#dispatcher = options?.dispatcher ?? standardDispatcher;
    this.#reader = new Waiter("serial read", options);
    this.#writer = new Waiter("serial write", options);
    this.#poller = new Waiter("serial poll", options);
    this.#drainCheck = new Timeout(() => this.#writer.retry(), options);
    this.#changed = this.#dispatcher.createTask(() => {
      this.#retry();
      onReady?.();
    });
    this.#buffers = new BufferedPort(port, receiveSize, transmitSize, this.#changed);
    this.#carrier = options?.carrierDetect;
    this.#carrier?.setHandler(() => this.#changed.post());
    this.#carrier?.watch(true, true);
  }

  /** How many runs of bytes were lost, because they came while the buffer and the chip's receiver were full. */
  get overruns(): number {
    return this.#buffers.overruns;
  }

  /** Whether the port has an RTS line, which rises while there is no room. */
  get hasRts(): boolean {
    return this.#port.hasRts === true;
  }

  get readable(): boolean {
    return !this.#closed && !this.#buffers.received.empty;
  }

  get writable(): boolean {
    return this.#sendStatus === Status.ok && !this.#buffers.unsent.full;
  }

  /** Whether the carrier is lost, or the input has ended. Bytes that came before can still be read. */
  get hungUp(): boolean {
    return this.#buffers.ended || this.#sendStatus === Status.hungUp;
  }

  /** Takes effect at once, so `drain` first. */
  setBaudRate(baudRate: number): void {
    this.#checkOpen();
    const status = this.#port.configure(checkInteger("baudRate", baudRate, 1, MAX_INT32));
    if (status < 0) throw statusError(status, `run at ${baudRate} baud`);
  }

  /** Takes the bytes that have arrived, as many as fit, and returns the count. */
  tryRead(buffer: Uint8Array): number {
    this.#checkOpen();
    checkBytes(buffer);
    return this.#buffers.read(buffer);
  }

  /** Takes as many bytes as there is room for, and returns the count. The program runs until they are sent. */
  tryWrite(bytes: Uint8Array): number {
    if (this.#writer.pending) throw new DriverError("BUSY", "another serial write is pending");
    return this.#sendFrom(bytes, 0);
  }

  /** Waits for at least one byte, and resolves with the count. After the last of a hang-up, it rejects. */
  async read(buffer: Uint8Array, options?: WaitOptions): Promise<number> {
    let count = 0;
    await this.#reader.until(() => {
      // Asked first: a last byte and the hang-up could both arrive just after an empty read.
      const hungUp = this.hungUp;
      count = this.tryRead(buffer);
      if (count > 0 || buffer.length === 0) return true;
      if (hungUp) throw statusError(Status.hungUp, "read from the serial port");
      return false;
    }, options);
    return count;
  }

  /**
   * Resolves when the chip has taken every byte. Leave the bytes unchanged until then. A write that is rejected
   * may send some.
   */
  write(bytes: Uint8Array, options?: WaitOptions): Promise<void> {
    let taken = 0;
    return this.#writer.until(() => {
      taken = this.#sendFrom(bytes, taken);
      return taken === bytes.length && this.#buffers.unsent.empty;
    }, options);
  }

  /** Resolves when the last stop bit has left the chip. It counts as a write. */
  drain(options?: WaitOptions): Promise<void> {
    return this.#writer.until(() => {
      this.#checkWritable();
      if (!this.#buffers.unsent.empty) return false;
      if (this.#port.isDrained()) return true;
      this.#drainCheck.start(DRAIN_POLL_MS);
      return false;
    }, options);
  }

  /** Waits until one of the chosen states holds, or for a hang-up, which is always reported. It takes no byte. */
  async poll(
    interest: { readonly readable?: boolean; readonly writable?: boolean },
    options?: WaitOptions,
  ): Promise<SerialReadiness> {
    await this.#poller.until(() => {
      this.#checkOpen();
      if (interest.readable && this.readable) return true;
      return (interest.writable && this.writable) || this.hungUp;
    }, options);
    return { readable: this.readable, writable: this.writable, hungUp: this.hungUp };
  }

  /** Yields the bytes as they come, in arrays that are the caller's to keep. Ends at a hang-up or `close`. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void> {
    const buffer = new Uint8Array(CHUNK_SIZE);
    for (;;) {
      let count: number;
      try {
        count = await this.read(buffer);
      } catch (error) {
        if (error instanceof DriverError && (error.code === "HUNG_UP" || error.code === "CLOSED")) return;
        throw error;
      }
      yield buffer.slice(0, count);
    }
  }

  /** Rejects what is pending, and drops what is unsent. The board's port stays open, so a console still prints. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#buffers.stop();
    this.#carrier?.close();
    this.#changed.cancel();
    this.#drainCheck.stop();
    this.#retry();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  get #sendStatus(): number {
    if (this.#closed) return Status.closed;
    return this.#carrier?.read() ? Status.hungUp : this.#buffers.sendStatus;
  }

  #sendFrom(bytes: Uint8Array, start: number): number {
    this.#checkWritable();
    checkBytes(bytes);
    const end = this.#buffers.write(bytes, start);
    this.#updateHold();
    this.#checkWritable();
    return end;
  }

  #retry(): void {
    this.#updateHold();
    this.#reader.retry();
    this.#writer.retry();
    this.#poller.retry();
  }

  #updateHold(): void {
    const needed = !this.#closed && !this.#buffers.unsent.empty;
    if (needed === this.#holding) return;
    this.#holding = needed;
    if (needed) this.#dispatcher.hold();
    else this.#dispatcher.release();
  }

  #checkWritable(): void {
    checkStatus(this.#sendStatus, "write to the serial port");
  }

  #checkOpen(): void {
    if (this.#closed) throw new DriverError("CLOSED", "the serial port is closed");
  }
}
