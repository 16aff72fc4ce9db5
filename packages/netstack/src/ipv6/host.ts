import type { EthernetLink } from "../iface/ethernet.js";
import type { EthernetIpv6Host } from "../ip/version.js";
import type { Timer } from "../timers.js";
import { ANY_ADDRESS, IpAddress } from "../wire/address.js";
import { read8, read16 } from "../wire/bytes.js";
import { MTU } from "../wire/ethernet.js";
import {
  commonPrefixLength,
  Icmpv6Type,
  isLinkLocal,
  isLinkScoped,
  LINK_GROUP_WORD,
  LINK_LOCAL_WORD,
  LinkGroup,
  setSolicitedNode,
} from "../wire/ipv6.js";
import { Leases } from "./leases.js";
import { Listener } from "./mld.js";
import { receiveAdvertisement, receiveNeighbourMessage, solicitNeighbour, solicitRouters } from "./ndp.js";
import { type AddressOwner, OwnAddress } from "./own-address.js";

/** The link-local address, and those from two prefixes. */
const ADDRESSES = 3;
const ROUTERS = 2;
const PREFIXES = 3;
const DNS_SERVERS = 2;
/** RFC 4861, section 10. */
const START_DELAY_MS = 1000;
const SOLICITATIONS = 3;
const SOLICITATION_INTERVAL_MS = 4000;

/** fc00::/7 */
const isUniqueLocal = (address: IpAddress): boolean => address.word0 >>> 25 === 0x7e;

/** IPv6 on one Ethernet link: its addresses (RFC 4862), and what routers have said (RFC 4861, section 6.3). */
export class Host implements EthernetIpv6Host, AddressOwner {
  readonly link: EthernetLink;
  readonly listener: Listener;
  readonly routers: Leases;
  readonly prefixes: Leases;
  readonly servers: Leases;
  /** For the length of one call. */
  readonly scratch = new IpAddress();
  mtu = MTU;
  readonly #own: OwnAddress[] = [];
  readonly #linkLocal = new IpAddress();
  readonly #solicitTimer: Timer;
  #solicitations = 0;

