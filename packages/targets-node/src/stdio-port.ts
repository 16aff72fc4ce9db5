import { type SerialPort, Status } from "@solder-os/hal";

/** About what a UART's FIFO holds. Input arrives in pieces of this size, with a turn of the loop between. */
const FIFO_SIZE = 16;

/** Standard input and output as a serial port. Input is left alone until it is watched. */
export class StdioPort implements SerialPort {
  #handler: (() => void) | undefined;
  #watching = false;
  #fifo: Uint8Array = new Uint8Array(0);
  #taken = 0;
  #refill: NodeJS.Timeout | undefined;

  configure(baudRate: number): number {
    return baudRate >= 1 ? Status.ok : Status.invalidArgument;
  }

  writeByte(byte: number): number {
    process.stdout.write(Uint8Array.of(byte));
    return Status.ok;
  }

  readByte(): number {
    return this.#taken < this.#fifo.length ? this.#fifo[this.#taken++] : Status.wouldBlock;
  }

  isDrained(): boolean {
    return true;
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  /** The transmitter is never full, so there is nothing to watch it for. */
  watch(readable: boolean, _writable: boolean): void {
    if (readable === this.#watching) return;
    this.#watching = readable;
    if (readable) {
      process.stdin.on("readable", this.#receive);
      // As on a chip, an open port alone does not keep the program running. A file has no `unref`.
      process.stdin.unref?.();
    } else {
      process.stdin.off("readable", this.#receive);
      clearTimeout(this.#refill);
      this.#refill = undefined;
    }
  }

  readonly #receive = (): void => {
    if (this.#refill !== undefined) return;
    const count = Math.min(FIFO_SIZE, Math.max(1, process.stdin.readableLength));
    const bytes: Uint8Array | null = process.stdin.read(count);
    if (bytes === null) return;
    this.#fifo = bytes;
    this.#taken = 0;
    this.#handler?.();
    this.#refill = setTimeout(() => {
      this.#refill = undefined;
      this.#receive();
    }, 0).unref();
  };
}
