import {
  IpAddress,
  isIpv6Host,
  isLinkLocal,
  read8,
  read16,
  read32,
  write16,
  write32,
} from "@solder-os/netstack/link";
import { MESSAGE } from "../messenger.js";
import type { Node } from "../node.js";
import { CONTEXT_COUNT } from "../wire/contexts.js";
import {
  BorderOption,
  beginNdOption,
  CONTEXT_COMPRESSES,
  ContextOption,
  DnsOption,
  findNdOption,
  NdOption,
  NdType,
  ndOptionLength,
  PrefixFlag,
  PrefixOption,
  RouterAdvertisement,
  writeContextOption,
  writeLinkOption,
  writePrefixOption,
} from "../wire/nd.js";

export const MOST_DNS_SERVERS = 2;
/** Of the router, and of its DNS servers. */
const LIFETIME_MINUTES = 120;
/** Section 4.3: the default life of what a border router says. Each router passes on what is left of it. */
export const ADVERTISED_MINUTES = 10_000;

/** Its low half comes first. */
function readVersion(packet: Uint8Array, option: number): number {
  return (
    read16(packet, option + BorderOption.version) | (read16(packet, option + BorderOption.version + 2) << 16)
  );
}

/** Whether nodes can make their addresses from the prefix of that option, which it reads into `prefix`. */
export function readPrefix(packet: Uint8Array, at: number, prefix: IpAddress): boolean {
  prefix.read(packet, at + PrefixOption.prefix);
  const isAutonomous = (read8(packet, at + PrefixOption.flags) & PrefixFlag.autonomous) !== 0;
  const isAlive = read32(packet, at + PrefixOption.valid) !== 0;
  return (
    isAutonomous &&
    isAlive &&
    read8(packet, at + PrefixOption.bits) === 64 &&
    isIpv6Host(prefix) &&
    !isLinkLocal(prefix)
  );
}

/** What the border router tells all nodes, and each router repeats to its own (RFC 6775, section 8.1). */
export class Advertisement {
  /** It is unspecified until one has been heard. */
  readonly borderRouter = new IpAddress();
  version = 0;
  /** How long it still holds. */
  minutes = 0;
  dnsServers: IpAddress[] = [];
  readonly #node: Node;
  readonly #scratch = new IpAddress();

  constructor(node: Node) {
    this.#node = node;
  }

  clear(): void {
    this.#forget();
    this.#node.contexts.clear();
  }

  /** A minute has passed, at a node other than the border router. */
  age(): void {
    this.#node.contexts.age();
    if (this.borderRouter.isUnspecified) return;
    this.minutes = (this.minutes - 1) | 0;
    if (this.minutes === 0) this.#forget();
  }

  /** Section 8.1.3: whether the incoming advertisement, whose options are valid, must not replace what we have. */
  isOutdated(start: number, end: number): boolean {
    const { rx } = this.#node.services;
    const at = findNdOption(rx, start, end, NdOption.border, BorderOption.length);
    if (at === 0) return !this.borderRouter.isUnspecified;
    const isSameOrigin = this.#scratch.read(rx, at + BorderOption.address).equals(this.borderRouter);
    return isSameOrigin && readVersion(rx, at) >>> 0 < this.version >>> 0;
  }

  /** Takes the options of the incoming advertisement in place of the last one's. Gives the shortest of their lives, in seconds. */
  read(start: number, end: number): number {
    const { rx } = this.#node.services;
    let shortest = LIFETIME_MINUTES;
    this.#forget();
    for (let at = start; at < end; at += ndOptionLength(rx, at)) {
      const type = read8(rx, at);
      if (type === NdOption.context) shortest = Math.min(shortest, this.#readContext(rx, at) || shortest);
      if (type === NdOption.dnsServers) this.#readDnsServers(rx, at);
      if (type === NdOption.border && ndOptionLength(rx, at) === BorderOption.length) {
        this.version = readVersion(rx, at);
        this.minutes = read16(rx, at + BorderOption.minutes) || ADVERTISED_MINUTES;
        shortest = Math.min(shortest, this.minutes);
        this.borderRouter.read(rx, at + BorderOption.address);
      }
    }
    return shortest * 60;
  }

  /** Begins the message, and gives where it ends. */
  write(): number {
    const { messenger, addresses, contexts } = this.#node;
    const tx = messenger.begin(NdType.routerAdvertisement, 0);
    write16(tx, MESSAGE + RouterAdvertisement.routerLifetime, LIFETIME_MINUTES * 60);
    let at = writeLinkOption(tx, MESSAGE + RouterAdvertisement.options, addresses.link);
    at = writePrefixOption(tx, at, addresses.global);
    for (let id = 0; id < CONTEXT_COUNT; id++) {
      const context = contexts.all[id];
      if (context !== undefined && context.minutes > 0) at = writeContextOption(tx, at, id, context);
    }
    for (const server of this.dnsServers) {
      const option = at;
      at = beginNdOption(tx, option, NdOption.dnsServers, DnsOption.servers + 16);
      write32(tx, option + DnsOption.lifetime, LIFETIME_MINUTES * 60);
      server.write(tx, option + DnsOption.servers);
    }
    const end = beginNdOption(tx, at, NdOption.border, BorderOption.length);
    write32(tx, at + BorderOption.version, (this.version << 16) | (this.version >>> 16));
    write16(tx, at + BorderOption.minutes, this.minutes);
    this.borderRouter.write(tx, at + BorderOption.address);
    return end;
  }

  #forget(): void {
    this.borderRouter.set(0, 0, 0, 0);
    this.dnsServers = [];
    for (const context of this.#node.contexts.all) context?.retire();
  }

  /** Gives its life in minutes, which is 0 if it is withdrawn or malformed. */
  #readContext(rx: Uint8Array, at: number): number {
    const { contexts } = this.#node;
    const bits = read8(rx, at + ContextOption.bits);
    const flags = read8(rx, at + ContextOption.flags);
    const minutes = read16(rx, at + ContextOption.minutes);
    if (bits > 128 || ndOptionLength(rx, at) < (bits > 64 ? 24 : 16)) return 0;
    const prefix = this.#scratch.read(rx, at + ContextOption.prefix);
    if (minutes === 0) contexts.all[flags & 15] = undefined;
    else contexts.set(flags & 15, prefix, bits, (flags & CONTEXT_COMPRESSES) !== 0, minutes);
    return minutes;
  }

  #readDnsServers(rx: Uint8Array, option: number): void {
    if (read32(rx, option + DnsOption.lifetime) === 0) return;
    for (let at = option + DnsOption.servers; at + 16 <= option + ndOptionLength(rx, option); at += 16) {
      const isUsable = isIpv6Host(this.#scratch.read(rx, at)) && this.dnsServers.length < MOST_DNS_SERVERS;
      if (isUsable) this.dnsServers.push(new IpAddress().copy(this.#scratch));
    }
  }
}
