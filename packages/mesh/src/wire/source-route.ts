// RPL's source routing header (RFC 6554). Each function takes the place of a routing header that lies within the packet.
import { copyBytes, Ipv6, read8, write8 } from "@solder-os/netstack/link";

export const SourceRoute = {
  length: 1,
  type: 2,
  segmentsLeft: 3,
  elided: 4,
  padding: 5,
  addresses: 8,
} as const;
export const SOURCE_ROUTE_TYPE = 3;

const innerSizeOf = (packet: Uint8Array, at: number): number =>
  16 - (read8(packet, at + SourceRoute.elided) >> 4);
const lastSizeOf = (packet: Uint8Array, at: number): number =>
  16 - (read8(packet, at + SourceRoute.elided) & 15);

function lastAddressAt(packet: Uint8Array, at: number): number {
  const end = at + SourceRoute.addresses + (read8(packet, at + SourceRoute.length) << 3);
  return (end - (read8(packet, at + SourceRoute.padding) >> 4) - lastSizeOf(packet, at)) | 0;
}

/** Gives 0 if the header has no segments left, or more than it has addresses, or is of another type. */
function nextAddressAt(packet: Uint8Array, at: number): number {
  const left = read8(packet, at + SourceRoute.segmentsLeft);
  const innerSize = innerSizeOf(packet, at);
  const nextAt = lastAddressAt(packet, at) - (left - 1) * innerSize;
  const skipped = nextAt - at - SourceRoute.addresses;
  const isKnown = read8(packet, at + SourceRoute.type) === SOURCE_ROUTE_TYPE;
  return isKnown && left > 0 && skipped >= 0 && skipped % innerSize === 0 ? nextAt | 0 : 0;
}

/**
 * Section 4.2: swaps the destination with the next address of a route that has segments left, and gives 0. If the header
 * is malformed, or names the present destination again, it gives the place of the field that is at fault.
 */
export function advanceSourceRoute(packet: Uint8Array, at: number): number {
  if (read8(packet, at + SourceRoute.type) !== SOURCE_ROUTE_TYPE) return (at + SourceRoute.type) | 0;
  const nextAt = nextAddressAt(packet, at);
  if (nextAt === 0) return (at + SourceRoute.segmentsLeft) | 0;
  const lastAt = lastAddressAt(packet, at);
  const innerSize = innerSizeOf(packet, at);
  const lastSize = lastSizeOf(packet, at);
  for (let entry = nextAt; entry <= lastAt; entry += innerSize) {
    if (endsDestination(packet, entry, entry === lastAt ? lastSize : innerSize)) return entry | 0;
  }
  const size = nextAt === lastAt ? lastSize : innerSize;
  for (let index = 0; index < size; index++) {
    const field = Ipv6.headerLength - size + index;
    const byte = read8(packet, field);
    write8(packet, field, read8(packet, nextAt + index));
    write8(packet, nextAt + index, byte);
  }
  write8(packet, at + SourceRoute.segmentsLeft, read8(packet, at + SourceRoute.segmentsLeft) - 1);
  return 0;
}

/** Turns the present destination, whose 16 bytes are at `to` in `target`, into the one that the route will end at. */
export function skipToFinalDestination(packet: Uint8Array, at: number, target: Uint8Array, to: number): void {
  const nextAt = nextAddressAt(packet, at);
  if (nextAt === 0) return;
  const lastAt = lastAddressAt(packet, at);
  const innerSize = innerSizeOf(packet, at);
  const lastSize = lastSizeOf(packet, at);
  // The last address takes what it leaves out from the one before it.
  if (nextAt < lastAt) copyBytes(target, to + 16 - innerSize, packet, lastAt - innerSize, innerSize);
  copyBytes(target, to + 16 - lastSize, packet, lastAt, lastSize);
}

function endsDestination(packet: Uint8Array, at: number, size: number): boolean {
  for (let index = 0; index < size; index++) {
    if (read8(packet, at + index) !== read8(packet, Ipv6.headerLength - size + index)) return false;
  }
  return true;
}
