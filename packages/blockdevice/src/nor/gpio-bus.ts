import type { Clock, Pin } from "@solder-os/hal";
import { pause } from "../spi-link.js";
import { BUSY, LONGEST_UNKNOWN_US, Opcode, RECOVERY_US } from "./chip.js";

export interface GpioNorWiring {
  readonly sclk: Pin;
  /** IO0 of a chip that is wired for QSPI. */
  readonly mosi: Pin;
  /** Its IO1. */
  readonly miso: Pin;
  readonly select: Pin;
  /** Its IO2 and IO3, which are WP# and HOLD#. They are held high. */
  readonly io2?: Pin;
  readonly io3?: Pin;
  /** It bounds every wait. */
  readonly clock: Pick<Clock, "nowUs">;
}

/** What comes in while nothing drives the line. */
const UNDRIVEN = 0xff;
const DUMMY_BITS = 8;

/** A serial NOR flash's commands, in SPI's mode 0, with each edge made by the processor. */
export class GpioNorBus {
  readonly #pins: GpioNorWiring;

  constructor(pins: GpioNorWiring) {
    this.#pins = pins;
    pins.select.configureOutput(true, "push-pull");
    pins.io2?.configureOutput(true, "push-pull");
    pins.io3?.configureOutput(true, "push-pull");
    pins.sclk.configureOutput(false, "push-pull");
    pins.mosi.configureOutput(false, "push-pull");
    pins.miso.configureInput("up");
  }

  /** Sends the lowest bits of the value, from the highest of them, and gives those that came in. */
  exchange(value: number, bits: number): number {
    const { sclk, mosi, miso } = this.#pins;
    const word = value | 0;
    let answer = 0;
    for (let bit = bits - 1; bit >= 0; bit--) {
      mosi.write(((word >> bit) & 1) !== 0);
      sclk.write(true);
      answer = (answer << 1) | (miso.read() ? 1 : 0);
      sclk.write(false);
    }
    return answer;
  }

  /** Selects the chip, sends the opcode, and exchanges those bits. */
  begin(opcode: number, value: number, bits: number): number {
    this.#pins.select.write(false);
    this.exchange(opcode, 8);
    return this.exchange(value, bits);
  }

  /** For Fast Read, and for the read of SFDP. */
  beginRead(opcode: number, address: number, addressBits: number): void {
    this.begin(opcode, address, addressBits);
    this.exchange(0, DUMMY_BITS);
  }

  end(): void {
    this.#pins.select.write(true);
  }

  command(opcode: number, value: number, bits: number): number {
    const answer = this.begin(opcode, value, bits);
    this.end();
    return answer;
  }

  send(opcode: number): void {
    this.command(opcode, 0, 0);
  }

  /** For a command after which the chip hears nothing for a while. */
  sendAndPause(opcode: number): void {
    this.send(opcode);
    pause(this.#pins.clock, RECOVERY_US);
  }

  status(): number {
    return this.command(Opcode.readStatus, 0, 8);
  }

  /** Gives false if the chip stays busy, or does not answer. */
  waitUntilIdle(): boolean {
    const { clock } = this.#pins;
    const endUs = clock.nowUs() + 2 * LONGEST_UNKNOWN_US;
    for (;;) {
      // The time comes first, so that a long interrupt between the two is not taken for a slow chip.
      const isLate = clock.nowUs() > endUs;
      const status = this.status();
      if ((status & BUSY) === 0) return true;
      if (isLate || status === UNDRIVEN) return false;
    }
  }
}
