import { type QspiCommand, Status } from "@solder-os/hal";
import { BlockDeviceError, hex } from "../error.js";
import type { PowerDownMethod } from "../power-down.js";
import { pause } from "../spi-link.js";
import {
  LARGEST_PAGE,
  LONGEST_UNKNOWN_US,
  type NorChip,
  Opcode,
  plainCommand,
  RECOVERY_US,
  THREE_BYTE_LIMIT,
} from "./chip.js";
import { findRegions, type Region } from "./regions.js";
import { enableQuad, enterFourByteMode, query, readId, send, unprotect } from "./registers.js";
import { type Parameters, parseSfdp, type ReadMode } from "./sfdp.js";

export interface Eraser {
  readonly size: number;
  readonly command: QspiCommand;
  readonly longestUs: number;
}

/** How to drive one chip through one port. */
export interface Plan {
  readonly id: number;
  readonly pageSize: number;
  readonly longestProgramUs: number;
  readonly read: QspiCommand;
  readonly program: QspiCommand;
  readonly powerDown: PowerDownMethod | undefined;
  /** The erasers of each are from the smallest up. */
  readonly regions: { readonly end: number; readonly sectorSize: number; readonly erasers: Eraser[] }[];
}

interface Addressing {
  readonly bytes: number;
  /** Whether to use the opcodes that always take four bytes. */
  readonly wide: boolean;
}

/** Longer than what any controller can send as a command transfer. */
const PROBE_SIZE = 16;

/** For a chip whose tables do not say. */
export const USUAL_POWER_DOWN: PowerDownMethod = {
  enterOpcode: Opcode.powerDown,
  exitOpcode: Opcode.wake,
  exitUs: RECOVERY_US,
};

function identify(chip: NorChip): number {
  send(chip, Opcode.wake);
  pause(chip.clock, RECOVERY_US);
  // All ones is a line that nothing drives, not a busy chip.
  if (chip.status() !== 0xff && chip.waitUntilIdle(LONGEST_UNKNOWN_US) < 0) {
    throw new BlockDeviceError("IO_ERROR", "the flash stays busy");
  }
  const id = readId(chip);
  if (id === 0 || id === 0xff_ffff)
    throw new BlockDeviceError("NO_DEVICE", `no flash answers: its ID reads as ${hex(id)}`);
  return id;
}

/** Returns undefined where the mode has no such opcode, or its mode bits do not fit a byte. */
function readCommand(mode: ReadMode, addressing: Addressing): QspiCommand | undefined {
  const opcode = addressing.wide ? mode.wideOpcode : mode.opcode;
  const lines = mode.addressLines;
  // Mode bits that float could put the chip in continuous read. All ones never do.
  const altClocks = mode.modeClocks > 0 ? Math.floor(8 / lines) : 0;
  const dummyCycles = mode.modeClocks + mode.waitClocks - altClocks;
  if (opcode === undefined || dummyCycles < 0 || dummyCycles > 31) return undefined;
  return {
    instruction: { lines: 1, value: opcode },
    address: { lines, bytes: addressing.bytes },
    alt: altClocks > 0 ? { lines, bytes: 1, value: 0xff } : undefined,
    dummyCycles,
    dataLines: mode.dataLines,
  };
}

function portCanForm(chip: NorChip, command: QspiCommand): boolean {
  return chip.bus.read(command, 0, new Uint8Array(PROBE_SIZE)) !== Status.unsupported;
}

/** Opcodes of their own are better than a mode, which a boot loader or a chip that restarts does not know of. */
function chooseAddressing(chip: NorChip, parameters: Parameters, regions: Region[]): Addressing {
  const { size, fourByteMode, readModes } = parameters;
  if (fourByteMode === "always") return { bytes: 4, wide: false };
  if (size <= THREE_BYTE_LIMIT) return { bytes: 3, wide: false };
  const wide = { bytes: 4, wide: true };
  const read = readCommand(readModes[readModes.length - 1], wide);
  const erasesAll = regions.every((region) => region.eraseTypes[0].wideOpcode !== undefined);
  if (parameters.hasWideProgram && erasesAll && read !== undefined && portCanForm(chip, read)) return wide;
  enterFourByteMode(chip, fourByteMode);
  return { bytes: 4, wide: false };
}

/** The fastest mode that the port can form, and that reads the chip's first bytes as one line does. */
function chooseRead(
  chip: NorChip,
  id: number,
  parameters: Parameters,
  addressing: Addressing,
  lines: number,
): QspiCommand {
  const { readModes, quadEnable } = parameters;
  const plain = readCommand(readModes[readModes.length - 1], addressing);
  const expected = new Uint8Array(PROBE_SIZE);
  if (plain === undefined || chip.read(plain, 0, expected) < 0) {
    throw new BlockDeviceError("IO_ERROR", "the flash cannot be read");
  }
  const sample = new Uint8Array(PROBE_SIZE);
  for (const mode of readModes) {
    const command = readCommand(mode, addressing);
    if (mode.dataLines === 1 || mode.dataLines > lines || command === undefined) continue;
    if (!portCanForm(chip, command)) continue;
    if (mode.dataLines === 4 && !enableQuad(chip, id, quadEnable)) continue;
    if (chip.read(command, 0, sample) === 0 && sample.every((byte, index) => byte === expected[index]))
      return command;
  }
  return plain;
}

function erasersOf(region: Region, addressing: Addressing): Eraser[] {
  const erasers: Eraser[] = [];
  for (const { size, opcode, wideOpcode, longestUs } of region.eraseTypes) {
    const chosen = addressing.wide ? wideOpcode : opcode;
    if (chosen !== undefined)
      erasers.push({ size, command: plainCommand(chosen, addressing.bytes), longestUs });
  }
  return erasers;
}

export function discover(chip: NorChip, lines: number, alwaysUnprotect: boolean): Plan {
  const id = identify(chip);
  // A word at a time, which is all that the nRF52840's controller can do.
  const readWord = (address: number): number => query(chip, Opcode.readSfdp, 4, 3, address, 8);
  const parameters = parseSfdp(readWord);
  if (parameters === undefined)
    throw new BlockDeviceError("UNSUPPORTED", `the flash with the ID ${hex(id)} has no SFDP`);
  if (parameters.hasSoftReset) {
    // Earlier firmware may have changed the latency or the address mode.
    send(chip, Opcode.enableReset);
    send(chip, Opcode.reset);
    pause(chip.clock, RECOVERY_US);
  }
  const regions = findRegions(parameters, readWord, (opcode, addressBytes, address, dummyCycles) =>
    query(chip, opcode, 1, addressBytes, address, dummyCycles),
  );
  unprotect(chip, id, parameters, alwaysUnprotect);
  const addressing = chooseAddressing(chip, parameters, regions);
  return {
    id,
    pageSize: Math.min(parameters.pageSize, LARGEST_PAGE),
    longestProgramUs: parameters.longestProgramUs,
    read: chooseRead(chip, id, parameters, addressing, lines),
    program: plainCommand(addressing.wide ? Opcode.wideProgram : Opcode.program, addressing.bytes),
    powerDown: parameters.powerDown,
    regions: regions.map((region) => ({
      end: region.end,
      sectorSize: region.sectorSize,
      erasers: erasersOf(region, addressing),
    })),
  };
}
