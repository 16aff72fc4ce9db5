// The IPv4 header (RFC 791, section 3.1).
import { read8, read16, read32, write8, write16, write32 } from "./bytes.js";
import { checksum } from "./checksum.js";
import { type IpHeader, Verdict } from "./ip.js";

export const Ipv4 = {
  typeOfService: 1,
  totalLength: 2,
  id: 4,
  fragment: 6,
  timeToLive: 8,
  protocol: 9,
  checksum: 10,
  source: 12,
  destination: 16,
  headerLength: 20,
  /** With the option of RFC 2113. */
  alertHeaderLength: 24,
} as const;

const MORE_FRAGMENTS_OR_OFFSET = 0x3fff;
const ROUTER_ALERT = 0x9404 << 16;

export function ipv4HeaderLength(packet: Uint8Array, at: number): number {
  return (read8(packet, at) & 15) << 2;
}

/** Gives a `Verdict`. Options are passed over. */
export function readIpv4(packet: Uint8Array, length: number, header: IpHeader): number {
  const start = ipv4HeaderLength(packet, 0);
  const total = read16(packet, Ipv4.totalLength);
  if (start < Ipv4.headerLength || total < start || total > length) return Verdict.malformed;
  if (checksum(packet, 0, start, 0) !== 0) return Verdict.malformed;
  if ((read16(packet, Ipv4.fragment) & MORE_FRAGMENTS_OR_OFFSET) !== 0) return Verdict.unsupported;
  header.source.setIpv4(read32(packet, Ipv4.source));
  header.destination.setIpv4(read32(packet, Ipv4.destination));
  header.protocol = read8(packet, Ipv4.protocol);
  header.hopLimit = read8(packet, Ipv4.timeToLive);
  header.start = start;
  header.length = total - start;
  return Verdict.ok;
}

/** Routers may fragment the packet, so that a narrow path needs no discovery. */
export function writeIpv4(packet: Uint8Array, header: IpHeader, id: number): void {
  write8(packet, 0, 0x40 | (header.start >> 2));
  write8(packet, Ipv4.typeOfService, header.typeOfService);
  write16(packet, Ipv4.totalLength, header.start + header.length);
  write32(packet, Ipv4.id, id << 16);
  write8(packet, Ipv4.timeToLive, header.hopLimit);
  write8(packet, Ipv4.protocol, header.protocol);
  write32(packet, Ipv4.source, header.source.word3);
  write32(packet, Ipv4.destination, header.destination.word3);
  if (header.start === Ipv4.alertHeaderLength) write32(packet, Ipv4.headerLength, ROUTER_ALERT);
  write16(packet, Ipv4.checksum, 0);
  write16(packet, Ipv4.checksum, checksum(packet, 0, header.start, 0));
}
