// The TCP header (RFC 9293, section 3.1).
import { read8, read16, read32, write16, write32 } from "./bytes.js";

import type { IpHeader } from "./ip.js";

export const Tcp = {
  sourcePort: 0,
  destinationPort: 2,
  sequence: 4,
  acknowledgement: 8,
  offsetAndFlags: 12,
  window: 14,
  checksum: 16,
  urgent: 18,
  headerLength: 20,
} as const;

export const Flag = { fin: 1, syn: 2, rst: 4, psh: 8, ack: 16 } as const;

const Option = { end: 0, nothing: 1, segmentSize: 2 } as const;
const SEGMENT_SIZE_LENGTH = 4;

/** How far one sequence number lies after another, which is negative if it lies before (section 3.4). */
export function distance(from: number, to: number): number {
  return (to - from) | 0;
}

export class Segment {
  sourcePort = 0;
  destinationPort = 0;
  sequence = 0;
  acknowledgement = 0;
  flags = 0;
  window = 0;
  /** The MSS option, or 0. */
  segmentSize = 0;
  /** Where the data lies in the packet. */
  start = 0;
  length = 0;

  /** How many sequence numbers it takes. */
  get span(): number {
    return this.length + (this.has(Flag.syn) ? 1 : 0) + (this.has(Flag.fin) ? 1 : 0);
  }

  has(flag: number): boolean {
    return (this.flags & flag) !== 0;
  }

  /** Gives false if it is malformed. The checksum is left to the caller. */
  read(packet: Uint8Array, ip: IpHeader): boolean {
    const at = ip.start;
    const headerLength = (read8(packet, at + Tcp.offsetAndFlags) >> 4) << 2;
    if (headerLength < Tcp.headerLength || headerLength > ip.length) return false;

    this.sourcePort = read16(packet, at + Tcp.sourcePort);
    this.destinationPort = read16(packet, at + Tcp.destinationPort);
    this.sequence = read32(packet, at + Tcp.sequence);
    this.acknowledgement = read32(packet, at + Tcp.acknowledgement);
    this.flags = read16(packet, at + Tcp.offsetAndFlags) & 0xff;
    this.window = read16(packet, at + Tcp.window);
    this.start = (at + headerLength) | 0;
    this.length = (ip.length - headerLength) | 0;
    return this.sourcePort !== 0 && this.#readOptions(packet, at + Tcp.headerLength);
  }

  /** Writes all but the checksum, and gives the header's length. */
  write(packet: Uint8Array, at: number): number {
    const headerLength = Tcp.headerLength + (this.segmentSize === 0 ? 0 : SEGMENT_SIZE_LENGTH);
    write16(packet, at + Tcp.sourcePort, this.sourcePort);
    write16(packet, at + Tcp.destinationPort, this.destinationPort);
    write32(packet, at + Tcp.sequence, this.sequence);
    write32(packet, at + Tcp.acknowledgement, this.has(Flag.ack) ? this.acknowledgement : 0);
    write16(packet, at + Tcp.offsetAndFlags, (headerLength << 10) | this.flags);
    write16(packet, at + Tcp.window, this.window);
    write16(packet, at + Tcp.urgent, 0);
    if (this.segmentSize !== 0) {
      const option = (Option.segmentSize << 24) | (SEGMENT_SIZE_LENGTH << 16) | this.segmentSize;
      write32(packet, at + Tcp.headerLength, option);
    }
    return headerLength;
  }

  #readOptions(packet: Uint8Array, first: number): boolean {
    this.segmentSize = 0;
    for (let at = first; at < this.start; ) {
      const kind = read8(packet, at);
      if (kind === Option.end) break;
      const length = kind === Option.nothing ? 1 : read8(packet, at + 1);
      if ((kind !== Option.nothing && length < 2) || at + length > this.start) return false;
      if (kind === Option.segmentSize && length === SEGMENT_SIZE_LENGTH)
        this.segmentSize = read16(packet, at + 2);
      at += length;
    }
    return true;
  }
}
