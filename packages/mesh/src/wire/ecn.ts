import { read8, write8 } from "@solder-os/netstack/link";

const Ecn = { field: 1, mask: 0x30, notCapable: 0, capable1: 0x10, capable0: 0x20, congested: 0x30 } as const;

/**
 * RFC 6040, section 4.2: passes a tunnel's congestion mark on to the packet inside it, which is at that place. Gives false
 * if that packet cannot carry the mark, and must be dropped.
 */
export function decapsulateEcn(packet: Uint8Array, innerAt: number): boolean {
  const outer = read8(packet, Ecn.field) & Ecn.mask;
  const byte = read8(packet, innerAt + Ecn.field);
  const inner = byte & Ecn.mask;
  if (inner === Ecn.notCapable) return outer !== Ecn.congested;
  if (outer === Ecn.congested || (outer === Ecn.capable1 && inner === Ecn.capable0))
    write8(packet, innerAt + Ecn.field, (byte & ~Ecn.mask) | outer);
  return true;
}
