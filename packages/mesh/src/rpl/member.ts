import { NetStatus } from "@solder-os/netsocket-port";
import { IpAddress, read8, read16, type Timer, write16 } from "@solder-os/netstack/link";
import { MESSAGE } from "../messenger.js";
import { NdHost } from "../nd/host.js";
import type { Node } from "../node.js";
import type { MeshRoute, Role } from "../role.js";
import type { Layout } from "../wire/extensions.js";
import { LinkAddress } from "../wire/link-address.js";
import { Duplicate, NdType } from "../wire/nd.js";
import { areRplOptionsValid, Dio, INFINITE_RANK, isNewer, nextSequence, RplCode } from "../wire/rpl.js";
import { Destination } from "./destination.js";
import { findConfiguration, isJoinable, readSenderAddress } from "./dio.js";
import type { Dodag } from "./dodag.js";
import { type Candidate, Parents } from "./parents.js";
import { checkUpward, markUpward } from "./upward.js";

const FIRST_SEARCH_MS = 1000;
const LONGEST_SEARCH_MS = 32_000;
/** After the first router is heard, others get from half of this to all of it to be heard too. */
const CHOOSING_MS = 1000;
/** A poison gets this long to reach the nodes below, before any of them could be chosen. */
const HOLD_DOWN_MS = 1500;
/** Without a parent for so long, a node forgets the graph, and with it the limit on its rank. */
const FORGET_MS = 60_000;
/** Each change of parent costs messages to the root and back, so one that is only for the better waits this long. */
const SETTLING_MS = 120_000;
const FAILED_PROBE_MS = 1000;
/** A parent that has had no frame for so long is probed. */
const PROBE_MS = 20_000;
const ALTERNATIVE_PROBE_MS = 240_000;
const DAO_DELAY_MS = 250;
/** When every node must send a DAO, each waits for up to so many of its round trips. */
const DAO_SPREAD = 8;

/** A leaf or a router: it finds a parent, keeps it or replaces it, and sends everything that way (RFC 6550, section 8.2). */
export class Member implements Role {
  readonly #node: Node;
  readonly #dodag: Dodag;
  readonly #parents: Parents;
  readonly #destination: Destination;
  readonly #nd: NdHost;
  /** Searches while there is no parent, and probes while there is one. */
  readonly #timer: Timer;
  readonly #choosingTimer: Timer;
  readonly #sender = new LinkAddress();
  readonly #scratch = new IpAddress();
  #searchMs = 0;
  #detachedMs = 0;
  #adoptedMs = 0;
  /** Whether the root has confirmed a route to us, since we last were without a parent. */
  #isReachable = false;

