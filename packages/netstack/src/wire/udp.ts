// The UDP header (RFC 768).
import { read16, write16 } from "./bytes.js";

import type { IpHeader } from "./ip.js";

export const Udp = { sourcePort: 0, destinationPort: 2, length: 4, checksum: 6, headerLength: 8 } as const;

/** Cuts `ip.length` to the datagram's own, or gives false if that cannot be right. */
export function readUdpLength(packet: Uint8Array, ip: IpHeader): boolean {
  const length = read16(packet, ip.start + Udp.length);
  if (length < Udp.headerLength || length > ip.length) return false;
  ip.length = length;
  return true;
}

export function writeUdp(packet: Uint8Array, start: number, from: number, to: number, length: number): void {
  write16(packet, start + Udp.sourcePort, from);
  write16(packet, start + Udp.destinationPort, to);
  write16(packet, start + Udp.length, length);
}
