// ARP for IPv4 on Ethernet (RFC 826).
import { copyBytes, read16, read32, write16, write32 } from "./bytes.js";
import { EtherType, MAC_LENGTH } from "./ethernet.js";

export const Arp = { operation: 6, senderMac: 8, sender: 14, targetMac: 18, target: 24, length: 28 } as const;
export const ArpOperation = { request: 1, reply: 2 } as const;

const KINDS = (1 << 16) | EtherType.ipv4;
const ADDRESS_LENGTHS = (MAC_LENGTH << 8) | 4;

export function isArp(packet: Uint8Array, length: number): boolean {
  return length >= Arp.length && read32(packet, 0) === KINDS && read16(packet, 4) === ADDRESS_LENGTHS;
}

/** Leaves zeros for the target's MAC address. */
export function writeArp(
  packet: Uint8Array,
  operation: number,
  mac: Uint8Array,
  sender: number,
  target: number,
): void {
  write32(packet, 0, KINDS);
  write16(packet, 4, ADDRESS_LENGTHS);
  write16(packet, Arp.operation, operation);
  copyBytes(packet, Arp.senderMac, mac, 0, MAC_LENGTH);
  write32(packet, Arp.sender, sender);
  packet.fill(0, Arp.targetMac, Arp.target);
  write32(packet, Arp.target, target);
}
