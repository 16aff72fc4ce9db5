import type { Bus } from "@solder-os/hal";
import { BASE, LAN, LAN_MAC_CSR_CMD, MAC, MAC_MII_ACC } from "../registers.js";

/** A read takes at least 45 ns, so this outlasts a reset of the PHY many times over. */
const MOST_POLLS = 1_000_000;
const MOST_PHY_POLLS = 1000;

/** The LAN9118's three levels of registers: its own, its MAC's and its PHY's. For the main program only. */
export class Lan9118Registers {
  readonly #bus: Bus;

  constructor(bus: Bus) {
    this.#bus = bus;
  }

  read(offset: number): number {
    return this.#bus.read32(BASE.LAN + offset);
  }

  write(offset: number, value: number): void {
    this.#bus.write32(BASE.LAN + offset, value);
  }

  /** A register shows the effect of an access only 135 ns later, which three reads are sure to take. */
  readSettled(offset: number): number {
    for (let read = 0; read < 3; read++) this.read(LAN.BYTE_TEST);
    return this.read(offset);
  }

  /** Says whether the bits under the mask came to have that value. */
  waitFor(offset: number, mask: number, value: number): boolean {
    for (let poll = 0; poll < MOST_POLLS; poll++) {
      if ((this.readSettled(offset) & mask) === value) return true;
    }
    return false;
  }

  readMac(register: number): number {
    this.#commandMac(LAN_MAC_CSR_CMD.READ | register);
    return this.read(LAN.MAC_CSR_DATA);
  }

  writeMac(register: number, value: number): void {
    this.write(LAN.MAC_CSR_DATA, value);
    this.#commandMac(register);
  }

  readPhy(register: number): number {
    return this.#commandPhy(register, 0) ? this.readMac(MAC.MII_DATA) & 0xffff : 0;
  }

  writePhy(register: number, value: number): void {
    this.writeMac(MAC.MII_DATA, value);
    this.#commandPhy(register, MAC_MII_ACC.WRITE);
  }

  #commandMac(command: number): void {
    this.write(LAN.MAC_CSR_CMD, LAN_MAC_CSR_CMD.BUSY | command);
    this.waitFor(LAN.MAC_CSR_CMD, LAN_MAC_CSR_CMD.BUSY, 0);
  }

  #commandPhy(register: number, direction: number): boolean {
    this.writeMac(MAC.MII_ACC, MAC_MII_ACC.INTERNAL_PHY | (register << 6) | direction | MAC_MII_ACC.BUSY);
    for (let poll = 0; poll < MOST_PHY_POLLS; poll++) {
      if ((this.readMac(MAC.MII_ACC) & MAC_MII_ACC.BUSY) === 0) return true;
    }
    return false;
  }
}
