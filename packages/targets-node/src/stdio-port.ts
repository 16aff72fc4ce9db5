import { type SerialPort, Status } from "@solder-os/hal";

/** Standard input and output as a serial port. Input is left alone until it is watched, and its end is a hang-up. */
export class StdioPort implements SerialPort {
  #handler: (() => void) | undefined;
  #watching = false;
  #chunk: Uint8Array = new Uint8Array(0);
  #taken = 0;
  #ended = false;

  configure(baudRate: number): number {
    return baudRate >= 1 ? Status.ok : Status.invalidArgument;
  }

  writeByte(byte: number): number {
    process.stdout.write(Uint8Array.of(byte));
    return Status.ok;
  }

  readByte(): number {
    if (this.#taken < this.#chunk.length) return this.#chunk[this.#taken++];
    return this.#ended ? Status.hungUp : Status.wouldBlock;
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
      process.stdin.on("readable", this.#receive).on("end", this.#receive);
      // As on a chip, an open port alone does not keep the program running. A file has no `unref`.
      process.stdin.unref?.();
      queueMicrotask(this.#receive);
    } else {
      process.stdin.off("readable", this.#receive).off("end", this.#receive);
    }
  }

  /** Takes more input only once the last is read, so a slow reader holds the sender back and loses nothing. */
  readonly #receive = (): void => {
    while (this.#watching && !this.#ended) {
      if (this.#taken === this.#chunk.length) {
        const chunk: Uint8Array | null = process.stdin.read();
        if (chunk === null && !process.stdin.readableEnded) return;
        this.#ended = chunk === null;
        this.#chunk = chunk ?? new Uint8Array(0);
        this.#taken = 0;
      }
      this.#handler?.();
      if (this.#taken < this.#chunk.length) return;
    }
  };
}
