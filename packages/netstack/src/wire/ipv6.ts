// The IPv6 header and its extensions (RFC 8200), and the kinds of address (RFC 4291).
import type { IpAddress } from "./address.js";
import { read8, read16, write8, write16, write32 } from "./bytes.js";
import { type IpHeader, Verdict } from "./ip.js";

export const Ipv6 = {
  payloadLength: 4,
  nextHeader: 6,
  hopLimit: 7,
  source: 8,
  destination: 24,
  headerLength: 40,
  /** With the option of RFC 2711. */
  alertHeaderLength: 48,
  leastMtu: 1280,
} as const;

export const Icmpv6Type = {
  unreachable: 1,
  parameterProblem: 4,
  echoRequest: 128,
  echoReply: 129,
  listenerQuery: 130,
  listenerReport: 131,
  listenerDone: 132,
  routerSolicitation: 133,
  routerAdvertisement: 134,
  neighbourSolicitation: 135,
  neighbourAdvertisement: 136,
  listenerReportV2: 143,
} as const;

export const NO_NEXT_HEADER = 59;
export const LINK_LOCAL_WORD = 0xfe80 << 16;
/** The first word of ff02::/16, and the last of some of its groups. */
export const LINK_GROUP_WORD = 0xff02 << 16;
export const LinkGroup = { allNodes: 1, allRouters: 2, listenerRouters: 0x16 } as const;

const Extension = { hopByHop: 0, routing: 43, fragment: 44, destination: 60 } as const;
const PAD1 = 0;
const ROUTER_ALERT = 0x0502;
const PAD2 = 0x0100;

export function isLinkLocal(address: IpAddress): boolean {
  return address.word0 >>> 22 === LINK_LOCAL_WORD >>> 22;
}

/** Whether it means nothing beyond one link, so that its text needs a zone. */
export function isLinkScoped(address: IpAddress): boolean {
  return address.isMulticast ? ((address.word0 >> 16) & 15) <= 2 : isLinkLocal(address);
}

export function isAllNodes({ word0, word1, word2, word3 }: IpAddress): boolean {
  return word0 === LINK_GROUP_WORD && (word1 | word2) === 0 && word3 === LinkGroup.allNodes;
}

/** Not a group, and not in ::/64, which holds the unspecified, loopback and mapped addresses. */
export function isIpv6Host(address: IpAddress): boolean {
  return (address.word0 | address.word1) !== 0 && !address.isMulticast;
}

/** RFC 4291, section 2.7.1. */
export function setSolicitedNode(group: IpAddress, address: IpAddress): IpAddress {
  return group.set(LINK_GROUP_WORD, 0, 1, address.word3 | 0xff00_0000);
}

export function commonPrefixLength(left: IpAddress, right: IpAddress): number {
  if (left.word0 !== right.word0) return Math.clz32(left.word0 ^ right.word0);
  if (left.word1 !== right.word1) return 32 + Math.clz32(left.word1 ^ right.word1);
  if (left.word2 !== right.word2) return 64 + Math.clz32(left.word2 ^ right.word2);
  return 96 + Math.clz32(left.word3 ^ right.word3);
}

/** Section 4.2: an option may be passed over only if the top two bits of its type are 0. */
function judgeOptions(packet: Uint8Array, start: number, end: number): number {
  for (let at = start; at < end; ) {
    const type = read8(packet, at);
    at += type === PAD1 ? 1 : read8(packet, at + 1) + 2;
    if (at > end) return Verdict.malformed;
    if (type >> 6 !== 0) return Verdict.unsupported;
  }
  return Verdict.ok;
}

/** Gives a `Verdict`. */
export function readIpv6(packet: Uint8Array, length: number, header: IpHeader): number {
  const end = Ipv6.headerLength + read16(packet, Ipv6.payloadLength);
  if (end > length) return Verdict.malformed;
  let next = read8(packet, Ipv6.nextHeader);
  let at: number = Ipv6.headerLength;
  while (next === Extension.hopByHop || next === Extension.routing || next === Extension.destination) {
    const after = at + (read8(packet, at + 1) + 1) * 8;
    if (after > end || (next === Extension.hopByHop && at !== Ipv6.headerLength)) return Verdict.malformed;
    const hasSegmentsLeft = next === Extension.routing && read8(packet, at + 3) !== 0;
    if (hasSegmentsLeft) return Verdict.unsupported;
    const verdict = next === Extension.routing ? Verdict.ok : judgeOptions(packet, at + 2, after);
    if (verdict !== Verdict.ok) return verdict;
    next = read8(packet, at);
    at = after;
  }
  if (next === Extension.fragment) return Verdict.unsupported;
  header.source.read(packet, Ipv6.source);
  header.destination.read(packet, Ipv6.destination);
  header.protocol = next;
  header.hopLimit = read8(packet, Ipv6.hopLimit);
  header.start = at;
  header.length = (end - at) | 0;
  return Verdict.ok;
}

export function writeIpv6(packet: Uint8Array, header: IpHeader): void {
  const hasAlert = header.start === Ipv6.alertHeaderLength;
  write32(packet, 0, (6 << 28) | (header.typeOfService << 20));
  write16(packet, Ipv6.payloadLength, header.start - Ipv6.headerLength + header.length);
  write8(packet, Ipv6.nextHeader, hasAlert ? Extension.hopByHop : header.protocol);
  write8(packet, Ipv6.hopLimit, header.hopLimit);
  header.source.write(packet, Ipv6.source);
  header.destination.write(packet, Ipv6.destination);
  if (!hasAlert) return;
  write32(packet, Ipv6.headerLength, (header.protocol << 24) | ROUTER_ALERT);
  write32(packet, Ipv6.headerLength + 4, PAD2);
}
