import { formatIpv4, parseIpv4 } from "@solder-os/netsocket-port";
import type { Link } from "../iface/link.js";
import { IPV4_BROADCAST, IpAddress, isIpv4Host } from "../wire/address.js";
import { copyBytes, read8, read32, write8 } from "../wire/bytes.js";

import { Icmp, IcmpType, IgmpType, UnreachableCode, writeIcmp } from "../wire/icmp.js";
import { Protocol, Verdict } from "../wire/ip.js";
import { Ipv4, ipv4HeaderLength, readIpv4, writeIpv4 } from "../wire/ipv4.js";
import type { Network } from "./network.js";
import { type IpVersion, Reach } from "./version.js";

export const ALL_SYSTEMS = 0xe000_0001 | 0;
const ALL_ROUTERS = 0xe000_0002 | 0;
/** An error quotes the header, and this much of the payload. */
const QUOTED_BYTES = 8;
/** 169.254/16, whose hosts are always neighbours (RFC 3927, section 2.6.2). */
const LINK_LOCAL_PREFIX = 0xa9fe;
/** What a query of IGMPv1 allows, in tenths of a second (RFC 2236, section 4). */
const OLD_RESPONSE_TIME = 100;

/** IPv4, with its ICMP and IGMP. */
export class Ipv4Layer implements IpVersion {
  readonly headerLength = Ipv4.headerLength;
  readonly #network: Network;
  readonly #scratch = new IpAddress();
  #id: number;

  constructor(network: Network, firstId: number) {
    this.#network = network;
    this.#id = firstId & 0xffff;
  }

  parse(text: string, address: IpAddress): boolean {
    const word = parseIpv4(text);
    if (word !== undefined) address.setIpv4(word);
    return word !== undefined;
  }

  format(address: IpAddress): string {
    return formatIpv4(address.word3);
  }

  reach(link: Link, destination: IpAddress): number {
    const address = destination.word3;
    if (link.address === 0) return Reach.none;
    if (destination.isMulticast || address === IPV4_BROADCAST) return Reach.neighbour;
    if (!isIpv4Host(address)) return Reach.none;
    if (link.isOnSubnet(address) || address === link.gateway) return Reach.neighbour;
    if (address >>> 16 === LINK_LOCAL_PREFIX && !link.isPointToPoint) return Reach.neighbour;
    return link.hasDefaultRoute ? Reach.routed : Reach.none;
  }

  completeRoute(link: Link): void {
    const network = this.#network;
    const { source, destination } = network.outgoing;
    if (source.isUnspecified) source.setIpv4(link.address);
    if (this.reach(link, destination) === Reach.routed) network.nextHop.setIpv4(link.gateway);
    network.mtu = link.mtu;
  }

  writeHeader(): void {
    this.#id = (this.#id + 1) & 0xffff;
    writeIpv4(this.#network.tx, this.#network.outgoing, this.#id);
  }

  receive(link: Link, length: number): void {
    const network = this.#network;
    const { incoming } = network;
    let verdict = readIpv4(network.rx, length, incoming);
    if (verdict === Verdict.ok) verdict = this.#judgeAddresses(link);
    if (verdict !== Verdict.ok) network.drop(verdict);
    else if (incoming.protocol === Protocol.tcp || incoming.protocol === Protocol.udp)
      network.transports.receive(link);
    else if (incoming.protocol === Protocol.icmp || incoming.protocol === Protocol.igmp)
      this.#receiveControl(link);
    else this.#reject(link, UnreachableCode.protocol);
  }

  rejectPort(link: Link): void {
    this.#reject(link, UnreachableCode.port);
  }

  /** RFC 2236, sections 2 and 3. */
  reportGroup(link: Link, group: IpAddress, isMember: boolean): void {
    if (link.address === 0 || group.word3 === ALL_SYSTEMS) return;
    const network = this.#network;
    const { outgoing } = network;
    network.direct(isMember ? group : this.#scratch.setIpv4(ALL_ROUTERS));
    outgoing.source.setIpv4(link.address);
    outgoing.hopLimit = 1;
    outgoing.start = Ipv4.alertHeaderLength;
    writeIcmp(network.tx, outgoing.start, isMember ? IgmpType.report : IgmpType.leave, 0, group.word3);
    network.send(link, Protocol.igmp, Icmp.headerLength, Icmp.checksum);
  }

  /** RFC 1122, section 3.2.1.3. */
  #judgeAddresses(link: Link): number {
    const { source, destination } = this.#network.incoming;
    if (source.word3 !== 0 && (!isIpv4Host(source.word3) || link.isBroadcast(source)))
      return Verdict.malformed;
    if (link.isForged(source)) return Verdict.malformed;
    if (link.owns(destination) || link.isBroadcast(destination)) return Verdict.ok;
    return destination.word3 === ALL_SYSTEMS || link.groups.has(destination)
      ? Verdict.ok
      : Verdict.unsupported;
  }

  #receiveControl(link: Link): void {
    const network = this.#network;
    const { rx, incoming } = network;
    const { start, length } = incoming;
    if (length < Icmp.headerLength || !network.isIntact()) {
      network.drop(Verdict.malformed);
      return;
    }
    const type = read8(rx, start + Icmp.type);
    const code = read8(rx, start + Icmp.code);
    if (incoming.protocol === Protocol.igmp) {
      const group = this.#scratch.setIpv4(read32(rx, start + Icmp.rest));
      if (type === IgmpType.query) link.groups.answerQuery(group, (code || OLD_RESPONSE_TIME) * 100);
      return;
    }
    if (type === IcmpType.echoRequest && link.owns(incoming.destination)) this.#echo(link);
    if (type === IcmpType.unreachable && code !== UnreachableCode.fragmentationNeeded) this.#passOnError();
    network.transports.receive(link);
  }

  #echo(link: Link): void {
    const network = this.#network;
    const { start, length } = network.incoming;
    if (!network.routeBack(link) || Ipv4.headerLength + length > network.mtu) return;
    copyBytes(network.tx, Ipv4.headerLength, network.rx, start, length);
    write8(network.tx, Ipv4.headerLength + Icmp.type, IcmpType.echoReply);
    network.send(link, Protocol.icmp, length, Icmp.checksum);
  }

  #passOnError(): void {
    const { rx, incoming, transports } = this.#network;
    const quoted = incoming.start + Icmp.headerLength;
    const payload = quoted + Math.max(ipv4HeaderLength(rx, quoted), Ipv4.headerLength);
    if (payload + QUOTED_BYTES > incoming.start + incoming.length) return;
    if (read8(rx, quoted + Ipv4.protocol) !== Protocol.tcp) return;
    transports.unreachable(this.#scratch.setIpv4(read32(rx, quoted + Ipv4.destination)), payload);
  }

  #reject(link: Link, code: number): void {
    const network = this.#network;
    network.drop(Verdict.unsupported);
    if (!network.routeError(link)) return;
    const quoted = network.incoming.start + Math.min(network.incoming.length, QUOTED_BYTES);
    writeIcmp(network.tx, Ipv4.headerLength, IcmpType.unreachable, code, 0);
    copyBytes(network.tx, Ipv4.headerLength + Icmp.headerLength, network.rx, 0, quoted);
    network.send(link, Protocol.icmp, Icmp.headerLength + quoted, Icmp.checksum);
  }
}
