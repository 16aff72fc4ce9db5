import type { NorFlash } from "@solder-os/blockdevice/sim";
import { Status } from "@solder-os/hal";
import { I2cController, type Machine, type Waveform, type Wire } from "@solder-os/sim";
import { PINS } from "../src/hardware.js";
import { FLASH, Operation } from "./protocol.js";

export interface Request {
  readonly operation: number;
  readonly first: number;
  readonly second: number;
  readonly bytes: Uint8Array;
}

/** The host's half of firmware/ports.ts. */
export class Peripherals {
  /** Called at each edge that the firmware watches for. */
  onEdge = (): void => {};
  readonly #machine: Machine;
  readonly #flash: NorFlash;
  readonly #i2c: I2cController;
  readonly #pin: Wire;
  #watched = { rising: false, falling: false };

  constructor(machine: Machine, flash: NorFlash) {
    this.#machine = machine;
    this.#flash = flash;
    this.#i2c = new I2cController({ scl: machine.pin(PINS.scl), sda: machine.pin(PINS.sda) });
    this.#pin = machine.pin(PINS.tagBusy);
    this.#pin.connect("the node").pull("up");
    this.#pin.onEdge((level) => {
      if (level ? this.#watched.rising : this.#watched.falling) this.onEdge();
    });
  }

  serve({ operation, first, second, bytes }: Request): { result: number; bytes?: Uint8Array } {
    const rx = new Uint8Array(second);
    switch (operation) {
      case Operation.i2cTransfer: {
        const result = this.#machine.time.finish(this.#transfer(first, bytes, rx));
        this.#machine.time.finish(this.#i2c.stop());
        return { result, bytes: rx };
      }
      case Operation.watchPin:
        this.#watched = { rising: first === 1, falling: second === 1 };
        return { result: Status.ok };
      case Operation.readPin:
        return { result: Number(this.#pin.level) };
      case Operation.readFlash:
        return { result: this.#flash.read(first, rx), bytes: rx };
      case Operation.programFlash:
        return { result: this.#flash.program(first, bytes) };
      case Operation.eraseFlash:
        return { result: this.#flash.erase(first, FLASH.eraseSize) };
      case Operation.random:
        return { result: Status.ok, bytes: crypto.getRandomValues(rx) };
      default:
        throw new Error(`the firmware asked for the unknown operation ${operation}`);
    }
  }

  *#transfer(address: number, tx: Uint8Array, rx: Uint8Array): Waveform<number> {
    const i2c = this.#i2c;
    if (tx.length > 0 || rx.length === 0) {
      yield* i2c.start();
      if (!(yield* i2c.write(address << 1))) return Status.noDevice;
      for (const byte of tx) if (!(yield* i2c.write(byte))) return Status.ioError;
    }
    if (rx.length > 0) {
      yield* i2c.start();
      if (!(yield* i2c.write((address << 1) | 1))) return Status.noDevice;
      for (const index of rx.keys()) rx[index] = yield* i2c.read(() => index < rx.length - 1);
    }
    return Status.ok;
  }
}
