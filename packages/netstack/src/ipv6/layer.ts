import type { EthernetLink } from "../iface/ethernet.js";
import type { Link } from "../iface/link.js";
import type { Network } from "../ip/network.js";
import {
  type Ipv6Host,
  type Ipv6Installer,
  type Ipv6Support,
  type Ipv6Version,
  Reach,
} from "../ip/version.js";
import { IpAddress } from "../wire/address.js";
import { copyBytes, read8, write8 } from "../wire/bytes.js";

import { Icmp, writeIcmp } from "../wire/icmp.js";
import { Protocol, Verdict } from "../wire/ip.js";
import {
  Icmpv6Type,
  Ipv6,
  isIpv6Host,
  isLinkScoped,
  NO_NEXT_HEADER,
  readIpv6,
  writeIpv6,
} from "../wire/ipv6.js";
import { formatIpv6, parseIpv6 } from "../wire/ipv6-text.js";
import { Host } from "./host.js";
import { PeerHost } from "./peer-host.js";

const PORT_UNREACHABLE = 4;
const UNKNOWN_NEXT_HEADER = 1;
const QUOTED_TCP_BYTES = 8;

/** IPv6, with its ICMP (RFC 4443). */
class Ipv6Layer implements Ipv6Version {
  readonly headerLength = Ipv6.headerLength;
  readonly #network: Network;
  readonly #scratch = new IpAddress();

  constructor(network: Network) {
    this.#network = network;
  }

  attach(link: EthernetLink): Host {
    return new Host(link);
  }

  attachPeer(link: Link): PeerHost {
    return new PeerHost(link);
  }

  parse(text: string, address: IpAddress): boolean {
    return parseIpv6(text, address);
  }

  format(address: IpAddress, link: Link | undefined): string {
    const text = formatIpv6(address);
    return link !== undefined && isLinkScoped(address) ? `${text}%${link.name}` : text;
  }

  reach(link: Link, destination: IpAddress): number {
    const host = link.ipv6;
    if (host === undefined || !host.isLocal) return Reach.none;
    if (destination.isMulticast || host.isOnLink(destination)) return Reach.neighbour;
    return host.isGlobal && isIpv6Host(destination) ? Reach.routed : Reach.none;
  }

  /** Beyond the link, packets keep to the least MTU, so that no path needs discovery (RFC 8200, section 5). */
  completeRoute(link: Link): void {
    const network = this.#network;
    const { source, destination } = network.outgoing;
    const host = link.ipv6 as Ipv6Host;
    const isRouted = this.reach(link, destination) === Reach.routed;
    if (source.isUnspecified) source.copy(host.sourceFor(destination));
    if (isRouted) network.nextHop.copy(host.router);
    network.mtu = isRouted ? Ipv6.leastMtu : host.mtu;
  }

  writeHeader(): void {
    writeIpv6(this.#network.tx, this.#network.outgoing);
  }

  receive(link: Link, length: number): void {
    const network = this.#network;
    const { incoming } = network;
    const host = link.ipv6;
    if (link.intercept?.(length)) return;
    let verdict = readIpv6(network.rx, length, incoming);
    if (verdict === Verdict.ok) verdict = this.#judgeAddresses(link);
    const { protocol } = incoming;
    if (verdict !== Verdict.ok || host === undefined) network.drop(verdict);
    else if (protocol === Protocol.tcp || protocol === Protocol.udp) network.transports.receive(link);
    else if (protocol === Protocol.icmpv6) this.#receiveControl(link, host);
    else if (protocol === NO_NEXT_HEADER || incoming.start !== Ipv6.headerLength)
      network.drop(Verdict.unsupported);
    else this.#reject(link, Icmpv6Type.parameterProblem, UNKNOWN_NEXT_HEADER, Ipv6.nextHeader);
  }

  rejectPort(link: Link): void {
    this.#reject(link, Icmpv6Type.unreachable, PORT_UNREACHABLE, 0);
  }

  reportGroup(link: Link, group: IpAddress, isMember: boolean, isAnswer: boolean): void {
    link.ipv6?.reportGroup(group, isMember, isAnswer);
  }

  #judgeAddresses(link: Link): number {
    const { source, destination } = this.#network.incoming;
    if (source.isIpv4 || destination.isIpv4 || !(source.isUnspecified || isIpv6Host(source)))
      return Verdict.malformed;
    if (link.isForged(source)) return Verdict.malformed;
    return link.owns(destination) || link.groups.has(destination) ? Verdict.ok : Verdict.unsupported;
  }

  #receiveControl(link: Link, host: Ipv6Host): void {
    const network = this.#network;
    const { rx, incoming } = network;
    const type = read8(rx, incoming.start + Icmp.type);
    if (incoming.length < Icmp.headerLength || !network.isIntact() || !host.obey(type)) {
      network.drop(Verdict.malformed);
      return;
    }
    if (type === Icmpv6Type.echoRequest) this.#echo(link);
    if (type === Icmpv6Type.unreachable) this.#passOnError();
    network.transports.receive(link);
  }

  #echo(link: Link): void {
    const network = this.#network;
    const { start, length } = network.incoming;
    if (!network.routeBack(link)) return;
    copyBytes(network.tx, Ipv6.headerLength, network.rx, start, length);
    write8(network.tx, Ipv6.headerLength + Icmp.type, Icmpv6Type.echoReply);
    network.send(link, Protocol.icmpv6, length, Icmp.checksum);
  }

  #passOnError(): void {
    const { rx, incoming, transports } = this.#network;
    const quoted = incoming.start + Icmp.headerLength;
    if (incoming.length < Icmp.headerLength + Ipv6.headerLength + QUOTED_TCP_BYTES) return;
    if (read8(rx, quoted + Ipv6.nextHeader) !== Protocol.tcp) return;
    transports.unreachable(this.#scratch.read(rx, quoted + Ipv6.destination), quoted + Ipv6.headerLength);
  }

  /** Section 2.4 (c): it quotes as much as fits the least MTU. */
  #reject(link: Link, type: number, code: number, rest: number): void {
    const network = this.#network;
    network.drop(Verdict.unsupported);
    if (!network.routeError(link)) return;
    const at = Ipv6.headerLength + Icmp.headerLength;
    const quoted = Math.min(network.incoming.start + network.incoming.length, Ipv6.leastMtu - at);
    writeIcmp(network.tx, Ipv6.headerLength, type, code, rest);
    copyBytes(network.tx, at, network.rx, 0, quoted);
    network.send(link, Protocol.icmpv6, Icmp.headerLength + quoted, Icmp.checksum);
  }
}

const installer: Ipv6Installer = { family: 6, install: (network) => new Ipv6Layer(network) };

/** Gives a stack IPv6 on its Ethernet interfaces: `new IpStack({ clock, random, ipv6 })`. */
export const ipv6: Ipv6Support = installer;
