import type { Clock } from "@solder-os/hal";
import { NetStatus } from "@solder-os/netsocket-port";
import { Count, Counters } from "../counters.js";
import type { Link } from "../iface/link.js";
import type { PoolSizes } from "../limits.js";
import type { Secret } from "../secret.js";
import { Memory, RX_AT, TX_AT } from "../storage/memory.js";
import { BlockPool } from "../storage/pool.js";
import { type Timer, Timers } from "../timers.js";
import { ANY_ADDRESS, IpAddress } from "../wire/address.js";
import { write16 } from "../wire/bytes.js";

import { Mac, MTU } from "../wire/ethernet.js";
import { IpHeader, Protocol, Verdict } from "../wire/ip.js";
import { Ipv4Layer } from "./ipv4.js";
import { type IpVersion, type Ipv6Installer, type Ipv6Version, Reach } from "./version.js";

export const DEFAULT_HOP_LIMIT = 64;
/** RFC 4443, section 2.4 (f). */
const ERROR_INTERVAL_MS = 100;

/** What stands on IP. */
export interface Transports {
  /** Takes the incoming TCP segment, UDP datagram or ICMP message. */
  receive(link: Link): void;
  /** A TCP segment of ours to that address, whose first eight bytes lie there in the packet, found no way. */
  unreachable(remote: IpAddress, at: number): void;
  /** A link has gained or lost an address. */
  followAddresses(): void;
  /** Sends what is due, and runs the sockets' handlers. */
  poll(): void;
}

/**
 * The IP layer, and what all the others share. It works on one incoming and one outgoing packet at a time, each in a
 * buffer of its own. To send, call `route` or `direct`, put the payload at `outgoing.start` in `tx`, and call `send`.
 */
export class Network {
  readonly memory: Memory;
  readonly rxFrame: Uint8Array;
  readonly txFrame: Uint8Array;
  readonly rx: Uint8Array;
  readonly tx: Uint8Array;
  readonly incoming = new IpHeader();
  readonly outgoing = new IpHeader();
  readonly nextHop = new IpAddress();
  /** Where the latest Ethernet frame came from. */
  readonly senderMac = new Mac();
  /** Where the destination's own frames came from. Set it after routing, and the packet need not wait for the cache. */
  peerMac: Mac | undefined = undefined;
  readonly counters = new Counters();
  readonly links: Link[] = [];
  readonly secret: Secret;
  readonly pool: BlockPool;
  readonly timers: Timers;
  readonly transports: Transports;
  readonly ipv4: Ipv4Layer;
  readonly ipv6: Ipv6Version | undefined;
  /** The longest packet that the route takes. */
  mtu = MTU;
  readonly #pollTimer: Timer;
  #lastErrorMs = -ERROR_INTERVAL_MS;

  constructor(clock: Clock, secret: Secret, sizes: PoolSizes, transports: Transports, ipv6?: Ipv6Installer) {
    this.secret = secret;
    this.transports = transports;
    this.memory = new Memory(sizes.tcpConnections * (sizes.tcpSendBytes + sizes.tcpReceiveBytes));
    this.rxFrame = this.memory.frameAround(RX_AT);
    this.txFrame = this.memory.frameAround(TX_AT);
    this.rx = this.memory.packetAt(RX_AT);
    this.tx = this.memory.packetAt(TX_AT);
    this.pool = new BlockPool(sizes.packetBytes);
    this.timers = new Timers(clock, () => this.poll());
    this.#pollTimer = this.timers.create(() => {});
    this.ipv4 = new Ipv4Layer(this, secret.draw());
    this.ipv6 = ipv6?.install(this);
  }

  /** Does all that is due. Users' handlers run from here alone, so only the event loop may call it. */
  poll(): void {
    this.#pollTimer.cancel();
    for (const link of this.links) link.poll();
    this.transports.poll();
  }

