import type { DatagramPort, StreamPort } from "./socket.js";

/** How long to wait before sending much, so that the nodes of a slow network do not all start at once. */
export interface Stagger {
  minimumSeconds: number;
  maximumSeconds: number;
  /** Drawn at random between the two. */
  chosenSeconds: number;
}

/** An IP stack, on the chip or outside it. Several links may share one. */
export interface NetworkStack {
  /** The versions of IP that it speaks. */
  readonly families: readonly (4 | 6)[];
  /** These two give `noSocket` or `noMemory` when there are no more. */
  openDatagram(): DatagramPort | number;
  openStream(): StreamPort | number;
  /**
   * Its datagrams are whole ICMP messages, or ICMPv6 ones for an IPv6 address, and its ports are 0. The stack fills in
   * the checksum. It gets a copy of every message that comes.
   */
  openIcmp?(): DatagramPort | number;
  /** Gives 16 bits that cannot be guessed, for the IDs and ports of DNS queries. */
  randomId(): number;
  /** Only mesh networks have these estimates. */
  estimateRoundTripMs?(address: string): number;
  estimateStagger?(address: string, kilobytes: number, stagger: Stagger): number;
}
