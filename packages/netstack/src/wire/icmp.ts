// ICMP (RFC 792), ICMPv6 (RFC 4443) and IGMP (RFC 2236), whose first eight bytes have one layout.
import { write8, write32 } from "./bytes.js";

export const Icmp = { type: 0, code: 1, checksum: 2, rest: 4, headerLength: 8 } as const;
export const IcmpType = { echoReply: 0, unreachable: 3, echoRequest: 8 } as const;
export const UnreachableCode = { protocol: 2, port: 3, fragmentationNeeded: 4 } as const;
export const IgmpType = { query: 0x11, report: 0x16, leave: 0x17 } as const;

export function writeIcmp(packet: Uint8Array, start: number, type: number, code: number, rest: number): void {
  write8(packet, start + Icmp.type, type);
  write8(packet, start + Icmp.code, code);
  write32(packet, start + Icmp.rest, rest);
}
