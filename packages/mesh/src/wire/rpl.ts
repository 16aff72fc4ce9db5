// RPL's control messages (RFC 6550, section 6). Offsets count from the start of the ICMP message, or of the option.
import { read8 } from "@solder-os/netstack/link";
import { optionLength } from "./extensions.js";

export const RPL_TYPE = 155;
export const RplCode = { dis: 0, dio: 1, dao: 2, daoAck: 3 } as const;
/** The last word of ff02::1a. */
export const ALL_RPL_NODES = 0x1a;
export const INFINITE_RANK = 0xffff;
/** Section 5.1: such an instance carries only what is from or for its root. */
export const FIRST_LOCAL_INSTANCE = 0x80;

export const Dis = { options: 6 } as const;
export const Dio = {
  instance: 4,
  version: 5,
  rank: 6,
  mode: 8,
  dtsn: 9,
  flags: 10,
  dodagId: 12,
  options: 28,
} as const;
export const DioMode = { isGrounded: 0x80, operationMask: 0x38, nonStoring: 0x08 } as const;
export const Dao = { instance: 4, flags: 5, sequence: 7, dodagId: 8, options: 8 } as const;
export const DaoFlag = { wantsAck: 0x80, hasDodagId: 0x40 } as const;
export const DaoAck = { instance: 4, sequence: 6, status: 7, length: 8 } as const;
/** This status and those above it. */
export const DAO_REJECTED = 128;

export const RplOptionType = { configuration: 4, target: 5, transit: 6, solicited: 7, prefix: 8 } as const;
export const Configuration = {
  flags: 2,
  doublings: 3,
  shortestInterval: 4,
  redundancy: 5,
  maxRankIncrease: 6,
  minHopRankIncrease: 8,
  objective: 10,
  lifetime: 13,
  lifetimeUnit: 14,
  length: 16,
} as const;
/** RFC 9008, section 4.1.3: RPL's option has its later type. */
export const USES_LATER_OPTION = 0x10;
export const MRHOF = 1;
export const Target = { bits: 3, address: 4, length: 20 } as const;
export const Transit = { pathControl: 3, pathSequence: 4, lifetime: 5, parent: 6, length: 22 } as const;
/** Section 9.9: the one bit that is active in every graph. */
export const PREFERRED_PATH = 0x80;
export const Solicited = { instance: 2, flags: 3, dodagId: 4, version: 20, length: 21 } as const;
export const SolicitedFlag = { version: 0x80, instance: 0x40, dodagId: 0x20 } as const;
export const ENDLESS_LIFETIME = 0xff;

/** It is also false if the message is too short to reach its options. */
export function areRplOptionsValid(packet: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end) at += optionLength(packet, at);
  return at === end;
}

/** Gives the place of the first of that type and at least that length, or 0. The options must be valid. */
export function findRplOption(
  packet: Uint8Array,
  start: number,
  end: number,
  type: number,
  length: number,
): number {
  for (let at = start; at < end; at += optionLength(packet, at)) {
    if (read8(packet, at) === type && optionLength(packet, at) >= length) return at | 0;
  }
  return 0;
}

/** Section 7.2: a counter starts in 128 to 255, and then goes round in 0 to 127. */
export const FIRST_SEQUENCE = 240;
const SEQUENCE_WINDOW = 16;

export function nextSequence(sequence: number): number {
  return sequence === 127 ? 0 : (sequence + 1) & 0xff;
}

/** Of two that are too far apart to compare, neither is newer. */
export function isNewer(sequence: number, other: number): boolean {
  if (sequence >= 128 && other < 128) return 256 + other - sequence > SEQUENCE_WINDOW;
  const ahead = (sequence - other) & (other < 128 ? 127 : 255);
  return ahead > 0 && ahead <= SEQUENCE_WINDOW;
}
