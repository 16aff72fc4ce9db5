import { type Closeable, type SerialPort, Status } from "@solder-os/hal";

/** One of QEMU's own serial ports, with counts by which both ends can tell that no byte is still on its way. */
export class CountedSerial implements SerialPort, Closeable {
  sent = 0;
  received = 0;
  readonly #port: SerialPort;

  constructor(port: SerialPort) {
    this.#port = port;
  }

  readByte(): number {
    const byte = this.#port.readByte();
    if (byte >= 0) this.received = (this.received + 1) >>> 0;
    return byte;
  }

  writeByte(byte: number): number {
    const status = this.#port.writeByte(byte);
    if (status === Status.ok) this.sent = (this.sent + 1) >>> 0;
    return status;
  }

  configure(baudRate: number): number {
    return this.#port.configure(baudRate);
  }

  isDrained(): boolean {
    return this.#port.isDrained();
  }

  setHandler(handler: () => void): void {
    this.#port.setHandler(handler);
  }

  watch(readable: boolean, writable: boolean): void {
    this.#port.watch(readable, writable);
  }

  close(): void {
    this.#port.watch(false, false);
  }
}
