import type { Bus, Drive, Interrupts, Pull } from "@solder-os/hal";
import { AFIO, AFIO_MAPR, BASE, GPIO, RCC, RCC_APB2ENR } from "../families/f1/registers.js";
import { field } from "../fields.js";
import { enableClock, modify } from "../rcc.js";
import { GPIO_STRIDE } from "../registers.js";
import type { Stm32Pin } from "./gpio.js";

/** A line's four bits are one of the first three, or a speed with any of the last two. */
export const Setting = {
  analog: 0b0000,
  floating: 0b0100,
  pulled: 0b1000,
  slow: 0b0010,
  fast: 0b0011,
  openDrain: 0b0100,
  alternate: 0b1000,
} as const;
/** It frees PA15, PB3 and PB4, and leaves a debugger its two wires. */
export const WITHOUT_JTAG = 2;

/** A route's `alternate` has the mask of its unit's field of MAPR in its upper half, and the field's bits in its lower. */
export function remap(bus: Bus, alternate: number): void {
  // SWJ_CFG reads as anything, so each write must set it.
  const debug = field(AFIO_MAPR.SWJ_CFG, WITHOUT_JTAG);
  modify(bus, BASE.AFIO + AFIO.MAPR, (alternate >> 16) | AFIO_MAPR.SWJ_CFG, (alternate & 0xffff) | debug);
}

/** A pin of an F1. Only an input has a pull resistor, whose direction is the level last written. */
export class F1Pin implements Stm32Pin {
  readonly port: number;
  readonly line: number;
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly #base: number;
  #speed: number = Setting.slow;

  constructor(bus: Bus, interrupts: Interrupts, port: number, line: number) {
    this.port = port;
    this.line = line;
    this.#bus = bus;
    this.#interrupts = interrupts;
    this.#base = BASE.GPIOA + port * GPIO_STRIDE;
    enableClock(bus, BASE.RCC + RCC.APB2ENR, RCC_APB2ENR.IOPAEN << port);
  }

  configureInput(pull: Pull): void {
    // The setting goes first, or an output would drive the pull's level.
    this.#set(pull === "none" ? Setting.floating : Setting.pulled);
    this.setPull(pull);
  }

  configureOutput(level: boolean, drive: Drive): void {
    this.write(level);
    this.#set(this.#outputFor(drive));
  }

  configureAlternate(alternate: number, drive: Drive): void {
    this.#remap(alternate);
    this.#set(this.#outputFor(drive) | Setting.alternate);
  }

  configureAlternateInput(alternate: number, pull: Pull): void {
    this.#remap(alternate);
    // Here the pull goes first, or an idle serial line would dip.
    this.setPull(pull);
    this.configureInput(pull);
  }

  makeFast(): void {
    this.#speed = Setting.fast;
  }

  setPull(pull: Pull): void {
    if (pull !== "none") this.write(pull === "up");
  }

  disconnect(): void {
    this.#set(Setting.analog);
  }

  readPort(): number {
    return this.#bus.read32(this.#base + GPIO.IDR) & 0xffff;
  }

  writePort(changes: number): void {
    this.#bus.write32(this.#base + GPIO.BSRR, changes);
  }

  read(): boolean {
    return (this.#bus.read32(this.#base + GPIO.IDR) & (1 << this.line)) !== 0;
  }

  write(level: boolean): void {
    this.#bus.write32(this.#base + GPIO.BSRR, 1 << (level ? this.line : this.line + 16));
  }

  #outputFor(drive: Drive): number {
    return drive === "open-drain" ? this.#speed | Setting.openDrain : this.#speed;
  }

  #remap(alternate: number): void {
    const state = this.#interrupts.mask();
    remap(this.#bus, alternate);
    this.#interrupts.restore(state);
  }

  #set(setting: number): void {
    const shift = (this.line & 7) * 4;
    // Masked, because a handler may set up another pin of the port.
    const state = this.#interrupts.mask();
    modify(this.#bus, this.#base + (this.line < 8 ? GPIO.CRL : GPIO.CRH), 15 << shift, setting << shift);
    this.#interrupts.restore(state);
  }
}
