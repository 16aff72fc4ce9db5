import { Serial } from "@solder-os/drivers";
import type { Board, Interrupts, SerialSettings } from "@solder-os/hal";
import { REQUEST_HEADER_SIZE } from "../protocol.js";

const NO_BYTES = new Uint8Array(0);

/** Blocking calls to the host, as ../protocol.ts lays them out. */
export class Host {
  readonly #serial: Serial;
  readonly #interrupts: Interrupts;
  readonly #header = new Uint8Array(REQUEST_HEADER_SIZE);
  readonly #fields = new DataView(this.#header.buffer);

  constructor(board: Board, pins: SerialSettings) {
    const { clock, dispatcher } = board;
    this.#serial = new Serial(board.serial(pins), { clock, dispatcher, receiveBufferSize: 512 });
    this.#interrupts = board.chip().interrupts;
  }

  /** Sends `tx`, fills `rx`, and gives the result. */
  call(
    operation: number,
    first = 0,
    second = 0,
    tx: Uint8Array = NO_BYTES,
    rx: Uint8Array = NO_BYTES,
  ): number {
    this.#fields.setUint8(0, operation);
    this.#fields.setUint32(1, first);
    this.#fields.setUint32(5, second);
    this.#fields.setUint16(9, tx.length);
    this.#write(this.#header);
    this.#write(tx);

    this.#read(this.#header.subarray(0, 4));
    this.#read(rx);
    return this.#fields.getInt32(0);
  }

  #write(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) done += this.#serial.tryWrite(bytes.subarray(done));
  }

  #read(buffer: Uint8Array): void {
    for (let done = 0; done < buffer.length; done += this.#serial.tryRead(buffer.subarray(done))) {
      const state = this.#interrupts.mask();
      if (!this.#serial.readable) this.#interrupts.wait();
      this.#interrupts.restore(state);
    }
  }
}
