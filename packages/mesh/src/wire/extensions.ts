// IPv6's extension headers (RFC 8200), with RPL's option (RFC 6553).
import { copyBytes, Ipv6, read8, read16, write8, write16 } from "@solder-os/netstack/link";
import { SourceRoute, skipToFinalDestination } from "./source-route.js";

export const Extension = {
  hopByHop: 0,
  ipv6: 41,
  routing: 43,
  fragment: 44,
  destination: 60,
  mobility: 135,
} as const;

/** RFC 9008 gives it a second type, which a node that lacks RPL passes over. */
export const RplOption = {
  type: 0x63,
  laterType: 0x23,
  flags: 2,
  instance: 3,
  senderRank: 4,
  length: 6,
} as const;
export const RplFlag = { isDownward: 0x80, hasRankError: 0x40 } as const;

const PAD1 = 0;
const PADN = 1;
const SHORTEST_EXTENSION = 8;

export function extensionLength(packet: Uint8Array, at: number): number {
  return (read8(packet, at + 1) + 1) << 3;
}

/** The length of an option of IPv6 or of RPL. Both have a pad of one byte. */
export function optionLength(packet: Uint8Array, at: number): number {
  return read8(packet, at) === PAD1 ? 1 : read8(packet, at + 1) + 2;
}

export function writePadding(packet: Uint8Array, at: number, length: number): void {
  for (let index = 0; index < length; index++) write8(packet, at + index, 0);
  if (length > 1) write16(packet, at, (PADN << 8) | (length - 2));
}

/** Where the parts of a packet lie. A part that it lacks is at 0. Its methods keep it true as they change the packet. */
export class Layout {
  length = 0;
  rplOptionAt = 0;
  routingAt = 0;
  protocol = 0;
  payloadAt = 0;

  /** Gives false if the packet is malformed. */
  read(packet: Uint8Array, available: number): boolean {
    const length = Ipv6.headerLength + read16(packet, Ipv6.payloadLength);
    if (length > available || read8(packet, 0) >> 4 !== 6) return false;
    this.length = length;
    this.rplOptionAt = 0;
    this.routingAt = 0;
    let type = read8(packet, Ipv6.nextHeader);
    let at: number = Ipv6.headerLength;
    while (type === Extension.hopByHop || type === Extension.routing || type === Extension.destination) {
      const end = (at + extensionLength(packet, at)) | 0;
      if (end > length || (type === Extension.routing && this.routingAt !== 0)) return false;
      if (type === Extension.routing) this.routingAt = at;
      if (type === Extension.hopByHop && (at !== Ipv6.headerLength || !this.#readOptions(packet, end)))
        return false;
      type = read8(packet, at);
      at = end;
    }
    this.protocol = type;
    this.payloadAt = at;
    return true;
  }

  /** Puts a header of zeros first, or after the hop-by-hop options. Gives its place, or 0 if there is no room. */
  insert(packet: Uint8Array, type: number, size: number): number {
    if (this.length + size > packet.length) return 0;
    const followsOptions = read8(packet, Ipv6.nextHeader) === Extension.hopByHop;
    const field = followsOptions ? Ipv6.headerLength : Ipv6.nextHeader;
    const at = Ipv6.headerLength + (followsOptions ? extensionLength(packet, Ipv6.headerLength) : 0);
    copyBytes(packet, at + size, packet, at, this.length - at);
    for (let index = 0; index < size; index++) write8(packet, at + index, 0);
    write16(packet, at, (read8(packet, field) << 8) | ((size >> 3) - 1));
    write8(packet, field, type);
    this.#resize(packet, size);
    return at;
  }

  /** A packet that has hop-by-hop options is left as it is. */
  addRplOption(packet: Uint8Array, type: number): void {
    if (read8(packet, Ipv6.nextHeader) === Extension.hopByHop) return;
    const at = this.insert(packet, Extension.hopByHop, SHORTEST_EXTENSION);
    if (at === 0) return;
    this.rplOptionAt = (at + 2) | 0;
    write16(packet, this.rplOptionAt, (type << 8) | (RplOption.length - 2));
  }

  /** A node without RPL would drop the packet for it. Among other options it becomes padding. */
  removeRplOption(packet: Uint8Array): void {
    const at = this.rplOptionAt;
    if (at === 0) return;
    this.rplOptionAt = 0;
    if (extensionLength(packet, Ipv6.headerLength) > SHORTEST_EXTENSION) {
      writePadding(packet, at, optionLength(packet, at));
      return;
    }
    this.#remove(packet, Ipv6.headerLength);
  }

  /** Undoes what the root did to the packet: it gets its final destination back. */
  removeSourceRoute(packet: Uint8Array): void {
    if (this.routingAt === 0) return;
    skipToFinalDestination(packet, this.routingAt, packet, Ipv6.destination);
    this.#remove(packet, this.routingAt);
  }

  hasSegmentsLeft(packet: Uint8Array): boolean {
    return this.routingAt !== 0 && read8(packet, this.routingAt + SourceRoute.segmentsLeft) > 0;
  }

  #remove(packet: Uint8Array, at: number): void {
    let field: number = Ipv6.nextHeader;
    for (let next: number = Ipv6.headerLength; next < at; next = (next + extensionLength(packet, next)) | 0)
      field = next;
    const size = extensionLength(packet, at);
    write8(packet, field, read8(packet, at));
    copyBytes(packet, at, packet, at + size, this.length - at - size);
    this.#resize(packet, -size);
  }

  #resize(packet: Uint8Array, change: number): void {
    write16(packet, Ipv6.payloadLength, this.length + change - Ipv6.headerLength);
    this.read(packet, this.length + change);
  }

  #readOptions(packet: Uint8Array, end: number): boolean {
    let at = Ipv6.headerLength + 2;
    for (; at < end; at += optionLength(packet, at)) {
      const type = read8(packet, at);
      if (type !== RplOption.type && type !== RplOption.laterType) continue;
      if (optionLength(packet, at) < RplOption.length) return false;
      this.rplOptionAt = at | 0;
    }
    return at === end;
  }
}
