import { NetStatus } from "@solder-os/netsocket-port";
import {
  Count,
  checksum,
  copyBytes,
  Icmp,
  IpAddress,
  Ipv6,
  isIpv6Host,
  isLinkLocal,
  Protocol,
  pseudoHeaderSum,
  read8,
  Verdict,
  write8,
} from "@solder-os/netstack/link";
import { IcmpError, UnreachableCode } from "./messenger.js";
import type { Node } from "./node.js";
import { decapsulateEcn } from "./wire/ecn.js";
import { Extension, Layout } from "./wire/extensions.js";
import { BROADCAST, LinkAddress } from "./wire/link-address.js";
import { ND_HOP_LIMIT, NdType } from "./wire/nd.js";
import { RPL_TYPE, RplCode } from "./wire/rpl.js";
import { advanceSourceRoute } from "./wire/source-route.js";

/** What data must leave of the queue, so that the mesh's own messages get through a busy node. */
export const CONTROL_BYTES = 256;

/** Whether it is an ICMP message of neighbour discovery or of RPL. */
export function isControl(packet: Uint8Array, { protocol, payloadAt, length }: Layout): boolean {
  const type = protocol === Protocol.icmpv6 && payloadAt < length ? read8(packet, payloadAt) : 0;
  const isDuplicateCheck = type === NdType.duplicateRequest || type === NdType.duplicateConfirmation;
  const isDiscovery = type >= NdType.routerSolicitation && type <= NdType.neighbourAdvertisement;
  return type === RPL_TYPE || isDuplicateCheck || isDiscovery;
}

/** Decides where each packet goes: to the stack, to the mesh's own protocols, or on to another node. */
export class Forwarder {
  /** These three describe the incoming packet, which is in `rx`. */
  readonly layout = new Layout();
  readonly source = new IpAddress();
  readonly destination = new IpAddress();
  readonly #node: Node;
  readonly #outgoing = new Layout();
  readonly #target = new IpAddress();
  readonly #nextHop = new LinkAddress();

  constructor(node: Node) {
    this.#node = node;
  }

  /** Describes the packet in `rx`, and gives false if it is malformed. */
  read(length: number): boolean {
    const { rx } = this.#node.services;
    this.source.read(rx, Ipv6.source);
    this.destination.read(rx, Ipv6.destination);
    return this.layout.read(rx, length) && !this.source.isMulticast;
  }

  /** Takes a packet that the radio has brought. */
  receive(length: number): void {
    const node = this.#node;
    const { rx } = node.services;
    const { layout, destination } = this;
    if (!this.read(length)) {
      node.drop(Verdict.malformed);
      return;
    }
    node.role.noteArrival();
    if (!destination.isMulticast && !node.addresses.includes(destination)) this.#forward();
    else if (layout.hasSegmentsLeft(rx)) this.#followRoute();
    else if (layout.protocol === Extension.ipv6) this.#leaveTunnel();
    else if (isControl(rx, layout)) this.#receiveControl();
    else {
      layout.removeRplOption(rx);
      node.services.deliver(layout.length);
    }
  }

