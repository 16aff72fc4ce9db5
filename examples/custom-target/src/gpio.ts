import type { Bus, Drive, Pin, Pull } from "@solder-os/hal";
import { GPIO, SYSCTL, writeBits } from "./registers.js";

const PORT_LETTERS = "ABCDEFG";
const PORT_BASES = [
  0x4000_4000, 0x4000_5000, 0x4000_6000, 0x4000_7000, 0x4002_4000, 0x4002_5000, 0x4002_6000,
];
const PORT_WIDTHS = [8, 8, 8, 8, 4, 4, 2];

export class StellarisPin implements Pin {
  readonly #bus: Bus;
  readonly #base: number;
  readonly #mask: number;
  /** Address bits 9 to 2 choose the pins that an access to the data register touches, so a write disturbs no other. */
  readonly #data: number;

  constructor(bus: Bus, name: string) {
    const port = PORT_LETTERS.indexOf(name.charAt(1));
    const line = "01234567".indexOf(name.charAt(2));
    if (name.length !== 3 || name.charAt(0) !== "P" || port < 0 || line < 0 || line >= PORT_WIDTHS[port]) {
      throw new RangeError(`there is no pin "${name}": use PA0 to PD7, PE0 to PE3, PF0 to PF3, PG0 or PG1`);
    }
    this.#bus = bus;
    this.#base = PORT_BASES[port];
    this.#mask = 1 << line;
    this.#data = this.#base + (this.#mask << 2);
    writeBits(bus, SYSCTL.RCGC2, 1 << port, true);
  }

  configureInput(pull: Pull): void {
    this.disconnect();
    this.#set(GPIO.PUR, pull === "up");
    this.#set(GPIO.PDR, pull === "down");
    this.#set(GPIO.DEN, true);
  }

  /** Only an output takes a level, so the pad stays disabled until it has both the direction and the level. */
  configureOutput(level: boolean, drive: Drive): void {
    this.disconnect();
    this.#set(GPIO.ODR, drive === "open-drain");
    this.#set(GPIO.DIR, true);
    this.write(level);
    this.#set(GPIO.DEN, true);
  }

  /** Hands the pin to its one peripheral. */
  configureAlternate(): void {
    this.disconnect();
    this.#set(GPIO.AFSEL, true);
    this.#set(GPIO.DEN, true);
  }

  disconnect(): void {
    this.#set(GPIO.DEN, false);
    this.#set(GPIO.AFSEL, false);
    this.#set(GPIO.DIR, false);
    this.#set(GPIO.ODR, false);
    this.#set(GPIO.PUR, false);
    this.#set(GPIO.PDR, false);
  }

  read(): boolean {
    return this.#bus.read32(this.#data) !== 0;
  }

  write(level: boolean): void {
    this.#bus.write32(this.#data, level ? this.#mask : 0);
  }

  #set(register: number, value: boolean): void {
    writeBits(this.#bus, this.#base + register, this.#mask, value);
  }
}
