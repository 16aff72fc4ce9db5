// Neighbour discovery (RFC 4861, section 4), with the options and messages that RFC 6775 adds. Offsets count from the
// start of the ICMP message, or of the option. A function that writes an option gives where that ends.
import { type IpAddress, read8, read16, write8, write16, write32 } from "@solder-os/netstack/link";
import type { Context } from "./contexts.js";
import type { LinkAddress } from "./link-address.js";

export const NdType = {
  routerSolicitation: 133,
  routerAdvertisement: 134,
  neighbourSolicitation: 135,
  neighbourAdvertisement: 136,
  duplicateRequest: 157,
  duplicateConfirmation: 158,
} as const;

/** No router can have forwarded a packet that still has it. */
export const ND_HOP_LIMIT = 255;
export const RouterSolicitation = { options: 8 } as const;
export const RouterAdvertisement = { routerLifetime: 6, options: 16 } as const;
export const NeighbourMessage = { flags: 4, target: 8, options: 24 } as const;
export const NeighbourFlag = { isRouter: 0x80, isSolicited: 0x40 } as const;
export const Duplicate = { status: 4, minutes: 6, eui64: 8, address: 16, length: 32 } as const;

export const NdOption = {
  sourceLink: 1,
  targetLink: 2,
  prefix: 3,
  dnsServers: 25,
  registration: 33,
  context: 34,
  border: 35,
} as const;
/** RPL's prefix option has the same fields. */
export const PrefixOption = { bits: 2, flags: 3, valid: 4, preferred: 8, prefix: 16, length: 32 } as const;
export const PrefixFlag = { onLink: 0x80, autonomous: 0x40, isRouterAddress: 0x20 } as const;
export const DnsOption = { lifetime: 4, servers: 8 } as const;
export const RegistrationOption = { status: 2, minutes: 6, eui64: 8, length: 16 } as const;
export const Registration = { success: 0, duplicate: 1, full: 2 } as const;
export const ContextOption = { bits: 2, flags: 3, minutes: 6, prefix: 8 } as const;
export const CONTEXT_COMPRESSES = 0x10;
export const BorderOption = { version: 2, minutes: 6, address: 8, length: 24 } as const;

export function ndOptionLength(packet: Uint8Array, at: number): number {
  return read8(packet, at + 1) << 3;
}

/** It is also false if the message is too short to reach its options. */
export function areNdOptionsValid(packet: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && ndOptionLength(packet, at) > 0) at += ndOptionLength(packet, at);
  return at === end;
}

/** RFC 6775, section 8.2.1, for a request or a confirmation at that place. */
export function isDuplicateCheckValid(packet: Uint8Array, at: number, end: number): boolean {
  return (
    areNdOptionsValid(packet, at + Duplicate.length, end) && read8(packet, at + Duplicate.address) !== 0xff
  );
}

/** Gives the place of the first of that type and at least that length, or 0. The options must be valid. */
export function findNdOption(
  packet: Uint8Array,
  start: number,
  end: number,
  type: number,
  length: number,
): number {
  for (let at = start; at < end; at += ndOptionLength(packet, at)) {
    if (read8(packet, at) === type && ndOptionLength(packet, at) >= length) return at | 0;
  }
  return 0;
}

/** Fills the option with zeros, after its type and length. */
export function beginNdOption(packet: Uint8Array, at: number, type: number, length: number): number {
  for (let index = 0; index < length; index++) write8(packet, at + index, 0);
  write16(packet, at, (type << 8) | (length >> 3));
  return (at + length) | 0;
}

/** RFC 4944, section 8. */
export function readLinkOption(packet: Uint8Array, at: number, address: LinkAddress): LinkAddress {
  return ndOptionLength(packet, at) === 8
    ? address.setShort(read16(packet, at + 2))
    : address.readEui64(packet, at + 2);
}

export function writeLinkOption(packet: Uint8Array, at: number, address: LinkAddress): number {
  const end = beginNdOption(packet, at, NdOption.sourceLink, address.isShort ? 8 : 16);
  if (address.isShort) write16(packet, at + 2, address.short);
  else address.writeEui64(packet, at + 2);
  return end;
}

export function writeRegistrationOption(
  packet: Uint8Array,
  at: number,
  status: number,
  minutes: number,
  eui64: LinkAddress,
): number {
  const end = beginNdOption(packet, at, NdOption.registration, RegistrationOption.length);
  write8(packet, at + RegistrationOption.status, status);
  write16(packet, at + RegistrationOption.minutes, minutes);
  eui64.writeEui64(packet, at + RegistrationOption.eui64);
  return end;
}

/** The first 64 bits of the address, for nodes to make their own from, with no end to their life. */
export function writePrefixOption(packet: Uint8Array, at: number, address: IpAddress): number {
  const end = beginNdOption(packet, at, NdOption.prefix, PrefixOption.length);
  write16(packet, at + PrefixOption.bits, (64 << 8) | PrefixFlag.autonomous);
  write32(packet, at + PrefixOption.valid, -1);
  write32(packet, at + PrefixOption.preferred, -1);
  write32(packet, at + PrefixOption.prefix, address.word0);
  write32(packet, at + PrefixOption.prefix + 4, address.word1);
  return end;
}

export function writeContextOption(packet: Uint8Array, at: number, id: number, context: Context): number {
  const end = beginNdOption(packet, at, NdOption.context, context.bits > 64 ? 24 : 16);
  write16(
    packet,
    at + ContextOption.bits,
    (context.bits << 8) | (context.compresses ? CONTEXT_COMPRESSES : 0) | id,
  );
  write16(packet, at + ContextOption.minutes, context.minutes);
  // What it writes beyond a short option is not sent.
  context.prefix.write(packet, at + ContextOption.prefix);
  return end;
}
