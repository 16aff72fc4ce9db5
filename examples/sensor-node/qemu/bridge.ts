import { EventEmitter, once } from "node:events";
import type { Machine, Scheduled } from "@solder-os/sim";
import type { SerialLine } from "../sim/devices.js";
import type { Emulator } from "./emulator.js";
import type { Peripherals, Request } from "./peripherals.js";
import { Operation, REQUEST_HEADER_SIZE } from "./protocol.js";

/** The host's half of firmware/system.ts: while the firmware runs, the models' time stands still. */
export class Bridge implements SerialLine {
  onByte: ((byte: number) => void) | undefined;
  readonly #machine: Machine;
  readonly #emulator: Emulator;
  readonly #peripherals: Peripherals;
  readonly #events = new EventEmitter();
  #input = Buffer.alloc(0);
  #forModem: Uint8Array[] = [];
  #received = 0;
  #promised = 0;
  #hadEdge = false;
  /** Set while the firmware sleeps. */
  #alarm: Scheduled | undefined;

  constructor(machine: Machine, emulator: Emulator, peripherals: Peripherals) {
    this.#machine = machine;
    this.#emulator = emulator;
    this.#peripherals = peripherals;
    peripherals.onEdge = () => {
      this.#hadEdge = true;
      this.#wake();
    };
    emulator.console.on("data", (bytes) => this.#count(bytes));
    emulator.modem.on("data", (bytes) => {
      for (const byte of bytes) this.onByte?.(byte);
      this.#count(bytes);
    });
    emulator.requests.on("data", (bytes) => {
      this.#input = Buffer.concat([this.#input, bytes]);
      this.#events.emit("news");
    });
    this.#giveTurn();
  }

  /** To the firmware, from the modem. */
  send(bytes: Uint8Array): void {
    this.#forModem.push(bytes);
    this.#wake();
  }

  #count(bytes: Buffer): void {
    this.#received = (this.#received + bytes.length) >>> 0;
    this.#events.emit("news");
  }

  async #take(length: number): Promise<Buffer> {
    while (this.#input.length < length) await once(this.#events, "news");
    const bytes = this.#input.subarray(0, length);
    this.#input = this.#input.subarray(length);
    return bytes;
  }

  async #nextRequest(): Promise<Request> {
    const header = await this.#take(REQUEST_HEADER_SIZE);
    const bytes = await this.#take(header.readUint16BE(9));
    return { operation: header[0], first: header.readUint32BE(1), second: header.readUint32BE(5), bytes };
  }

  #reply(result: number, bytes: Uint8Array = new Uint8Array(0)): void {
    const header = Buffer.alloc(4);
    header.writeInt32BE(result);
    this.#emulator.requests.write(Buffer.concat([header, bytes]));
  }

  async #serveUntilAsleep(): Promise<void> {
    const wokeAt = this.#tickerCount();
    let request = await this.#nextRequest();
    for (; request.operation !== Operation.sleep; request = await this.#nextRequest()) {
      const { result, bytes } = this.#peripherals.serve(request);
      this.#reply(result, bytes);
    }
    const { first: alarmCount, second: sentBytes } = request;
    while (this.#received !== sentBytes) await once(this.#events, "news");

    const spentUs = (this.#tickerCount() - wokeAt) >>> 0;
    const leftUs = Math.max(0, ((alarmCount - wokeAt) >>> 0) - spentUs);
    this.#alarm = this.#machine.time.after(leftUs * 1000, () => this.#wake());
    if (this.#hadEdge || this.#forModem.length > 0) this.#wake();
  }

  #wake(): void {
    if (this.#alarm === undefined) return;
    this.#alarm.cancel();
    this.#alarm = undefined;

    const forModem = Buffer.concat(this.#forModem.splice(0));
    this.#promised = (this.#promised + forModem.length) >>> 0;
    const fields = Buffer.alloc(8);
    fields.writeUint32BE(this.#tickerCount(), 0);
    fields.writeUint32BE(this.#promised, 4);
    this.#reply(Number(this.#hadEdge), fields);
    this.#hadEdge = false;
    this.#emulator.modem.write(forModem);
    this.#giveTurn();
  }

  #giveTurn(): void {
    this.#machine.pauseFor(Promise.race([this.#serveUntilAsleep(), this.#emulator.ended]));
  }

  #tickerCount(): number {
    return Math.floor(this.#machine.time.nowNs / 1000) >>> 0;
  }
}