  constructor(link: EthernetLink) {
    const { timers } = link.network;
    const { mac } = link;
    const refresh = (): void => link.refresh();
    this.link = link;
    this.listener = new Listener(this);
    this.routers = new Leases(timers, ROUTERS, refresh);
    this.prefixes = new Leases(timers, PREFIXES, refresh);
    this.servers = new Leases(timers, DNS_SERVERS, refresh);
    this.#solicitTimer = timers.create(() => this.#solicitRouters());
    for (let index = 0; index < ADDRESSES; index++) this.#own.push(new OwnAddress(timers, this));
    // RFC 2464, section 4. All the addresses end alike, so they share one solicited-node group.
    const high = ((read16(mac, 0) ^ 0x0200) << 16) | (read8(mac, 2) << 8) | 0xff;
    this.#linkLocal.set(LINK_LOCAL_WORD, 0, high, (0xfe << 24) | (read8(mac, 3) << 16) | read16(mac, 4));
    link.groups.join(this.scratch.set(LINK_GROUP_WORD, 0, 0, LinkGroup.allNodes));
    link.groups.join(setSolicitedNode(this.scratch, this.#linkLocal));
  }

  get isLocal(): boolean {
    return this.#own[0].state === "assigned";
  }

  get isGlobal(): boolean {
    return this.isLocal && !this.router.isUnspecified && !isLinkLocal(this.sourceFor(ANY_ADDRESS));
  }

  /** RFC 4861, section 6.3.6: one that is known to answer is preferred. With none, it is unspecified. */
  get router(): IpAddress {
    let chosen = ANY_ADDRESS;
    for (const { address, timer } of this.routers.all) {
      if (timer.isSet && this.link.neighbours.knows(address)) return address;
      if (timer.isSet && (chosen === ANY_ADDRESS || this.link.neighbours.hasFailed(chosen))) chosen = address;
    }
    return chosen;
  }

  get addresses(): string[] {
    return this.#own.filter(({ state }) => state === "assigned").map(({ address }) => this.#format(address));
  }

  get dnsServers(): string[] {
    return this.servers.all.filter(({ timer }) => timer.isSet).map(({ address }) => this.#format(address));
  }

  start(): void {
    this.mtu = MTU;
    this.#solicitations = 0;
    this.link.groups.announceAll();
    this.#own[0].claim(this.#linkLocal, this.link.network.secret.below(START_DELAY_MS));
  }

  stop(): void {
    for (const own of this.#own) own.drop("free");
    this.#solicitTimer.cancel();
    this.listener.stop();
    this.routers.clear();
    this.prefixes.clear();
    this.servers.clear();
  }

  owns(address: IpAddress): boolean {
    return this.find(address)?.state === "assigned";
  }

  find(address: IpAddress): OwnAddress | undefined {
    for (const own of this.#own) if (own.state !== "free" && own.address.equals(address)) return own;
    return undefined;
  }

  isOnLink(address: IpAddress): boolean {
    for (const { address: prefix, bits, timer } of this.prefixes.all) {
      if (timer.isSet && commonPrefixLength(prefix, address) >= bits) return true;
    }
    return isLinkLocal(address) || this.owns(address);
  }

  /** RFC 6724, section 5, whose rules 1, 2, 3, 6 and 8 can tell our addresses apart. With none, it is unspecified. */
  sourceFor(destination: IpAddress): IpAddress {
    let best = ANY_ADDRESS;
    let bestScore = -1;
    for (const { address, state, isDeprecated } of this.#own) {
      if (state !== "assigned") continue;
      if (address.equals(destination)) return address;
      const score =
        (isLinkLocal(address) === isLinkScoped(destination) ? 0x400 : 0) |
        (isDeprecated ? 0 : 0x200) |
        (isUniqueLocal(address) === isUniqueLocal(destination) ? 0x100 : 0) |
        Math.min(commonPrefixLength(address, destination), 64);
      if (score <= bestScore) continue;
      best = address;
      bestScore = score;
    }
    return best;
  }

  /** RFC 4862, section 5.5.3, for a prefix of 64 bits. */
  configure(prefix: IpAddress, validSeconds: number, preferredSeconds: number): void {
    const address = this.scratch.set(
      prefix.word0,
      prefix.word1,
      this.#linkLocal.word2,
      this.#linkLocal.word3,
    );
    let own = this.find(address);
    if (own === undefined && validSeconds !== 0) {
      own = this.#makeRoom(preferredSeconds !== 0);
      own?.claim(address, 0);
    }
    own?.renew(validSeconds, preferredSeconds);
  }

  obey(type: number): boolean {
    if (type === Icmpv6Type.listenerQuery) return this.listener.receiveQuery();
    if (type === Icmpv6Type.routerAdvertisement) return receiveAdvertisement(this);
    if (type === Icmpv6Type.neighbourSolicitation || type === Icmpv6Type.neighbourAdvertisement)
      return receiveNeighbourMessage(this, type);
    return true;
  }

  reportGroup(group: IpAddress, isMember: boolean, isAnswer: boolean): void {
    this.listener.report(group, isMember, isAnswer);
  }

  solicit(neighbour: IpAddress): void {
    if (this.isLocal) solicitNeighbour(this, this.sourceFor(neighbour), neighbour);
  }

  probe(address: IpAddress): void {
    solicitNeighbour(this, ANY_ADDRESS, address);
  }

  followAddresses(): void {
    if (this.isLocal && this.#solicitations === 0 && this.link.hasCarrier) {
      this.link.groups.announceAll();
      this.#solicitRouters();
    }
    this.link.network.transports.followAddresses();
    this.link.refresh();
  }

  /** A preferred address may take a deprecated one's place, or a renumbered network would be out of reach for hours. */
  #makeRoom(isPreferred: boolean): OwnAddress | undefined {
    let deprecated: OwnAddress | undefined;
    for (let index = 1; index < ADDRESSES; index++) {
      const own = this.#own[index];
      if (own.state === "free") return own;
      if (isPreferred && own.isDeprecated) deprecated = own;
    }
    deprecated?.drop("free");
    return deprecated;
  }

  #solicitRouters(): void {
    if (this.#solicitations > 0 && !this.router.isUnspecified) return;
    solicitRouters(this, this.#linkLocal);
    this.#solicitations = (this.#solicitations + 1) | 0;
    if (this.#solicitations < SOLICITATIONS) this.#solicitTimer.start(SOLICITATION_INTERVAL_MS);
  }

  #format(address: IpAddress): string {
    return this.link.network.versionOf(address).format(address, this.link);
  }
}
