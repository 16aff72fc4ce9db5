import { copyBytes, IpAddress, read8, read16, write8, write16 } from "@solder-os/netstack/link";
import { MESSAGE } from "../messenger.js";
import type { Node } from "../node.js";
import { LinkAddress } from "../wire/link-address.js";
import { PrefixFlag, PrefixOption, writePrefixOption } from "../wire/nd.js";
import {
  ALL_RPL_NODES,
  areRplOptionsValid,
  Configuration,
  Dio,
  Dis,
  FIRST_SEQUENCE,
  findRplOption,
  INFINITE_RANK,
  RPL_TYPE,
  RplCode,
  RplOptionType,
  Solicited,
  SolicitedFlag,
  USES_LATER_OPTION,
} from "../wire/rpl.js";
import { Trickle } from "./trickle.js";

const LEAST_ROUND_TRIP_MS = 500;
const HOP_ROUND_TRIP_MS = 150;

/** Trickle's intervals are powers of 2 ms. Whatever the root says, they stay from 64 ms to 4.7 hours. */
const clampInterval = (exponent: number): number => 1 << Math.max(Math.min(exponent, 24), 6);

/** The graph that a node is in, and the node's advertisements of it (RFC 6550, section 8). */
export class Dodag {
  isJoined = false;
  instance = 0;
  version = 0;
  /** The root's address. */
  readonly id = new IpAddress();
  mode = 0;
  /** The root's option, which is repeated as it came. */
  readonly configuration = new Uint8Array(Configuration.length);
  dtsn = FIRST_SEQUENCE;
  rank = INFINITE_RANK;
  /** Whether others may take this node as their parent. Otherwise it advertises an infinite rank. */
  isOffering = false;
  advertisedRank = INFINITE_RANK;
  /** The lowest that it has advertised since it last poisoned its routes. Every node below it has a higher one. */
  feasibleRank = INFINITE_RANK;
  /** The lowest in this version. */
  lowestRank = INFINITE_RANK;
  readonly trickle: Trickle;
  readonly #node: Node;
  readonly #scratch = new IpAddress();
  readonly #asker = new LinkAddress();

  constructor(node: Node) {
    this.#node = node;
    this.trickle = new Trickle(node.services, () => this.advertise(undefined));
  }

  get minHopRankIncrease(): number {
    return read16(this.configuration, Configuration.minHopRankIncrease);
  }

  get maxRankIncrease(): number {
    return read16(this.configuration, Configuration.maxRankIncrease);
  }

  get usesLaterOption(): boolean {
    return (read8(this.configuration, Configuration.flags) & USES_LATER_OPTION) !== 0;
  }

  /** Of a route, in the configuration's unit. */
  get lifetime(): number {
    return read8(this.configuration, Configuration.lifetime);
  }

  /** How long to wait for an answer from the root, in a mesh that is busy. */
  get roundTripMs(): number {
    const hops = this.rank === INFINITE_RANK ? 0 : (this.rank / this.minHopRankIncrease) | 0;
    return LEAST_ROUND_TRIP_MS + Math.min(hops, 64) * HOP_ROUND_TRIP_MS;
  }

  secondsOf(lifetime: number): number {
    return (lifetime * read16(this.configuration, Configuration.lifetimeUnit)) | 0;
  }

  isIdAt(packet: Uint8Array, at: number): boolean {
    return this.#scratch.read(packet, at).equals(this.id);
  }

  /** Whether the DIO at that place is of this graph, in whatever version. */
  isSubjectOf(packet: Uint8Array, at: number): boolean {
    return (
      this.isJoined &&
      read8(packet, at + Dio.instance) === this.instance &&
      this.isIdAt(packet, at + Dio.dodagId)
    );
  }

  /** Takes all from the DIO at that place, and its configuration option. */
  join(packet: Uint8Array, at: number, configuration: number): void {
    this.instance = read8(packet, at + Dio.instance);
    this.id.read(packet, at + Dio.dodagId);
    this.mode = read8(packet, at + Dio.mode);
    copyBytes(this.configuration, 0, packet, configuration, Configuration.length);
    write8(this.configuration, 1, Configuration.length - 2);
    this.enterVersion(read8(packet, at + Dio.version));
  }

