import { BlockDeviceError, hex } from "../error.js";
import { pause } from "../spi-link.js";
import { BLOCK_SIZE, Command, type SdLink } from "./link.js";

export interface Card {
  readonly size: number;
  /** SDHC and SDXC cards are addressed by block, and the others by byte. */
  readonly isHighCapacity: boolean;
  readonly isWriteProtected: boolean;
}

const Response = { ready: 0, idle: 1, illegalCommand: 4 } as const;
/** 2.7 to 3.6 V, and a pattern that the card echoes. */
const INTERFACE_CONDITION = 0x1aa;
const HIGH_CAPACITY = 0x4000_0000;
const POWER_UP_US = 1000;
const RESET_TRIES = 4;
/** The specification allows one second. */
const START_TIMEOUT_US = 2_000_000;

function isIllegal(response: number): boolean {
  return response > 0 && (response & Response.illegalCommand) !== 0;
}

function expectSuccess(response: number, index: number): void {
  if (response === Response.ready || response === Response.idle) return;
  const outcome = response < 0 ? "does not answer" : `gives the error ${hex(response)} to`;
  throw new BlockDeviceError("IO_ERROR", `the card ${outcome} CMD${index}`);
}

function order(link: SdLink, index: number, argument: number, trailerBytes = 0): void {
  expectSuccess(link.ask(index, argument, trailerBytes), index);
}

function clockOut(link: SdLink, bytes: number): void {
  for (let count = 0; count < bytes; count++) link.spi.exchange(0xff);
}

function reset(link: SdLink): void {
  pause(link.clock, POWER_UP_US);
  link.spi.configure();
  // At least 74 clocks, with the card not selected.
  clockOut(link, 10);
  for (let tries = 0; tries < RESET_TRIES; tries++) {
    // Idle bytes must follow, or it was data that looked like the response.
    if (link.ask(Command.goIdle, 0, 3) === Response.idle && link.trailer === 0xff_ffff) return;
    // The processor may have been reset in the middle of a transfer. Finish its block, which fails its CRC, and stop it.
    link.spi.select();
    clockOut(link, BLOCK_SIZE + 3);
    if (tries === 0) link.stopWriting();
    link.command(Command.stopTransmission, 0);
    link.end();
  }
  throw new BlockDeviceError("NO_DEVICE", "no card answers");
}

/** Returns whether the card is of version 2 or later. */
function checkInterface(link: SdLink): boolean {
  const response = link.ask(Command.sendInterfaceCondition, INTERFACE_CONDITION, 4);
  if (isIllegal(response)) return false;
  expectSuccess(response, Command.sendInterfaceCondition);
  if ((link.trailer & 0xfff) === INTERFACE_CONDITION) return true;
  throw new BlockDeviceError("UNSUPPORTED", "the card does not work at 2.7 to 3.6 V");
}

function waitUntilStarted(link: SdLink, isVersion2: boolean): void {
  const endUs = link.clock.nowUs() + START_TIMEOUT_US;
  for (let isLate = false; !isLate; ) {
    isLate = link.clock.nowUs() > endUs;
    link.ask(Command.application, 0);
    const response = link.ask(Command.sendOperatingCondition, isVersion2 ? HIGH_CAPACITY : 0);
    if (response === Response.ready) return;
    if (isIllegal(response)) {
      throw new BlockDeviceError("UNSUPPORTED", "the card is no SD card. It may be an MMC");
    }
  }
  throw new BlockDeviceError("IO_ERROR", "the card does not finish starting");
}

/** The bits of the CSD from `highest` down to `lowest`, numbered as in the specification. */
function field(csd: Uint8Array, highest: number, lowest: number): number {
  let value = 0;
  for (let bit = highest; bit >= lowest; bit--)
    value = (value << 1) | ((csd[15 - (bit >> 3)] >> (bit & 7)) & 1);
  return value;
}

export function sizeOf(csd: Uint8Array): number {
  const structure = field(csd, 127, 126);
  if (structure === 1) return (field(csd, 69, 48) + 1) * 1024 * BLOCK_SIZE;
  if (structure !== 0)
    throw new BlockDeviceError("UNSUPPORTED", `the card's CSD has version ${structure + 1}`);
  const blockBits = field(csd, 83, 80);
  if (blockBits < 9 || blockBits > 11) {
    throw new BlockDeviceError("CORRUPT", `the card's CSD gives blocks of ${1 << blockBits} bytes`);
  }
  return (field(csd, 73, 62) + 1) * (4 << field(csd, 49, 47)) * (1 << blockBits);
}

export function startCard(link: SdLink): Card {
  reset(link);
  const isVersion2 = checkInterface(link);
  const response = link.ask(Command.setCrc, 1);
  // A card that lacks the command still sends its CRCs, but does not check ours.
  if (!isIllegal(response)) expectSuccess(response, Command.setCrc);
  waitUntilStarted(link, isVersion2);
  if (isVersion2) order(link, Command.readOcr, 0, 4);
  const isHighCapacity = isVersion2 && (link.trailer & HIGH_CAPACITY) !== 0;

  const csd = new Uint8Array(16);
  link.spi.select();
  const isRead = link.command(Command.sendCsd, 0) === Response.ready && link.receiveBlock(csd);
  if (link.end() < 0 || !isRead) throw new BlockDeviceError("IO_ERROR", "the card's CSD cannot be read");
  if (!isHighCapacity) order(link, Command.setBlockLength, BLOCK_SIZE);
  const size = sizeOf(csd);
  if (!isHighCapacity && size > 0x1_0000_0000) {
    throw new BlockDeviceError("CORRUPT", `the card has ${size} bytes, but is addressed by byte`);
  }
  return { size, isHighCapacity, isWriteProtected: field(csd, 13, 12) !== 0 };
}
