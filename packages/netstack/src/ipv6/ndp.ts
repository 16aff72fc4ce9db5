// Neighbour discovery. Sections are those of RFC 4861. A function that receives gives false for a malformed message.
import type { IpAddress } from "../wire/address.js";
import { read8, read16, read32 } from "../wire/bytes.js";
import { MTU } from "../wire/ethernet.js";
import { Icmp, writeIcmp } from "../wire/icmp.js";
import { Protocol } from "../wire/ip.js";
import {
  Icmpv6Type,
  Ipv6,
  isIpv6Host,
  isLinkLocal,
  LINK_GROUP_WORD,
  LinkGroup,
  setSolicitedNode,
} from "../wire/ipv6.js";
import {
  Advertisement,
  areOptionsValid,
  DnsOption,
  findMac,
  MAC_OPTION_LENGTH,
  MtuOption,
  NDP_HOP_LIMIT,
  NdpOption,
  NeighbourFlag,
  NeighbourMessage,
  optionLength,
  PrefixFlag,
  PrefixOption,
  writeMacOption,
} from "../wire/ndp.js";
import type { Host } from "./host.js";

const ADDRESS_LENGTH = 16;
const SLAAC_BITS = 64;

/** Sends the message in `tx` to where `direct` was told, with our MAC address in that option unless it has no source. */
function send({ link }: Host, source: IpAddress, length: number, option: number): void {
  const { network } = link;
  network.outgoing.source.copy(source);
  network.outgoing.hopLimit = NDP_HOP_LIMIT;
  writeMacOption(network.tx, Ipv6.headerLength + length, option, link.mac);
  network.send(link, Protocol.icmpv6, length + (source.isUnspecified ? 0 : MAC_OPTION_LENGTH), Icmp.checksum);
}

export function solicitRouters(host: Host, source: IpAddress): void {
  const { network } = host.link;
  network.direct(host.scratch.set(LINK_GROUP_WORD, 0, 0, LinkGroup.allRouters));
  writeIcmp(network.tx, Ipv6.headerLength, Icmpv6Type.routerSolicitation, 0, 0);
  send(host, source, Icmp.headerLength, NdpOption.sourceMac);
}

export function solicitNeighbour(host: Host, source: IpAddress, target: IpAddress): void {
  const { network } = host.link;
  writeIcmp(network.tx, Ipv6.headerLength, Icmpv6Type.neighbourSolicitation, 0, 0);
  target.write(network.tx, Ipv6.headerLength + NeighbourMessage.target);
  network.direct(setSolicitedNode(host.scratch, target));
  send(host, source, NeighbourMessage.options, NdpOption.sourceMac);
}

/** Section 7.2.4. An unspecified asker is checking for duplicates, and all nodes get the answer. */
function advertise(host: Host, target: IpAddress, asker: IpAddress): void {
  const { network } = host.link;
  const flags = NeighbourFlag.override | (asker.isUnspecified ? 0 : NeighbourFlag.solicited);
  network.direct(asker.isUnspecified ? host.scratch.set(LINK_GROUP_WORD, 0, 0, LinkGroup.allNodes) : asker);
  writeIcmp(network.tx, Ipv6.headerLength, Icmpv6Type.neighbourAdvertisement, 0, flags << 24);
  target.write(network.tx, Ipv6.headerLength + NeighbourMessage.target);
  send(host, target, NeighbourMessage.options, NdpOption.targetMac);
}

/** Sections 6.1.2, 7.1.1 and 7.1.2. */
function isValid({ link }: Host, optionsAt: number): boolean {
  const { rx, incoming } = link.network;
  const { start, length, hopLimit } = incoming;
  return (
    hopLimit === NDP_HOP_LIMIT &&
    read8(rx, start + Icmp.code) === 0 &&
    areOptionsValid(rx, start + optionsAt, start + length)
  );
}

