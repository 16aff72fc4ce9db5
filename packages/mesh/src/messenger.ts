import {
  checksum,
  copyBytes,
  Icmp,
  IpAddress,
  Ipv6,
  isIpv6Host,
  LINK_GROUP_WORD,
  LINK_LOCAL_WORD,
  Protocol,
  pseudoHeaderSum,
  read8,
  write8,
  write16,
  write32,
  writeIcmp,
} from "@solder-os/netstack/link";
import type { Node } from "./node.js";
import type { LinkAddress } from "./wire/link-address.js";
import { ND_HOP_LIMIT } from "./wire/nd.js";

/** Where an ICMP message starts in `tx`. */
export const MESSAGE = Ipv6.headerLength;
export const IcmpError = { unreachable: 1, tooBig: 2, timeExceeded: 3, parameterProblem: 4 } as const;
export const UnreachableCode = { noRoute: 0, address: 3 } as const;

const MULTIHOP_LIMIT = 64;
/** Enough for the longest fixed part of a message, with RPL's options for a target. */
const CLEARED_BYTES = 64;
const FIRST_INFORMATIONAL_TYPE = 128;
const ERROR_INTERVAL_MS = 100;
/** RFC 4443 asks for up to 1,232, which would be 14 frames at each hop. These hold the headers. */
const QUOTED_BYTES = 128;

/** Sends the mesh's own ICMP messages. Call `begin`, write the rest at `MESSAGE`, and send it with where it ends. */
export class Messenger {
  readonly #node: Node;
  readonly #destination = new IpAddress();
  #lastErrorMs = -ERROR_INTERVAL_MS;

  constructor(node: Node) {
    this.#node = node;
  }

  begin(type: number, code: number): Uint8Array {
    const { tx } = this.#node.services;
    for (let index = 0; index < CLEARED_BYTES; index++) write8(tx, MESSAGE + index, 0);
    writeIcmp(tx, MESSAGE, type, code, 0);
    return tx;
  }

  /** To the group of ff02::/16 that has that last word. */
  toGroup(group: number, end: number): void {
    this.#finish(
      this.#node.addresses.linkLocal,
      this.#destination.set(LINK_GROUP_WORD, 0, 0, group),
      end,
      ND_HOP_LIMIT,
    );
    this.#node.forwarder.send(end, 0);
  }

  toNeighbour(neighbour: LinkAddress, end: number): void {
    const destination = neighbour.putIn(this.#destination, LINK_LOCAL_WORD, 0);
    this.direct(this.#node.addresses.linkLocal, destination, neighbour, end);
  }

  /** To a neighbour, whatever the two addresses are. */
  direct(source: IpAddress, destination: IpAddress, neighbour: LinkAddress, end: number): void {
    this.#finish(source, destination, end, ND_HOP_LIMIT);
    this.#node.lowpan.send(this.#node.services.tx, end, neighbour, 0);
  }

  routed(destination: IpAddress, end: number): void {
    this.#finish(this.#node.addresses.global, destination, end, MULTIHOP_LIMIT);
    this.#node.forwarder.send(end, 0);
  }

  /** Tells the sender of the incoming packet why that was dropped, as far as RFC 4443, section 2.4, allows. */
  reject(type: number, code: number, rest: number): void {
    const { forwarder, services, addresses } = this.#node;
    const { layout, source } = forwarder;
    const { rx, timers } = services;
    const isError =
      layout.protocol === Protocol.icmpv6 && read8(rx, layout.payloadAt) < FIRST_INFORMATIONAL_TYPE;
    if (isError || !isIpv6Host(source) || !addresses.isConfirmed) return;
    if (timers.isWithin(this.#lastErrorMs, ERROR_INTERVAL_MS)) return;
    this.#lastErrorMs = timers.nowMs();
    // The sender must know its packet again. A parameter problem points into the header as it came.
    if (type !== IcmpError.parameterProblem) {
      layout.removeRplOption(rx);
      layout.removeSourceRoute(rx);
    }
    const quoted = Math.min(layout.length, QUOTED_BYTES);
    writeIcmp(services.tx, MESSAGE, type, code, rest);
    copyBytes(services.tx, MESSAGE + Icmp.headerLength, rx, 0, quoted);
    this.routed(source, MESSAGE + Icmp.headerLength + quoted);
  }

  #finish(source: IpAddress, destination: IpAddress, end: number, hopLimit: number): void {
    const { tx } = this.#node.services;
    const length = end - MESSAGE;
    write32(tx, 0, 6 << 28);
    write32(tx, Ipv6.payloadLength, (length << 16) | (Protocol.icmpv6 << 8) | hopLimit);
    source.write(tx, Ipv6.source);
    destination.write(tx, Ipv6.destination);
    write16(tx, MESSAGE + Icmp.checksum, 0);
    const seed = pseudoHeaderSum(source, destination, Protocol.icmpv6, length);
    write16(tx, MESSAGE + Icmp.checksum, checksum(tx, MESSAGE, length, seed));
  }
}
