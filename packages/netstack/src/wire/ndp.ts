// The messages and options of neighbour discovery (RFC 4861, section 4, and RFC 8106).
import { copyBytes, read8, write16 } from "./bytes.js";
import { MAC_LENGTH } from "./ethernet.js";

/** No router can have forwarded a packet that still has it. */
export const NDP_HOP_LIMIT = 255;

export const NeighbourMessage = { flags: 4, target: 8, options: 24 } as const;
export const NeighbourFlag = { solicited: 0x40, override: 0x20 } as const;
export const Advertisement = { routerLifetime: 6, options: 16 } as const;

export const NdpOption = { sourceMac: 1, targetMac: 2, prefix: 3, mtu: 5, dnsServers: 25 } as const;
export const MAC_OPTION_LENGTH = 8;
export const PrefixOption = { bits: 2, flags: 3, valid: 4, preferred: 8, prefix: 16, length: 32 } as const;
export const PrefixFlag = { onLink: 0x80, autonomous: 0x40 } as const;
export const MtuOption = { mtu: 4 } as const;
export const DnsOption = { lifetime: 4, servers: 8 } as const;

export function optionLength(packet: Uint8Array, at: number): number {
  return read8(packet, at + 1) << 3;
}

/** It is also false if the message is too short to reach its options. */
export function areOptionsValid(packet: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && optionLength(packet, at) > 0) at += optionLength(packet, at);
  return at === end;
}

/** Gives where the MAC address of that option lies, or -1. The options must be valid. */
export function findMac(packet: Uint8Array, start: number, end: number, type: number): number {
  for (let at = start; at < end; at += optionLength(packet, at)) {
    const isMac = read8(packet, at) === type && optionLength(packet, at) === MAC_OPTION_LENGTH;
    if (isMac && (read8(packet, at + 2) & 1) === 0) return at + 2;
  }
  return -1;
}

export function writeMacOption(packet: Uint8Array, at: number, type: number, mac: Uint8Array): void {
  write16(packet, at, (type << 8) | 1);
  copyBytes(packet, at + 2, mac, 0, MAC_LENGTH);
}
