// The peripherals that QEMU lacks. Each call goes to a model on the host.

import type { FlashPort, I2cPort, PinInterrupt, RandomPort } from "@solder-os/hal";
import { STORAGE } from "../../src/settings.js";
import { FLASH, Operation } from "../protocol.js";
import type { Host } from "./host.js";

export function hostI2c(host: Host): I2cPort {
  return {
    maximumLength: 0xffff,
    configure: (frequencyHz) => frequencyHz,
    transfer: (address, tx, rx) => host.call(Operation.i2cTransfer, address, rx.length, tx, rx),
    close() {},
  };
}

export function hostFlash(host: Host): FlashPort {
  return {
    start: 0,
    size: FLASH.size,
    programSize: FLASH.programSize,
    erasedValue: 0xff,
    firmware: () => ({ start: 0, end: STORAGE.address }),
    sectorSize: () => FLASH.eraseSize,
    read: (address, buffer) => host.call(Operation.readFlash, address, buffer.length, undefined, buffer),
    program: (address, bytes) => host.call(Operation.programFlash, address, 0, bytes),
    erase: (address) => host.call(Operation.eraseFlash, address),
  };
}

export function hostRandom(host: Host): RandomPort {
  return {
    fill: (buffer) => host.call(Operation.random, 0, buffer.length, undefined, buffer),
    close() {},
  };
}

/** The one input that the host watches. */
export class HostPin implements PinInterrupt {
  readonly #host: Host;
  #handler: ((rising: boolean) => void) | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  read(): boolean {
    return this.#host.call(Operation.readPin) === 1;
  }

  setHandler(handler: (rising: boolean) => void): void {
    this.#handler = handler;
  }

  watch(rising: boolean, falling: boolean): void {
    this.#host.call(Operation.watchPin, Number(rising), Number(falling));
  }

  close(): void {
    this.watch(false, false);
  }

  onEdge(): void {
    this.#handler?.(this.read());
  }
}