/** Sections 7.2.3 and 7.2.5, and RFC 4862, sections 5.4.3 and 5.4.4. */
export function receiveNeighbourMessage(host: Host, type: number): boolean {
  const { neighbours, network } = host.link;
  const { rx, incoming } = network;
  const { start, length, source } = incoming;
  const target = host.scratch.read(rx, start + NeighbourMessage.target);
  if (!isValid(host, NeighbourMessage.options) || !isIpv6Host(target)) return false;
  const isQuestion = type === Icmpv6Type.neighbourSolicitation;
  const option = isQuestion ? NdpOption.sourceMac : NdpOption.targetMac;
  const macAt = findMac(rx, start + NeighbourMessage.options, start + length, option);
  const flags = isQuestion ? 0 : read8(rx, start + NeighbourMessage.flags);
  const isSolicited = (flags & NeighbourFlag.solicited) !== 0;
  if (isQuestion ? source.isUnspecified && macAt >= 0 : isSolicited && incoming.destination.isMulticast)
    return false;
  const own = host.find(target);
  if (own?.isTentative) {
    if (!isQuestion || source.isUnspecified) own.drop("duplicate");
  } else if (!isQuestion) {
    const mayReplace = (flags & NeighbourFlag.override) !== 0 || !neighbours.knows(target);
    if (macAt >= 0 && mayReplace) neighbours.learn(target, macAt, false);
    else if (isSolicited) neighbours.confirm(target);
  } else if (own?.state === "assigned") {
    if (macAt >= 0) neighbours.learn(source, macAt, true);
    advertise(host, own.address, source);
  }
  return true;
}

/** Section 6.3.4. */
export function receiveAdvertisement(host: Host): boolean {
  const { link } = host;
  const { rx, incoming } = link.network;
  const { start, source } = incoming;
  const end = start + incoming.length;
  if (!isValid(host, Advertisement.options) || !isLinkLocal(source)) return false;
  const macAt = findMac(rx, start + Advertisement.options, end, NdpOption.sourceMac);
  if (macAt >= 0) link.neighbours.learn(source, macAt, true);
  host.routers.renew(source, 0, read16(rx, start + Advertisement.routerLifetime));
  for (let at = start + Advertisement.options; at < end; at += optionLength(rx, at)) {
    const type = read8(rx, at);
    if (type === NdpOption.prefix && optionLength(rx, at) === PrefixOption.length) takePrefix(host, rx, at);
    if (type === NdpOption.dnsServers) takeDnsServers(host, rx, at);
    const mtu = type === NdpOption.mtu ? read32(rx, at + MtuOption.mtu) : 0;
    if (mtu >= Ipv6.leastMtu && mtu <= MTU) host.mtu = mtu;
  }
  link.refresh();
  return true;
}

function takePrefix(host: Host, packet: Uint8Array, at: number): void {
  const prefix = host.scratch.read(packet, at + PrefixOption.prefix);
  const bits = read8(packet, at + PrefixOption.bits);
  const flags = read8(packet, at + PrefixOption.flags);
  const valid = read32(packet, at + PrefixOption.valid);
  const preferred = read32(packet, at + PrefixOption.preferred);
  if (!isIpv6Host(prefix) || isLinkLocal(prefix) || bits > 128) return;
  if (flags & PrefixFlag.onLink) host.prefixes.renew(prefix, bits, valid);
  if (flags & PrefixFlag.autonomous && bits === SLAAC_BITS && preferred >>> 0 <= valid >>> 0)
    host.configure(prefix, valid, preferred);
}

/** RFC 8106, section 5.3.1. */
function takeDnsServers(host: Host, packet: Uint8Array, option: number): void {
  const last = option + optionLength(packet, option) - ADDRESS_LENGTH;
  for (let at = option + DnsOption.servers; at <= last; at += ADDRESS_LENGTH) {
    const server = host.scratch.read(packet, at);
    if (isIpv6Host(server)) host.servers.renew(server, 0, read32(packet, option + DnsOption.lifetime));
  }
}
