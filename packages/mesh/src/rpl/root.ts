import { NetStatus } from "@solder-os/netsocket-port";
import {
  copyBytes,
  formatIpv6,
  IpAddress,
  Ipv6,
  read8,
  read16,
  write8,
  write16,
} from "@solder-os/netstack/link";
import type { Backbone } from "../backbone.js";
import { isControl } from "../forwarder.js";
import { MESSAGE } from "../messenger.js";
import { ADVERTISED_MINUTES } from "../nd/advertisement.js";
import type { Node } from "../node.js";
import type { MeshRoute, Role } from "../role.js";
import { type Layout, optionLength } from "../wire/extensions.js";
import { LinkAddress } from "../wire/link-address.js";
import { Duplicate, isDuplicateCheckValid, NdType, Registration } from "../wire/nd.js";
import {
  areRplOptionsValid,
  Configuration,
  DAO_REJECTED,
  Dao,
  DaoAck,
  DaoFlag,
  Dio,
  DioMode,
  ENDLESS_LIFETIME,
  FIRST_SEQUENCE,
  findRplOption,
  INFINITE_RANK,
  isNewer,
  MRHOF,
  nextSequence,
  RPL_TYPE,
  RplCode,
  RplOptionType,
  Target,
  Transit,
} from "../wire/rpl.js";
import { Route, Routes } from "./routes.js";

export interface RootSettings {
  readonly prefix: IpAddress;
  readonly contexts: readonly { readonly prefix: IpAddress; readonly bits: number }[];
  readonly routes: number;
}

/** A hop costs at least one transmission, in the unit of ETX. */
const HOP_RANK = 128;
/** Within this time, a DAO with an older sequence has been overtaken. Later, its sender has restarted. */
const OVERTAKEN_MS = 2000;
const ENDLESS_MINUTES = 0x3fff_ffff;

function writeConfiguration(option: Uint8Array): void {
  write16(option, 0, (RplOptionType.configuration << 8) | (Configuration.length - 2));
  // From 1 second to 17 minutes.
  write8(option, Configuration.shortestInterval, 10);
  write8(option, Configuration.doublings, 10);
  write8(option, Configuration.redundancy, 10);
  write16(option, Configuration.maxRankIncrease, 24 * HOP_RANK);
  write16(option, Configuration.minHopRankIncrease, HOP_RANK);
  write16(option, Configuration.objective, MRHOF);
  write8(option, Configuration.lifetime, 30);
  write16(option, Configuration.lifetimeUnit, 60);
}

/** Section 9.4: a DAO has a target, and its last is followed by a transit option. */
function hasTargetsWithParents(rx: Uint8Array, options: number, end: number): boolean {
  let last = 0;
  for (let at = options; at < end; at += optionLength(rx, at))
    if (read8(rx, at) === RplOptionType.target) last = at | 0;
  return last !== 0 && findRplOption(rx, last, end, RplOptionType.transit, Transit.length) !== 0;
}

/** The border router: the root of the graph, which alone knows the way down, and the judge of duplicate addresses. */
export class Root implements Role {
  readonly isGlobal = true;
  readonly parent = undefined;
  readonly #node: Node;
  readonly #settings: RootSettings;
  readonly #backbone: Backbone;
  readonly #routes: Routes;
  readonly #address = new IpAddress();
  readonly #target = new LinkAddress();
  readonly #eui64 = new LinkAddress();
  /** The way back to a node that gets no place in the table. */
  readonly #refused = new Route();
  #isRefusing = false;
  /** Whether nodes may still count on routes that we had before a restart. */
  #mayHaveForgotten = false;

  constructor(node: Node, settings: RootSettings, backbone: Backbone) {
    this.#node = node;
    this.#settings = settings;
    this.#backbone = backbone;
    this.#routes = new Routes(node.addresses.link, settings.routes);
  }

