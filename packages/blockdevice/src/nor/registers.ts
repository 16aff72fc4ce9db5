// The commands that set a chip up. They run only while a device is being opened, so they throw.
import { Status } from "@solder-os/hal";
import { BlockDeviceError, hex } from "../error.js";
import { NO_BYTES } from "../spi-link.js";
import { type NorChip, Opcode, PROTECTION_BITS, plainCommand, SST26 } from "./chip.js";
import type { Parameters } from "./sfdp.js";

const Maker = { gigaDevice: 0xc8, winbond: 0xef } as const;
/** The two that are protection bits on every chip. */
const LOW_PROTECTION_BITS = 0x0c;
const LONGEST_STATUS_WRITE_US = 2_000_000;

function expectSuccess(status: number, opcode: number): void {
  if (status >= 0) return;
  const code = status === Status.unsupported ? "UNSUPPORTED" : "IO_ERROR";
  throw new BlockDeviceError(code, `the flash's command ${hex(opcode)} failed with status ${status}`);
}

export function send(chip: NorChip, opcode: number, bytes: Uint8Array = NO_BYTES): void {
  expectSuccess(chip.bus.write(plainCommand(opcode), 0, bytes), opcode);
}

/** Reads `length` bytes as one number, with the lowest first. */
export function query(
  chip: NorChip,
  opcode: number,
  length: number,
  addressBytes = 0,
  address = 0,
  dummyCycles = 0,
): number {
  const bytes = new Uint8Array(length);
  expectSuccess(chip.bus.read(plainCommand(opcode, addressBytes, dummyCycles), address, bytes), opcode);
  let value = 0;
  for (let index = 0; index < length; index++) value |= bytes[index] << (index * 8);
  return value >>> 0;
}

/** The maker, the type and the capacity, from the highest byte. */
export function readId(chip: NorChip): number {
  const bytes = query(chip, Opcode.readId, 3);
  return ((bytes & 0xff) << 16) | (bytes & 0xff00) | (bytes >>> 16);
}

function writeRegister(
  chip: NorChip,
  opcode: number,
  values: number[],
  enable: number = Opcode.writeEnable,
): void {
  send(chip, enable);
  send(chip, opcode, new Uint8Array(values));
  expectSuccess(chip.waitUntilIdle(LONGEST_STATUS_WRITE_US), opcode);
}

/** Whether the second status register is written as the second byte of the first. */
function hasPairedStatus(quadEnable: number | undefined): boolean {
  return quadEnable === 1 || quadEnable === 4 || quadEnable === 5;
}

/** Methods 1 and 4 promise no command that reads it, but two makers have one. */
function canReadStatus2(id: number, quadEnable: number | undefined): boolean {
  return quadEnable === 5 || id >> 16 === Maker.winbond || id >> 16 === Maker.gigaDevice;
}

/** Lifts the protection that a chip gives itself at power-up. One that somebody stored goes only if `always`. */
export function unprotect(chip: NorChip, id: number, parameters: Parameters, always: boolean): void {
  const { volatileStatusEnable, quadEnable } = parameters;
  if (id >> 8 === SST26) writeRegister(chip, Opcode.globalUnlock, []);
  if (volatileStatusEnable === undefined && !always) return;
  const status = query(chip, Opcode.readStatus, 1);
  if ((status & PROTECTION_BITS) === 0) return;
  const values = [status & ~PROTECTION_BITS];
  if (hasPairedStatus(quadEnable) && canReadStatus2(id, quadEnable))
    values.push(query(chip, Opcode.readStatus2, 1));
  writeRegister(chip, Opcode.writeStatus, values, volatileStatusEnable);
  if (always && (query(chip, Opcode.readStatus, 1) & LOW_PROTECTION_BITS) !== 0) {
    throw new BlockDeviceError("IO_ERROR", "the flash keeps its block protection. Is its WP# pin low?");
  }
}

/** The bit outlasts a power cut and wears out, so it is written only when it is clear. */
function setBit(
  chip: NorChip,
  readOpcode: number,
  writeOpcode: number,
  bit: number,
  before: number[],
): boolean {
  const value = query(chip, readOpcode, 1);
  if ((value & bit) === 0) writeRegister(chip, writeOpcode, [...before, value | bit]);
  return (query(chip, readOpcode, 1) & bit) !== 0;
}

/** Turns WP# and HOLD# into data lines, by one of the methods of JESD216. Returns whether that worked. */
export function enableQuad(chip: NorChip, id: number, method: number | undefined): boolean {
  if (hasPairedStatus(method)) {
    const status = query(chip, Opcode.readStatus, 1);
    if (canReadStatus2(id, method))
      return setBit(chip, Opcode.readStatus2, Opcode.writeStatus, 0x02, [status]);
    writeRegister(chip, Opcode.writeStatus, [status, 0x02]);
    return true;
  }
  if (method === 2) return setBit(chip, Opcode.readStatus, Opcode.writeStatus, 0x40, []);
  if (method === 3) return setBit(chip, Opcode.readStatus2Alternate, Opcode.writeStatus2Alternate, 0x80, []);
  if (method === 6) return setBit(chip, Opcode.readStatus2, Opcode.writeStatus2, 0x02, []);
  return method === 0;
}

export function enterFourByteMode(chip: NorChip, method: Parameters["fourByteMode"]): void {
  if (method === "none") {
    throw new BlockDeviceError("UNSUPPORTED", "the flash has no known way to take an address above 16 MiB");
  }
  if (method === "bank-register") send(chip, Opcode.writeBank, new Uint8Array([0x80]));
  if (method !== "command") return;
  // Micron's chips need the write enable, and the others do not mind it.
  send(chip, Opcode.writeEnable);
  send(chip, Opcode.enterFourByte);
  send(chip, Opcode.writeDisable);
}