  constructor(node: Node) {
    const { timers } = node.services;
    this.#node = node;
    this.#dodag = node.dodag;
    this.#parents = new Parents(node.dodag, node.settings.parents);
    this.#destination = new Destination(node, this.#parents, (isAccepted) =>
      this.#followDestination(isAccepted),
    );
    this.#nd = new NdHost(node, () => this.#followRegistration());
    this.#timer = timers.create(() => this.#searchOrProbe());
    this.#choosingTimer = timers.create(() => this.#choose());
  }

  get isGlobal(): boolean {
    return this.#nd.mode === "advertised" ? this.#nd.isRegistered : this.#isReachable;
  }

  get parent(): LinkAddress | undefined {
    return this.#nd.mode === "advertised" ? this.#nd.router : this.#parents.preferred?.address;
  }

  start(): void {
    this.#nd.search();
    this.#search();
  }

  stop(): void {
    this.#timer.cancel();
    this.#choosingTimer.cancel();
    this.#destination.stop();
    this.#nd.reset();
    this.#parents.preferred = undefined;
    this.#parents.forgetRanks();
    this.#isReachable = false;
  }

  age(): void {
    this.#node.advertisement.age();
  }

  noteArrival(): void {}

  listRoutes(): MeshRoute[] {
    return [];
  }

  repair(): void {
    if (this.#parents.preferred !== undefined) this.#detach();
  }

  route(packet: Uint8Array, layout: Layout, spare: number): number {
    const { parent } = this;
    if (parent === undefined) return NetStatus.noConnection;
    if (this.#parents.preferred !== undefined) markUpward(packet, layout, this.#dodag);
    return this.#node.forwarder.toNeighbour(packet, layout.length, parent, spare);
  }

  mayForward(): boolean {
    const { services, forwarder, receiver, addresses, settings } = this.#node;
    const { preferred } = this.#parents;
    if (settings.isLeaf) {
      // Section 8.5: it was a router before a restart. Its radio still acknowledges, so only a DIO tells the child.
      if (this.#dodag.isJoined) this.#dodag.advertise(receiver.header.source);
      return false;
    }
    const sender = this.#parents.find(receiver.header.source);
    if (sender !== undefined) sender.dependedMs = services.timers.nowMs();
    // Siblings that lose their parent together may take each other. A packet then comes back to its sender, or from its parent.
    const hasComeBack = addresses.includes(forwarder.source);
    if (preferred !== undefined && (hasComeBack || sender === preferred)) {
      preferred.rank = INFINITE_RANK;
      this.#choose();
      if (hasComeBack) return false;
    }
    // The sender has missed the poison.
    if (!this.#dodag.isOffering) this.#dodag.trickle.hearInconsistent();
    return this.#parents.preferred !== undefined && checkUpward(services.rx, forwarder.layout, this.#dodag);
  }

  receiveRpl(code: number): boolean {
    if (code === RplCode.daoAck) return this.#destination.receiveAck();
    return code !== RplCode.dio || this.#receiveDio();
  }

  receiveNd(type: number): boolean {
    if (type === NdType.routerAdvertisement) return this.#nd.receiveRouterAdvertisement();
    return type !== NdType.neighbourAdvertisement || this.#nd.receiveNeighbourAdvertisement();
  }

  /** RFC 6775, section 8.2.3. */
  claim(address: IpAddress, eui64: LinkAddress, minutes: number): number {
    const { messenger, advertisement } = this.#node;
    const tx = messenger.begin(NdType.duplicateRequest, 0);
    write16(tx, MESSAGE + Duplicate.minutes, minutes);
    eui64.writeEui64(tx, MESSAGE + Duplicate.eui64);
    address.write(tx, MESSAGE + Duplicate.address);
    messenger.routed(advertisement.borderRouter, MESSAGE + Duplicate.length);
    return -1;
  }

  noteDelivery(to: LinkAddress, transmissions: number, isDelivered: boolean): void {
    if (!isDelivered && to.equals(this.#nd.router)) this.#nd.doubt();
    const candidate = this.#parents.find(to);
    if (candidate === undefined) return;
    candidate.measure(transmissions, isDelivered, this.#node.services.timers.nowMs());
    if (candidate !== this.#parents.preferred) return;
    if (!isDelivered)
      this.#timer.startBy(FAILED_PROBE_MS - this.#node.services.randomBelow(FAILED_PROBE_MS >> 1));
    this.#choose();
  }

  detour(failed: LinkAddress): LinkAddress | undefined {
    const candidate = this.#parents.find(failed);
    const isUpward = candidate !== undefined && this.#parents.preferred !== undefined;
    return isUpward
      ? this.#parents.detourAround(candidate, this.#node.services.timers.nowMs())?.address
      : undefined;
  }

  #receiveDio(): boolean {
    const { services, forwarder } = this.#node;
    const { rx } = services;
    const { payloadAt: at, length: end } = forwarder.layout;
    const dodag = this.#dodag;
    if (!areRplOptionsValid(rx, at + Dio.options, end)) return false;
    const sender = this.#sender.takeFrom(forwarder.source);
    const version = read8(rx, at + Dio.version);
    const hasParent = this.#parents.preferred !== undefined;
    const isSameGraph = dodag.isSubjectOf(rx, at);
    let rank = read16(rx, at + Dio.rank);
    const isAhead = isSameGraph ? isNewer(version, dodag.version) : !hasParent;
    if (isAhead && rank !== INFINITE_RANK && !sender.isBroadcast) this.#enter(rx, at, end);
    if (!dodag.isSubjectOf(rx, at) || version !== dodag.version || rank < dodag.minHopRankIncrease) {
      if (isSameGraph && rank !== INFINITE_RANK) dodag.trickle.hearInconsistent();
      rank = INFINITE_RANK;
    }
    if (!sender.isBroadcast) this.#hear(sender, rank, read8(rx, at + Dio.dtsn));
    return true;
  }

  /** Joins the graph and the version of that DIO, if it has what we need. */
  #enter(rx: Uint8Array, at: number, end: number): void {
    const { addresses, advertisement, contexts } = this.#node;
    const dodag = this.#dodag;
    const configuration = findConfiguration(rx, at, end);
    // The answer to a solicitation must have that option.
    if (configuration === 0 && this.#node.forwarder.destination.isMulticast) dodag.solicit(this.#sender);
    if (!isJoinable(rx, at, end, this.#scratch)) return;
    if (!addresses.isInMesh(this.#scratch)) {
      this.stop();
      this.#search();
      dodag.leave();
      advertisement.clear();
      addresses.usePrefix(this.#scratch);
      this.#node.refresh();
    }
    if (this.#nd.mode === "searching") this.#nd.pause();
    // Contiki-NG compresses with this, and advertises no contexts.
    if (contexts.all[0] === undefined) contexts.set(0, addresses.global, 64, false, 0);
    dodag.join(rx, at, configuration);
    this.#parents.forgetRanks();
    this.#detachedMs = this.#node.services.timers.nowMs();
    if (this.#destination.isActive) this.#destination.announceWithin(DAO_SPREAD * dodag.roundTripMs);
  }

  #hear(sender: LinkAddress, rank: number, dtsn: number): void {
    const { services, forwarder, addresses } = this.#node;
    const { payloadAt, length } = forwarder.layout;
    const parents = this.#parents;
    const dodag = this.#dodag;
    const known = parents.find(sender);
    const candidate =
      known ?? (rank === INFINITE_RANK ? undefined : parents.add(sender, rank, services.timers.nowMs()));
    if (candidate === undefined) return;
    if (readSenderAddress(services.rx, payloadAt, length, this.#scratch) && addresses.isInMesh(this.#scratch))
      candidate.name.takeFrom(this.#scratch);
    // Section 9.6: the root wants to hear from everyone again.
    if (candidate === parents.preferred && isNewer(dtsn, candidate.dtsn) && this.#destination.isActive) {
      this.#destination.announceWithin(DAO_SPREAD * dodag.roundTripMs);
      dodag.dtsn = nextSequence(dodag.dtsn);
      dodag.trickle.hearInconsistent();
    }
    const isNothingNew = known?.rank === rank && rank < dodag.rank;
    if (isNothingNew && dodag.isOffering && forwarder.destination.isMulticast) dodag.trickle.hearConsistent();
    candidate.rank = rank;
    candidate.dtsn = dtsn;
    if (parents.preferred !== undefined) this.#choose();
    else if (rank !== INFINITE_RANK) {
      candidate.forgive();
      if (!this.#choosingTimer.isSet)
        this.#choosingTimer.start(CHOOSING_MS - services.randomBelow(CHOOSING_MS >> 1));
    }
  }

  #choose(): void {
    const parents = this.#parents;
    const dodag = this.#dodag;
    const { timers } = this.#node.services;
    const best = parents.choose(!timers.isWithin(this.#adoptedMs, SETTLING_MS), timers.nowMs());
    if (best === undefined) {
      if (parents.preferred !== undefined) this.#detach();
      return;
    }
    dodag.rank = parents.rankThrough(best);
    if (best !== parents.preferred) this.#adopt(best);
    const drift = Math.abs(dodag.rank - dodag.advertisedRank);
    if (dodag.isOffering && drift > 2 * dodag.minHopRankIncrease + (dodag.rank >> 2))
      dodag.trickle.hearInconsistent();
  }

  #adopt(parent: Candidate): void {
    // A host that is registered has a route already.
    this.#isReachable = this.isGlobal;
    this.#parents.preferred = parent;
    this.#adoptedMs = this.#node.services.timers.nowMs();
    this.#timer.start(PROBE_MS);
    this.#nd.follow(parent.address);
    if (this.#nd.isSettled) this.#destination.announceWithin(DAO_DELAY_MS);
  }

  /** Local repair: it tells the nodes below, and starts again as a stranger. */
  #detach(): void {
    this.#parents.preferred = undefined;
    this.#parents.forgetRanks();
    this.#isReachable = false;
    this.#destination.stop();
    this.#nd.pause();
    this.#dodag.rank = INFINITE_RANK;
    this.#dodag.poison();
    this.#detachedMs = this.#node.services.timers.nowMs();
    this.#choosingTimer.start(HOLD_DOWN_MS);
    this.#search();
    this.#node.refresh();
  }

  #followRegistration(): void {
    if (!this.#nd.isSettled) {
      this.#destination.stop();
      this.#isReachable = false;
      this.#dodag.poison();
    } else if (this.#nd.mode === "parent" && !this.#destination.isActive) this.#destination.announceWithin(0);
    this.#node.refresh();
  }

  #followDestination(isAccepted: boolean): void {
    if (!isAccepted) {
      this.#parents.preferred?.distrust();
      this.#detach();
      return;
    }
    if (!this.#node.settings.isLeaf && !this.#dodag.isOffering) this.#dodag.offer();
    this.#isReachable = true;
    this.#node.refresh();
  }

  #search(): void {
    this.#searchMs = FIRST_SEARCH_MS;
    this.#timer.start(this.#node.services.randomBelow(FIRST_SEARCH_MS));
  }

  #searchOrProbe(): void {
    const { services } = this.#node;
    const { timers } = services;
    const dodag = this.#dodag;
    const { preferred } = this.#parents;
    if (preferred === undefined) {
      if (dodag.isJoined && !timers.isWithin(this.#detachedMs, FORGET_MS)) {
        dodag.leave();
        this.#parents.forgetRanks();
        if (this.#nd.mode === "paused") this.#nd.search();
      }
      this.#searchMs = Math.min(this.#searchMs << 1, LONGEST_SEARCH_MS);
      this.#timer.start(this.#searchMs + services.randomBelow(this.#searchMs));
      dodag.solicit(undefined);
      return;
    }
    this.#timer.start((PROBE_MS >> 1) + services.randomBelow(PROBE_MS >> 1));
    const other = this.#parents.stalest(timers.nowMs());
    if (preferred.failures > 0 || !timers.isWithin(preferred.triedMs, PROBE_MS))
      dodag.solicit(preferred.address);
    else if (other !== undefined && !timers.isWithin(other.triedMs, ALTERNATIVE_PROBE_MS))
      dodag.solicit(other.address);
  }
}
