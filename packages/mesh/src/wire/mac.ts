// The header of a data frame of IEEE 802.15.4-2006, with its auxiliary security header. Its fields are little-endian.
import { read8, Verdict, write8 } from "@solder-os/netstack/link";
import { LinkAddress } from "./link-address.js";

const Control = { type: 7, isSecured: 0x08, wantsAck: 0x20, hasOnePanId: 0x40 } as const;
const Shift = { destinationMode: 10, version: 12, sourceMode: 14 } as const;
const DATA_TYPE = 1;
const VERSION_2006 = 1;
const Mode = { short: 2, long: 3 } as const;
/** The key is named by an index alone. */
const KEY_BY_INDEX = 1 << 3;
const LEVEL_MASK = 7;
const SECURITY_HEADER_LENGTH = 6;
const FIXED_LENGTH = 5;

export class MacHeader {
  readonly destination = new LinkAddress();
  readonly source = new LinkAddress();
  sequence = 0;
  panId = 0;
  /** It is 0 in a frame that is not secured, and then the next two mean nothing. */
  securityLevel = 0;
  frameCounter = 0;
  keyIndex = 0;
  length = 0;
}

function readLittle(bytes: Uint8Array, at: number, count: number): number {
  let value = 0;
  for (let index = count - 1; index >= 0; index--) value = (value << 8) | read8(bytes, at + index);
  return value;
}

function writeLittle(bytes: Uint8Array, at: number, count: number, value: number): void {
  for (let index = 0; index < count; index++) write8(bytes, at + index, value >> (index * 8));
}

const modeOf = (address: LinkAddress): number => (address.isShort ? Mode.short : Mode.long);
const lengthOf = (mode: number): number => (mode === Mode.short ? 2 : 8);
/** The universal bit, which an IPv6 address has inverted. */
const FLIPPED = 0x0200_0000;

/** These two give where the address ends. */
function readAddress(frame: Uint8Array, at: number, mode: number, address: LinkAddress): number {
  if (mode === Mode.short) address.setShort(readLittle(frame, at, 2));
  else address.set(readLittle(frame, at + 4, 4) ^ FLIPPED, readLittle(frame, at, 4));
  return (at + lengthOf(mode)) | 0;
}

function writeAddress(frame: Uint8Array, at: number, address: LinkAddress): number {
  writeLittle(frame, at, address.isShort ? 2 : 4, address.low);
  if (!address.isShort) writeLittle(frame, at + 4, 4, address.high ^ FLIPPED);
  return (at + lengthOf(modeOf(address))) | 0;
}

/** That of the message integrity code, which ends a secured frame. */
export function tagLengthOf(securityLevel: number): number {
  return (2 << (securityLevel & 3)) & ~2;
}

/** All of a frame but its payload. */
export function overheadOf(destination: LinkAddress, source: LinkAddress, securityLevel: number): number {
  const security = securityLevel === 0 ? 0 : SECURITY_HEADER_LENGTH + tagLengthOf(securityLevel);
  return FIXED_LENGTH + lengthOf(modeOf(destination)) + lengthOf(modeOf(source)) + security;
}

/** Gives a `Verdict`. Only a data frame that has both its addresses is supported. */
export function readMacHeader(frame: Uint8Array, length: number, header: MacHeader): number {
  const control = readLittle(frame, 0, 2);
  const destinationMode = (control >> Shift.destinationMode) & 3;
  const sourceMode = (control >> Shift.sourceMode) & 3;
  const version = (control >> Shift.version) & 3;
  if ((control & Control.type) !== DATA_TYPE || version > VERSION_2006) return Verdict.unsupported;
  if (destinationMode < Mode.short || sourceMode < Mode.short) return Verdict.unsupported;
  header.sequence = read8(frame, 2);
  header.panId = readLittle(frame, 3, 2);
  let at = readAddress(frame, FIXED_LENGTH, destinationMode, header.destination);
  if ((control & Control.hasOnePanId) === 0) {
    header.panId = readLittle(frame, at, 2);
    at += 2;
  }
  at = readAddress(frame, at, sourceMode, header.source);
  header.securityLevel = 0;
  if (control & Control.isSecured) {
    const security = read8(frame, at);
    if (version !== VERSION_2006 || (security & ~LEVEL_MASK) !== KEY_BY_INDEX) return Verdict.unsupported;
    header.securityLevel = security & LEVEL_MASK;
    if (header.securityLevel === 0) return Verdict.malformed;
    header.frameCounter = readLittle(frame, at + 1, 4) >>> 0;
    header.keyIndex = read8(frame, at + 5);
    at += SECURITY_HEADER_LENGTH;
  }
  header.length = at | 0;
  return at + tagLengthOf(header.securityLevel) > length || header.source.isBroadcast
    ? Verdict.malformed
    : Verdict.ok;
}

/** Sets the header's `length`. A frame for one node asks for an acknowledgement. */
export function writeMacHeader(frame: Uint8Array, header: MacHeader): void {
  const { destination, source, securityLevel } = header;
  const flags =
    (securityLevel === 0 ? 0 : Control.isSecured) | (destination.isBroadcast ? 0 : Control.wantsAck);
  const modes = (modeOf(destination) << Shift.destinationMode) | (modeOf(source) << Shift.sourceMode);
  writeLittle(frame, 0, 2, DATA_TYPE | Control.hasOnePanId | (VERSION_2006 << Shift.version) | flags | modes);
  write8(frame, 2, header.sequence);
  writeLittle(frame, 3, 2, header.panId);
  const at = writeAddress(frame, writeAddress(frame, FIXED_LENGTH, destination), source);
  header.length = at;
  if (securityLevel === 0) return;
  write8(frame, at, securityLevel | KEY_BY_INDEX);
  writeLittle(frame, at + 1, 4, header.frameCounter | 0);
  write8(frame, at + 5, header.keyIndex);
  header.length = (at + SECURITY_HEADER_LENGTH) | 0;
}
