import type { Bus, Drive, Interrupts, Pull } from "@solder-os/hal";
import { enableClock } from "../rcc.js";
import { GPIO, GPIO_STRIDE } from "../registers.js";
import type { Stm32Pin } from "./gpio.js";

/** Port A's base, and the register whose lowest bit is its clock's. The other ports follow. */
export interface PortLayout {
  readonly base: number;
  readonly clockRegister: number;
}

const Mode = { input: 0, output: 1, alternate: 2, analog: 3 } as const;
/** The second fastest of the four slew rates. */
const FAST_SPEED = 2;

function pullBits(pull: Pull): number {
  if (pull === "up") return 1;
  return pull === "down" ? 2 : 0;
}

/** A pin of the F4, the G0 or the L4. */
export class PinV2 implements Stm32Pin {
  readonly #bus: Bus;
  readonly #interrupts: Interrupts;
  readonly port: number;
  readonly #base: number;
  readonly line: number;

  constructor(bus: Bus, interrupts: Interrupts, layout: PortLayout, port: number, line: number) {
    this.#bus = bus;
    this.#interrupts = interrupts;
    this.port = port;
    this.#base = layout.base + port * GPIO_STRIDE;
    this.line = line;
    enableClock(bus, layout.clockRegister, 1 << port);
  }

  configureInput(pull: Pull): void {
    this.#setMode(Mode.input, pull);
  }

  configureOutput(level: boolean, drive: Drive): void {
    this.write(level);
    this.#setField(GPIO.OTYPER, 1, drive === "open-drain" ? 1 : 0);
    // The pull goes last, so that the wire never floats.
    this.#setField(GPIO.MODER, 2, Mode.output);
    this.setPull("none");
  }

  configureAlternate(alternate: number, drive: Drive, pull: Pull): void {
    this.#setField(GPIO.AFRL, 4, alternate);
    this.#setField(GPIO.OTYPER, 1, drive === "open-drain" ? 1 : 0);
    this.#setMode(Mode.alternate, pull);
  }

  configureAlternateInput(alternate: number, pull: Pull): void {
    this.configureAlternate(alternate, "push-pull", pull);
  }

  makeFast(): void {
    this.#setField(GPIO.OSPEEDR, 2, FAST_SPEED);
  }

  setPull(pull: Pull): void {
    this.#setField(GPIO.PUPDR, 2, pullBits(pull));
  }

  disconnect(): void {
    this.#setMode(Mode.analog, "none");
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

  #setMode(mode: number, pull: Pull): void {
    this.setPull(pull);
    this.#setField(GPIO.MODER, 2, mode);
  }

  /** Each line has `width` bits. Four bits a line run on from AFRL into AFRH. */
  #setField(offset: number, width: number, value: number): void {
    const position = this.line * width;
    const address = this.#base + offset + (position >> 5) * 4;
    const shift = position & 31;
    // Masked, because a handler may set up another pin of the port.
    const state = this.#interrupts.mask();
    const others = this.#bus.read32(address) & ~(((1 << width) - 1) << shift);
    this.#bus.write32(address, others | (value << shift));
    this.#interrupts.restore(state);
  }
}
