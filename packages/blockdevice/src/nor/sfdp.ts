// JESD216, Serial Flash Discoverable Parameters. Like the standard, this numbers a table's words from 1.
import type { QspiLines } from "@solder-os/hal";
import { BlockDeviceError } from "../error.js";
import type { PowerDownMethod } from "../power-down.js";

/** Gives the 32-bit word at a byte address of the SFDP area. */
export type ReadWord = (address: number) => number;

export interface Table {
  readonly address: number;
  /** In words. */
  readonly length: number;
}

export interface EraseType {
  /** The type's bit in a region's `eraseTypes`. */
  readonly bit: number;
  readonly size: number;
  readonly opcode: number;
  /** The opcode that always takes four address bytes, if there is one. */
  readonly wideOpcode: number | undefined;
  readonly longestUs: number;
}

export interface ReadMode {
  readonly opcode: number;
  readonly wideOpcode: number | undefined;
  readonly addressLines: QspiLines;
  readonly dataLines: QspiLines;
  readonly modeClocks: number;
  readonly waitClocks: number;
}

export interface Parameters {
  readonly size: number;
  readonly pageSize: number;
  readonly longestProgramUs: number;
  /** From the smallest up. */
  readonly eraseTypes: EraseType[];
  /** From the fastest down. The last is Fast Read, on one line. */
  readonly readModes: ReadMode[];
  readonly hasWideProgram: boolean;
  /** How the chip comes to take four address bytes with the usual opcodes. */
  readonly fourByteMode: "always" | "command" | "bank-register" | "none";
  /** The Quad Enable Requirements, from 0 to 7. The first revision does not give them. */
  readonly quadEnable: number | undefined;
  /** The opcode that allows a write to the protection bits, if those are set anew at each power-up. */
  readonly volatileStatusEnable: number | undefined;
  readonly hasSoftReset: boolean;
  /** The first revision does not say. */
  readonly powerDown: PowerDownMethod | undefined;
  readonly sectorMap: Table | undefined;
}

export const SIGNATURE = 0x5044_4653;
export const TableId = { basic: 0xff00, sectorMap: 0xff81, wideOpcodes: 0xff84 } as const;
const FIRST_REVISION_WORDS = 9;
export const REVISION_A_WORDS = 16;
const ERASE_UNITS_US = [1000, 16_000, 128_000, 1_000_000];
const WAKE_UNITS_NS = [128, 1000, 8000, 64_000];
/** For the first revision, which gives no times. */
const ASSUMED_PROGRAM_US = 10_000;
const ASSUMED_ERASE_US = 4_000_000;

export function bits(word: number, lowest: number, count: number): number {
  return (word >>> lowest) & ((1 << count) - 1);
}

export function malformed(reason: string): BlockDeviceError {
  return new BlockDeviceError("CORRUPT", `the flash's SFDP tables are malformed: ${reason}`);
}

/** A chip may list a table more than once. This finds the latest revision that is still compatible. */
export function findTable(read: ReadWord, id: number): Table | undefined {
  const count = bits(read(4), 16, 8) + 1;
  let found: Table | undefined;
  let latest = -1;
  for (let index = 0; index < count; index++) {
    const first = read(8 + index * 8);
    const second = read(12 + index * 8);
    const minor = bits(first, 8, 8);
    if (((bits(second, 24, 8) << 8) | bits(first, 0, 8)) !== id) continue;
    if (bits(first, 16, 8) !== 1 || minor < latest) continue;
    latest = minor;
    found = { address: bits(second, 0, 24), length: bits(first, 24, 8) };
  }
  return found;
}

/** The words from index 1 on. Those that the table lacks are 0. */
function readTable(read: ReadWord, table: Table | undefined, count: number): Uint32Array {
  const words = new Uint32Array(count + 1);
  for (let index = 0; table !== undefined && index < Math.min(count, table.length); index++) {
    words[index + 1] = read(table.address + index * 4);
  }
  return words;
}

function sizeOf(density: number): number {
  if (density >>> 31 === 0) {
    if ((density + 1) % 2048 !== 0) throw malformed(`a density of ${density + 1} bits`);
    return Math.floor((density + 1) / 8);
  }
  const exponent = density & 0x7fff_ffff;
  if (exponent < 32 || exponent > 35) throw malformed(`a density of 2^${exponent} bits`);
  return 0x2000_0000 * (1 << (exponent - 32));
}