  start(): void {
    const { addresses, advertisement, contexts, dodag } = this.#node;
    addresses.usePrefix(this.#settings.prefix);
    for (const [id, { prefix, bits }] of this.#settings.contexts.entries())
      contexts.set(id, prefix, bits, true, ADVERTISED_MINUTES);
    advertisement.borderRouter.copy(addresses.global);
    advertisement.version = 1;
    advertisement.minutes = ADVERTISED_MINUTES;
    dodag.id.copy(addresses.global);
    dodag.mode = DioMode.nonStoring | (this.#backbone.exists ? DioMode.isGrounded : 0);
    dodag.rank = HOP_RANK;
    writeConfiguration(dodag.configuration);
    dodag.enterVersion(FIRST_SEQUENCE);
    dodag.offer();
    dodag.solicit(undefined);
    this.#mayHaveForgotten = true;
    this.#backbone.start();
  }

  stop(): void {
    this.#backbone.stop();
    this.#routes.all.length = 0;
  }

  age(): void {
    this.#routes.age();
    this.#backbone.followDnsServers();
  }

  /**
   * A leaf sends no DIO, so only its data or its probes show that it counts on a route from before a restart. A newer DTSN
   * has it announce itself again (section 9.6).
   */
  noteArrival(): void {
    const { services, forwarder, receiver, addresses, dodag } = this.#node;
    const { layout, source, destination } = forwarder;
    if (!this.#mayHaveForgotten || destination.isMulticast) return;
    const isProbeOrData = isControl(services.rx, layout)
      ? read16(services.rx, layout.payloadAt) === ((RPL_TYPE << 8) | RplCode.dis)
      : addresses.isInMesh(source);
    if (isProbeOrData && this.#routes.find(this.#target.takeFrom(source)) === undefined)
      dodag.advertise(receiver.header.source, nextSequence(dodag.dtsn));
  }

  noteDelivery(): void {}

  detour(): undefined {
    return undefined;
  }

  /** Global repair: every node chooses its parent anew, and announces itself. */
  repair(): void {
    const { dodag } = this.#node;
    if (dodag.isJoined) dodag.enterVersion(nextSequence(dodag.version));
  }

  listRoutes(): MeshRoute[] {
    const { word0, word1 } = this.#node.addresses.global;
    const format = (node: LinkAddress): string => formatIpv6(node.putIn(this.#address, word0, word1));
    return this.#routes.all
      .filter(({ isFree }) => !isFree)
      .map((route) => ({
        address: format(route.target),
        parent: format(route.parent),
        hops: this.#routes.trace(route) || undefined,
      }));
  }

  /** RPL's headers stay inside the mesh, and what leaves it has an address of the mesh. */
  mayForward(): boolean {
    const { addresses, forwarder } = this.#node;
    return forwarder.layout.routingAt === 0 && addresses.isInMesh(forwarder.source);
  }

  route(packet: Uint8Array, layout: Layout, spare: number): number {
    const { addresses, forwarder } = this.#node;
    const destination = this.#address.read(packet, Ipv6.destination);
    layout.removeRplOption(packet);
    if (!addresses.isInMesh(destination)) return this.#backbone.send(packet, layout.length);
    const route = this.#isRefusing ? this.#refused : this.#routes.find(this.#target.takeFrom(destination));
    const hops = this.#routes.trace(route);
    if (hops === 0 || (hops > 1 && !this.#routes.addSourceRoute(packet, layout, hops)))
      return NetStatus.noAddress;
    return forwarder.toDestination(packet, layout.length, spare);
  }

  receiveRpl(code: number): boolean {
    if (code === RplCode.dio) return this.#receiveDio();
    return code !== RplCode.dao || this.#receiveDao();
  }

  /** RFC 6775, section 8.2.4. */
  receiveNd(type: number): boolean {
    const { services, forwarder, messenger, addresses } = this.#node;
    const { rx } = services;
    const at = forwarder.layout.payloadAt;
    if (type !== NdType.duplicateRequest) return true;
    if (!isDuplicateCheckValid(rx, at, forwarder.layout.length) || !addresses.isInMesh(forwarder.source))
      return false;
    const address = this.#address.read(rx, at + Duplicate.address);
    const eui64 = this.#eui64.readEui64(rx, at + Duplicate.eui64);
    const status = this.#register(address, eui64, read16(rx, at + Duplicate.minutes), forwarder.source);
    const tx = messenger.begin(NdType.duplicateConfirmation, 0);
    copyBytes(
      tx,
      MESSAGE + Duplicate.minutes,
      rx,
      at + Duplicate.minutes,
      Duplicate.length - Duplicate.minutes,
    );
    write8(tx, MESSAGE + Duplicate.status, status);
    messenger.routed(forwarder.source, MESSAGE + Duplicate.length);
    return true;
  }

  claim(address: IpAddress, eui64: LinkAddress, minutes: number): number {
    return this.#register(address, eui64, minutes, this.#node.addresses.global);
  }

  /** A host that has no RPL is reached through the router that it registered with. */
  #register(address: IpAddress, eui64: LinkAddress, minutes: number, router: IpAddress): number {
    const { addresses } = this.#node;
    if (addresses.includes(address)) return Registration.duplicate;
    const route = addresses.isInMesh(address)
      ? this.#routes.claim(this.#target.takeFrom(address))
      : undefined;
    if (route === undefined) return Registration.full;
    if (route.registeredMinutes >= 0 && !route.eui64.equals(eui64)) return Registration.duplicate;
    // A host that moves may withdraw from its old router after it has registered with the new one.
    if (minutes === 0 && !route.parent.isIn(router)) return Registration.success;
    route.eui64.copy(eui64);
    route.registeredMinutes = minutes || -1;
    if (route.routeMinutes < 0) route.parent.takeFrom(router);
    return Registration.success;
  }

  /** After a restart the nodes are ahead of us, or advertise although we have no route to them. A new version mends both. */
  #receiveDio(): boolean {
    const { services, forwarder, dodag } = this.#node;
    const { rx } = services;
    const at = forwarder.layout.payloadAt;
    if (!areRplOptionsValid(rx, at + Dio.options, forwarder.layout.length)) return false;
    if (!dodag.isSubjectOf(rx, at)) return true;
    const version = read8(rx, at + Dio.version);
    const isOffering = read16(rx, at + Dio.rank) !== INFINITE_RANK;
    const isStranger = isOffering && this.#routes.find(this.#target.takeFrom(forwarder.source)) === undefined;
    const isBehind = isNewer(dodag.version, version);
    if (isBehind) dodag.trickle.hearInconsistent();
    else if (version !== dodag.version || (isStranger && this.#mayHaveForgotten))
      dodag.enterVersion(nextSequence(version));
    this.#mayHaveForgotten &&= !isStranger && !isBehind;
    return true;
  }

  /** Section 9.4: each target has the parent of the next transit option. */
  #receiveDao(): boolean {
    const { services, forwarder, dodag, addresses } = this.#node;
    const { rx } = services;
    const { payloadAt: at, length: end } = forwarder.layout;
    const flags = read8(rx, at + Dao.flags);
    const options = at + Dao.options + (flags & DaoFlag.hasDodagId ? 16 : 0);
    if (!areRplOptionsValid(rx, options, end)) return false;
    // Section 9.10: one for a group is news for neighbours, and names no parent.
    if (forwarder.destination.isMulticast || !addresses.isInMesh(forwarder.source)) return true;
    if (read8(rx, at + Dao.instance) !== dodag.instance) return true;
    if (flags & DaoFlag.hasDodagId && !dodag.isIdAt(rx, at + Dao.dodagId)) return true;
    if (!hasTargetsWithParents(rx, options, end)) return false;
    let isAccepted = true;
    for (let option = options; option < end; option += optionLength(rx, option)) {
      if (read8(rx, option) !== RplOptionType.target) continue;
      const transit = findRplOption(rx, option, end, RplOptionType.transit, Transit.length);
      if (!this.#takeTarget(rx, option, transit)) isAccepted = false;
    }
    if (flags & DaoFlag.wantsAck) this.#acknowledge(read8(rx, at + Dao.sequence), isAccepted);
    return true;
  }

  /** Only single addresses of the mesh are taken. */
  #takeTarget(rx: Uint8Array, target: number, transit: number): boolean {
    const { addresses, dodag, services } = this.#node;
    const parent = this.#refused.parent.takeFrom(this.#address.read(rx, transit + Transit.parent));
    const address = this.#address.read(rx, target + Target.address);
    const isSingle = optionLength(rx, target) >= Target.length && read8(rx, target + Target.bits) === 128;
    if (!isSingle || !addresses.isInMesh(address) || addresses.includes(address)) return false;
    const route = this.#routes.claim(this.#target.takeFrom(address));
    if (route === undefined) return false;
    const sequence = read8(rx, transit + Transit.pathSequence);
    const lifetime = read8(rx, transit + Transit.lifetime);
    const isRecent = route.routeMinutes >= 0 && services.timers.isWithin(route.updatedMs, OVERTAKEN_MS);
    if (isRecent && isNewer(route.pathSequence, sequence)) return true;
    if (lifetime === 0) {
      if (route.parent.equals(parent)) route.routeMinutes = -1;
      return true;
    }
    route.parent.copy(parent);
    route.pathSequence = sequence;
    route.updatedMs = services.timers.nowMs();
    route.routeMinutes =
      lifetime === ENDLESS_LIFETIME ? ENDLESS_MINUTES : ((dodag.secondsOf(lifetime) + 59) / 60) | 0;
    return true;
  }

  #acknowledge(sequence: number, isAccepted: boolean): void {
    const { messenger, forwarder, dodag } = this.#node;
    const tx = messenger.begin(RPL_TYPE, RplCode.daoAck);
    write8(tx, MESSAGE + DaoAck.instance, dodag.instance);
    write8(tx, MESSAGE + DaoAck.sequence, sequence);
    write8(tx, MESSAGE + DaoAck.status, isAccepted ? 0 : DAO_REJECTED);
    this.#refused.target.takeFrom(forwarder.source);
    this.#isRefusing = !isAccepted;
    messenger.routed(forwarder.source, MESSAGE + DaoAck.length);
    this.#isRefusing = false;
  }
}