  enterVersion(version: number): void {
    this.isJoined = true;
    this.version = version;
    this.feasibleRank = INFINITE_RANK;
    this.lowestRank = INFINITE_RANK;
    this.trickle.hearInconsistent();
  }

  offer(): void {
    const shortest = read8(this.configuration, Configuration.shortestInterval);
    const longest = shortest + read8(this.configuration, Configuration.doublings);
    this.isOffering = true;
    this.trickle.start(
      clampInterval(shortest),
      clampInterval(longest),
      read8(this.configuration, Configuration.redundancy),
    );
  }

  /** Section 8.2.2.5. Trickle repeats it. */
  poison(): void {
    if (!this.isOffering) return;
    this.isOffering = false;
    this.feasibleRank = INFINITE_RANK;
    this.advertise(undefined);
    this.trickle.hearInconsistent();
  }

  leave(): void {
    this.isJoined = false;
    this.isOffering = false;
    this.rank = INFINITE_RANK;
    this.trickle.stop();
  }

  /** Sends a DIO to one neighbour, or to all. */
  advertise(to: LinkAddress | undefined, dtsn: number = this.dtsn): void {
    const { messenger, addresses } = this.#node;
    const rank = this.isOffering ? this.rank : INFINITE_RANK;
    const tx = messenger.begin(RPL_TYPE, RplCode.dio);
    write8(tx, MESSAGE + Dio.instance, this.instance);
    write8(tx, MESSAGE + Dio.version, this.version);
    write16(tx, MESSAGE + Dio.rank, rank);
    write8(tx, MESSAGE + Dio.mode, this.mode);
    write8(tx, MESSAGE + Dio.dtsn, dtsn);
    this.id.write(tx, MESSAGE + Dio.dodagId);
    copyBytes(tx, MESSAGE + Dio.options, this.configuration, 0, Configuration.length);
    const prefixAt = MESSAGE + Dio.options + Configuration.length;
    const end = writePrefixOption(tx, prefixAt, addresses.global);
    write16(tx, prefixAt, (RplOptionType.prefix << 8) | (PrefixOption.length - 2));
    // Section 9.4: a child needs our whole address for its DAO.
    write8(tx, prefixAt + PrefixOption.flags, PrefixFlag.autonomous | PrefixFlag.isRouterAddress);
    addresses.global.write(tx, prefixAt + PrefixOption.prefix);
    this.feasibleRank = Math.min(this.feasibleRank, rank);
    this.lowestRank = Math.min(this.lowestRank, rank);
    if (to !== undefined) {
      messenger.toNeighbour(to, end);
      return;
    }
    this.advertisedRank = rank;
    messenger.toGroup(ALL_RPL_NODES, end);
  }

  /** Sends a DIS to one neighbour, or to all. */
  solicit(to: LinkAddress | undefined): void {
    const { messenger } = this.#node;
    messenger.begin(RPL_TYPE, RplCode.dis);
    if (to === undefined) messenger.toGroup(ALL_RPL_NODES, MESSAGE + Dis.options);
    else messenger.toNeighbour(to, MESSAGE + Dis.options);
  }

  /** Section 8.3. Gives false if the incoming DIS is malformed. */
  receiveSolicitation(): boolean {
    const { services, forwarder } = this.#node;
    const { rx } = services;
    const { layout } = forwarder;
    const options = layout.payloadAt + Dis.options;
    if (!areRplOptionsValid(rx, options, layout.length)) return false;
    const at = findRplOption(rx, options, layout.length, RplOptionType.solicited, Solicited.length);
    if (!this.isJoined || (at !== 0 && !this.#matches(rx, at))) return true;
    if (!forwarder.destination.isMulticast) this.advertise(this.#asker.takeFrom(forwarder.source));
    else if (this.isOffering) this.trickle.hearInconsistent();
    return true;
  }

  #matches(rx: Uint8Array, at: number): boolean {
    const flags = read8(rx, at + Solicited.flags);
    if (flags & SolicitedFlag.version && read8(rx, at + Solicited.version) !== this.version) return false;
    if (flags & SolicitedFlag.instance && read8(rx, at + Solicited.instance) !== this.instance) return false;
    return (flags & SolicitedFlag.dodagId) === 0 || this.isIdAt(rx, at + Solicited.dodagId);
  }
}