function eraseTypesOf(basic: Uint32Array, wide: Uint32Array, hasTimes: boolean): EraseType[] {
  const types: EraseType[] = [];
  for (let index = 0; index < 4; index++) {
    const field = bits(basic[8 + (index >> 1)], (index & 1) * 16, 16);
    const exponent = field & 0xff;
    if (exponent === 0) continue;
    if (exponent < 8 || exponent > 30) throw malformed(`an erase of 2^${exponent} bytes`);
    const time = bits(basic[10], 4 + index * 7, 7);
    const typicalUs = (bits(time, 0, 5) + 1) * ERASE_UNITS_US[time >> 5];
    const type = {
      bit: 1 << index,
      size: 1 << exponent,
      opcode: field >> 8,
      wideOpcode: bits(wide[1], 9 + index, 1) ? bits(wide[2], index * 8, 8) : undefined,
      longestUs: hasTimes ? typicalUs * 2 * (bits(basic[10], 0, 4) + 1) : ASSUMED_ERASE_US,
    };
    types.splice(types.filter((other) => other.size <= type.size).length, 0, type);
  }
  if (types.length === 0) throw malformed("no erase type");
  return types;
}

function readModesOf(basic: Uint32Array, wide: Uint32Array): ReadMode[] {
  const modes: ReadMode[] = [];
  function add(
    addressLines: QspiLines,
    dataLines: QspiLines,
    field: number,
    wideBit: number,
    wideOpcode: number,
  ) {
    modes.push({
      opcode: bits(field, 8, 8),
      wideOpcode: bits(wide[1], wideBit, 1) ? wideOpcode : undefined,
      addressLines,
      dataLines,
      modeClocks: bits(field, 5, 3),
      waitClocks: bits(field, 0, 5),
    });
  }
  if (bits(basic[1], 21, 1)) add(4, 4, basic[3], 5, 0xec);
  if (bits(basic[1], 22, 1)) add(1, 4, basic[3] >>> 16, 4, 0x6c);
  if (bits(basic[1], 20, 1)) add(2, 2, basic[4] >>> 16, 3, 0xbc);
  if (bits(basic[1], 16, 1)) add(1, 2, basic[4], 2, 0x3c);
  add(1, 1, 0x0b08, 1, 0x0c);
  return modes;
}

function fourByteModeOf(basic: Uint32Array, isRevisionA: boolean): Parameters["fourByteMode"] {
  const addressBytes = bits(basic[1], 17, 2);
  if (addressBytes === 2) return "always";
  if (!isRevisionA) return addressBytes === 1 ? "command" : "none";
  if (bits(basic[16], 24, 2)) return "command";
  return bits(basic[16], 27, 1) ? "bank-register" : "none";
}

function powerDownOf(word: number): PowerDownMethod | undefined {
  const enterOpcode = bits(word, 23, 8);
  // The top bit is clear in a chip that has the mode, but so is all of a word that was left empty.
  if (bits(word, 31, 1) === 1 || enterOpcode === 0) return undefined;
  const exitNs = (bits(word, 8, 5) + 1) * WAKE_UNITS_NS[bits(word, 13, 2)];
  return { enterOpcode, exitOpcode: bits(word, 15, 8), exitUs: Math.ceil(exitNs / 1000) };
}

/** Returns undefined for a chip that has no SFDP. */
export function parseSfdp(read: ReadWord): Parameters | undefined {
  if (read(0) !== SIGNATURE) return undefined;
  const major = bits(read(4), 8, 8);
  if (major !== 1)
    throw new BlockDeviceError("UNSUPPORTED", `the flash has revision ${major} of SFDP, not 1`);
  const table = findTable(read, TableId.basic);
  if (table === undefined) throw malformed("no basic table");
  if (table.length < FIRST_REVISION_WORDS) throw malformed(`a basic table of ${table.length} words`);

  const isRevisionA = table.length >= REVISION_A_WORDS;
  const basic = readTable(read, table, REVISION_A_WORDS);
  const wide = readTable(read, findTable(read, TableId.wideOpcodes), 2);
  const typicalProgramUs = (bits(basic[11], 8, 5) + 1) * (bits(basic[11], 13, 1) ? 64 : 8);
  // The first revision says only whether a page holds at least 64 bytes.
  const leastPageSize = bits(basic[1], 2, 1) ? 64 : 1;
  const statusEnable = bits(basic[1], 4, 1) ? 0x06 : 0x50;
  return {
    size: sizeOf(basic[2]),
    pageSize: isRevisionA ? 1 << bits(basic[11], 4, 4) : leastPageSize,
    longestProgramUs: isRevisionA ? typicalProgramUs * 2 * (bits(basic[11], 0, 4) + 1) : ASSUMED_PROGRAM_US,
    eraseTypes: eraseTypesOf(basic, wide, isRevisionA),
    readModes: readModesOf(basic, wide),
    hasWideProgram: bits(wide[1], 6, 1) === 1,
    fourByteMode: fourByteModeOf(basic, isRevisionA),
    quadEnable: isRevisionA ? bits(basic[15], 20, 3) : undefined,
    volatileStatusEnable: bits(basic[1], 3, 1) ? statusEnable : undefined,
    hasSoftReset: isRevisionA && bits(basic[16], 12, 1) === 1,
    powerDown: powerDownOf(basic[14]),
    sectorMap: findTable(read, TableId.sectorMap),
  };
}