  /** Sends the packet in `tx`, and gives a `NetStatus`. */
  send(length: number, spare: number): number {
    const { tx } = this.#node.services;
    const target = this.#target.read(tx, Ipv6.destination);
    if (target.isMulticast) return this.toNeighbour(tx, length, this.#nextHop.setShort(BROADCAST), spare);
    if (isLinkLocal(target)) return this.toNeighbour(tx, length, this.#nextHop.takeFrom(target), spare);
    this.#outgoing.read(tx, length);
    return this.#node.role.route(tx, this.#outgoing, spare);
  }

  toNeighbour(packet: Uint8Array, length: number, neighbour: LinkAddress, spare: number): number {
    return this.#node.lowpan.send(packet, length, neighbour, spare) ? NetStatus.ok : NetStatus.wouldBlock;
  }

  /** Sends a packet whose destination is a neighbour's global address. */
  toDestination(packet: Uint8Array, length: number, spare: number): number {
    const target = this.#target.read(packet, Ipv6.destination);
    const neighbour = this.#node.ndRouter.linkOf(target) ?? this.#nextHop.takeFrom(target);
    return this.toNeighbour(packet, length, neighbour, spare);
  }

  /** Routes the incoming packet, or tells its sender why not. */
  routeOnward(): void {
    const node = this.#node;
    if (!this.#spendHop()) return;
    const status = node.role.route(node.services.rx, this.layout, this.#spare());
    this.#count(status);
    if (status === NetStatus.noConnection)
      node.messenger.reject(IcmpError.unreachable, UnreachableCode.noRoute, 0);
    if (status === NetStatus.noAddress)
      node.messenger.reject(IcmpError.unreachable, UnreachableCode.address, 0);
  }

  #forward(): void {
    const node = this.#node;
    const isRoutable = this.#isRoutable() && !node.receiver.header.destination.isBroadcast;
    if (isRoutable && node.role.mayForward()) this.routeOnward();
    else node.drop(Verdict.unsupported);
  }

  #followRoute(): void {
    const node = this.#node;
    const { rx } = node.services;
    if (node.settings.isLeaf || !this.#isRoutable()) {
      node.drop(Verdict.unsupported);
      return;
    }
    const faultAt = advanceSourceRoute(rx, this.layout.routingAt);
    if (faultAt !== 0) node.messenger.reject(IcmpError.parameterProblem, 0, faultAt);
    if (faultAt !== 0 || !node.addresses.isInMesh(this.destination.read(rx, Ipv6.destination)))
      node.drop(Verdict.malformed);
    else if (this.#spendHop()) this.#count(this.toDestination(rx, this.layout.length, this.#spare()));
  }

  #isRoutable(): boolean {
    const { source, destination } = this;
    if (isLinkLocal(source) || isLinkLocal(destination)) return false;
    return isIpv6Host(source) && isIpv6Host(destination);
  }

  #spendHop(): boolean {
    const node = this.#node;
    const hopLimit = read8(node.services.rx, Ipv6.hopLimit);
    if (hopLimit > 1) write8(node.services.rx, Ipv6.hopLimit, hopLimit - 1);
    else node.messenger.reject(IcmpError.timeExceeded, 0, 0);
    return hopLimit > 1;
  }

  #spare(): number {
    return isControl(this.#node.services.rx, this.layout) ? 0 : CONTROL_BYTES;
  }

  #count(status: number): void {
    const node = this.#node;
    if (status === NetStatus.ok) node.counts.forwarded++;
    else node.services.count(status === NetStatus.wouldBlock ? Count.overflowed : Count.ignored);
  }

  /** Other stacks wrap a packet to add RPL's headers to it (RFC 9008). What is inside has come from further than a neighbour. */
  #leaveTunnel(): void {
    const node = this.#node;
    const { rx } = node.services;
    const { layout, source } = this;
    const length = layout.length - layout.payloadAt;
    const isFromMesh = isLinkLocal(source) || node.addresses.isInMesh(source);
    const isTooCongested = length >= Ipv6.headerLength && !decapsulateEcn(rx, layout.payloadAt);
    copyBytes(rx, 0, rx, layout.payloadAt, length);
    if (!this.read(length) || layout.protocol === Extension.ipv6) {
      node.drop(Verdict.malformed);
      return;
    }
    const posesAsNeighbour = isLinkLocal(source) || read8(rx, Ipv6.hopLimit) === ND_HOP_LIMIT;
    // Section 12: nobody outside may steer a packet through the mesh.
    const steers = !isFromMesh && layout.hasSegmentsLeft(rx);
    if (posesAsNeighbour || steers || isTooCongested) node.drop(Verdict.unsupported);
    else this.receive(length);
  }

  #receiveControl(): void {
    const node = this.#node;
    const { rx } = node.services;
    const at = this.layout.payloadAt;
    const length = this.layout.length - at;
    const seed = pseudoHeaderSum(this.source, this.destination, Protocol.icmpv6, length);
    const isWhole = length >= Icmp.rest && checksum(rx, at, length, seed) === 0;
    if (!isWhole || !this.#obey(read8(rx, at + Icmp.type), read8(rx, at + Icmp.code)))
      node.drop(Verdict.malformed);
  }

  #obey(type: number, code: number): boolean {
    const { role, dodag, ndRouter, services } = this.#node;
    if (type === RPL_TYPE) {
      if (code <= RplCode.dio && !isLinkLocal(this.source)) return false;
      return code === RplCode.dis ? dodag.receiveSolicitation() : role.receiveRpl(code);
    }
    const isFromNeighbour = read8(services.rx, Ipv6.hopLimit) === ND_HOP_LIMIT;
    if (code !== 0 || (type < NdType.duplicateRequest && !isFromNeighbour)) return false;
    if (type === NdType.routerSolicitation) return ndRouter.receiveRouterSolicitation();
    if (type === NdType.neighbourSolicitation) return ndRouter.receiveNeighbourSolicitation();
    return type === NdType.duplicateConfirmation ? ndRouter.receiveConfirmation() : role.receiveNd(type);
  }
}
