// What `discover` does, for one line and one size of sector, with as little of SFDP as that takes. It makes the same choices,
// so that either driver can open a chip as the other has left it.
import { BlockDeviceError } from "../error.js";
import { LARGEST_PAGE, Opcode, PROTECTION_BITS, SST26, THREE_BYTE_LIMIT } from "./chip.js";
import type { GpioNorBus } from "./gpio-bus.js";
import { bits, findTable, REVISION_A_WORDS, SIGNATURE, type Table, TableId } from "./sfdp.js";

export interface GpioNorPlan {
  readonly size: number;
  readonly sectorSize: number;
  readonly pageSize: number;
  readonly addressBits: number;
  /** These three are opcodes. */
  readonly read: number;
  readonly program: number;
  readonly erase: number;
}

export const USUAL_SECTOR = 4096;
const ERASE_TYPES = 4;
/** Of a larger chip, only the first GiB is used. */
const LARGEST_SIZE_BITS = 30;
/** In the first word of the table of opcodes that take four bytes. The bits of the other erase types follow. */
const HasWide = { fastRead: 1 << 1, program: 1 << 6, erase: 1 << 9 } as const;

function unsupported(what: string): BlockDeviceError {
  return new BlockDeviceError("UNSUPPORTED", `the flash has no ${what}`);
}

function readSfdp(bus: GpioNorBus, address: number): number {
  bus.beginRead(Opcode.readSfdp, address, 24);
  let word = 0;
  for (let shift = 0; shift < 32; shift += 8) word |= bus.exchange(0, 8) << shift;
  bus.end();
  return word;
}

/** Counts from 1. A word that the table lacks is 0. */
function wordOf(bus: GpioNorBus, table: Table | undefined, number: number): number {
  return table === undefined || number > table.length
    ? 0
    : readSfdp(bus, table.address + ((number - 1) << 2));
}

function sizeOf(density: number): number {
  return density < 0 ? 1 << Math.min((density - 3) & 0xff, LARGEST_SIZE_BITS) : (density >> 3) + 1;
}

/** Lifts the protection that a chip gives itself at power-up. */
function unprotect(bus: GpioNorBus, firstWord: number): void {
  if (bus.command(Opcode.readId, 0, 16) === SST26) {
    bus.send(Opcode.writeEnable);
    bus.send(Opcode.globalUnlock);
    bus.waitUntilIdle();
  }
  const status = bus.status();
  if (bits(firstWord, 3, 1) === 0 || (status & PROTECTION_BITS) === 0) return;
  bus.send(bits(firstWord, 4, 1) ? Opcode.writeEnable : Opcode.volatileWriteEnable);
  bus.command(Opcode.writeStatus, status & ~PROTECTION_BITS, 8);
  bus.waitUntilIdle();
}

/** The first revision lacks the sixteenth word, and its chips take the command. */
function enterFourByteMode(bus: GpioNorBus, lastWord: number): void {
  if (lastWord === 0 || bits(lastWord, 24, 2)) {
    bus.send(Opcode.writeEnable);
    bus.send(Opcode.enterFourByte);
    bus.send(Opcode.writeDisable);
  } else if (bits(lastWord, 27, 1)) bus.command(Opcode.writeBank, 0x80, 8);
  else throw unsupported("known way to take an address above 16 MiB");
}

export function setUp(bus: GpioNorBus, wantedSector: number): GpioNorPlan {
  bus.sendAndPause(Opcode.wake);
  if (!bus.waitUntilIdle() || readSfdp(bus, 0) !== SIGNATURE)
    throw new BlockDeviceError("NO_DEVICE", "no flash with SFDP answers, or it stays busy");
  const readWord = (address: number): number => readSfdp(bus, address);
  const basic = findTable(readWord, TableId.basic);
  const wide = findTable(readWord, TableId.wideOpcodes);
  const first = wordOf(bus, basic, 1);
  const last = wordOf(bus, basic, REVISION_A_WORDS);
  const size = sizeOf(wordOf(bus, basic, 2));
  const leastPageSize = bits(first, 2, 1) ? 64 : 1;
  const pageSize =
    last === 0 ? leastPageSize : Math.min(1 << bits(wordOf(bus, basic, 11), 4, 4), LARGEST_PAGE);

  // Where 4 KiB works everywhere, a larger erase may not: on an SST26, its size depends on the address.
  const sectorSize = bits(first, 0, 2) === 1 ? Math.min(wantedSector, USUAL_SECTOR) : wantedSector;
  let erase = 0;
  let wideErase = 0;
  for (let type = 0; type < ERASE_TYPES; type++) {
    const field = bits(wordOf(bus, basic, 8 + (type >> 1)), (type & 1) * 16, 16);
    if (1 << (field & 0xff) !== sectorSize) continue;
    erase = field >> 8;
    const needed = HasWide.fastRead | HasWide.program | (HasWide.erase << type);
    if ((wordOf(bus, wide, 1) & needed) === needed) wideErase = bits(wordOf(bus, wide, 2), type * 8, 8);
  }
  if (erase === 0) throw unsupported("erase of that sectorSize");

  if (bits(last, 12, 1)) {
    bus.send(Opcode.enableReset);
    bus.sendAndPause(Opcode.reset);
  }
  unprotect(bus, first);
  const isAlwaysWide = bits(first, 17, 2) === 2;
  const isLarge = size > THREE_BYTE_LIMIT && !isAlwaysWide;
  const usesWide = isLarge && wideErase !== 0;
  if (isLarge && !usesWide) enterFourByteMode(bus, last);
  return {
    size,
    sectorSize,
    pageSize,
    addressBits: isLarge || isAlwaysWide ? 32 : 24,
    read: usesWide ? Opcode.wideFastRead : Opcode.fastRead,
    program: usesWide ? Opcode.wideProgram : Opcode.program,
    erase: usesWide ? wideErase : erase,
  };
}