  pollSoon(): void {
    if (!this.#pollTimer.isSet) this.#pollTimer.start(0);
  }

  versionOf(address: IpAddress): IpVersion {
    return address.isIpv4 ? this.ipv4 : (this.ipv6 ?? this.ipv4);
  }

  /** Gives a `NetStatus`. */
  parse(text: string, address: IpAddress): number {
    const version = text.includes(":") ? this.ipv6 : this.ipv4;
    if (version === undefined) return NetStatus.unsupported;
    const isZoneKnown = !text.includes("%") || this.zoneOf(text) !== undefined;
    return isZoneKnown && version.parse(text, address) ? NetStatus.ok : NetStatus.parameter;
  }

  /** The link that an address such as "fe80::1%eth0" names. */
  zoneOf(text: string): Link | undefined {
    const length = text.length - text.indexOf("%") - 1;
    for (const link of this.links) {
      if (link.name.length === length && text.endsWith(link.name)) return link;
    }
    return undefined;
  }

  linkNamed(name: string): Link | undefined {
    for (const link of this.links) if (link.name === name) return link;
    return undefined;
  }

  ownerOf(address: IpAddress): Link | undefined {
    for (const link of this.links) if (link.owns(address)) return link;
    return undefined;
  }

  /**
   * Chooses the link, and the source if that is unspecified. A packet leaves only by the link that has its source,
   * as in the strong model of RFC 1122, section 3.3.4.2. Of links that do equally well, the first wins.
   */
  route(destination: IpAddress, source: IpAddress, device: Link | undefined): Link | undefined {
    if (destination.isUnspecified || (!source.isUnspecified && source.isIpv4 !== destination.isIpv4))
      return undefined;
    const version = this.versionOf(destination);
    let best: Link | undefined;
    let bestReach: number = Reach.none;
    for (const link of this.links) {
      if (!link.hasCarrier || (device !== undefined && device !== link)) continue;
      const reach = source.isUnspecified || link.owns(source) ? version.reach(link, destination) : Reach.none;
      if (reach <= bestReach) continue;
      best = link;
      bestReach = reach;
    }
    if (best === undefined) return undefined;
    this.direct(destination);
    this.outgoing.source.copy(source);
    version.completeRoute(best);
    // A packet to ourselves goes through the pool.
    if (best.owns(destination)) this.mtu = Math.min(this.mtu, this.pool.longestRecord);
    return best;
  }

  /** Routes an answer to the incoming packet. */
  routeBack(link: Link): boolean {
    const { source, destination } = this.incoming;
    return this.route(source, link.owns(destination) ? destination : ANY_ADDRESS, link) !== undefined;
  }

  /** Starts a packet to a neighbour or a group. The caller sets its source. */
  direct(destination: IpAddress): void {
    const { outgoing } = this;
    outgoing.destination.copy(destination);
    outgoing.hopLimit = DEFAULT_HOP_LIMIT;
    outgoing.typeOfService = 0;
    outgoing.start = this.versionOf(destination).headerLength;
    this.nextHop.copy(destination);
    this.peerMac = undefined;
  }

  /** Fills in the payload's checksum, which lies at that offset, and the header. Gives a `NetStatus`. */
  send(link: Link, protocol: number, length: number, checksumField: number): number {
    const { outgoing, tx } = this;
    outgoing.protocol = protocol;
    outgoing.length = length | 0;

    const field = outgoing.start + checksumField;
    write16(tx, field, 0);
    const sum = this.memory.checksum(TX_AT + outgoing.start, outgoing.length, outgoing.pseudoSum);
    // RFC 768: a zero would say that there is no checksum.
    write16(tx, field, protocol === Protocol.udp && sum === 0 ? 0xffff : sum);
    this.versionOf(outgoing.destination).writeHeader();
    const total = outgoing.start + length;
    return link.owns(outgoing.destination) ? link.loopBack(total) : link.sendPacket(total);
  }

  /** Takes the packet in `rx`. */
  receive(link: Link, length: number): void {
    const number = length > 0 ? this.rx[0] >> 4 : 0;
    const version = number === 4 ? this.ipv4 : number === 6 ? this.ipv6 : undefined;
    if (version !== undefined) version.receive(link, length);
    else this.drop(number === 6 ? Verdict.unsupported : Verdict.malformed);
  }

  /** Whether the incoming payload's checksum is right. */
  isIntact(): boolean {
    const { start, length, pseudoSum } = this.incoming;
    return this.memory.checksum(RX_AT + start, length, pseudoSum) === 0;
  }

  drop(verdict: number): void {
    this.counters.add(verdict === Verdict.malformed ? Count.malformed : Count.ignored);
  }

  /** Routes an ICMP error, unless the packet was for many (RFC 1122, section 3.2.2), or another has just gone. */
  routeError(link: Link): boolean {
    if (!link.owns(this.incoming.destination)) return false;
    if (this.timers.isWithin(this.#lastErrorMs, ERROR_INTERVAL_MS)) return false;
    this.#lastErrorMs = this.timers.nowMs();
    return this.routeBack(link);
  }
}
