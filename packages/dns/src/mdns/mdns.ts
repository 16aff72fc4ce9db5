import type { MdnsPeer, MdnsTransport } from "@solder-os/dns-port";
import { RecordType } from "../constants.js";
import { badArgument, checkInteger, DnsError, quote } from "../error.js";
import { formatIp } from "../ip.js";
import { canonicalName } from "../names.js";
import type { HostAddress, LookupOptions, ResolveOptions } from "../resolver/options.js";
import { type CallQueue, standardTimers } from "../resolver/scheduler.js";
import { Advertiser } from "./advertiser.js";
import { type BrowseListener, Browser } from "./browser.js";
import { type Link, MDNS_PORT } from "./link.js";
import { decodePacket } from "./packet.js";
import { Querier } from "./querier.js";
import { type ServiceInit, serviceTypeName } from "./service.js";

export interface MdnsOptions {
  readonly transport: MdnsTransport;
  /** One label, such as "lamp" for lamp.local. Without it, this host only asks. */
  readonly hostname?: string;
  /** The most services of one type that a browse follows. Defaults to 32. */
  readonly maximumServices?: number;
  readonly timers?: CallQueue;
  /** A time that never goes back. Defaults to `performance.now`. */
  readonly nowMs?: () => number;
}

export interface Stoppable {
  close(): void;
  [Symbol.dispose](): void;
}

/** Closing it says goodbye. */
export interface Advertisement extends Stoppable {
  /** It gets a number if another host has the name that was asked for, now or later. */
  readonly name: string;
}

const LOOKUP_MS = 5000;
const LONGEST_WAIT_MS = 86_400_000;

function closed(): DnsError {
  return new DnsError("CLOSED", "mDNS is closed");
}

/** Multicast DNS (RFC 6762) and service discovery (RFC 6763) on one link. */
export class Mdns {
  readonly #link: Link;
  readonly #querier: Querier;
  readonly #advertiser: Advertiser | undefined;
  /** The browsers and the calls that wait. Each runs after any change. */
  readonly #watchers = new Set<() => void>();
  #isClosed = false;

  constructor(options: MdnsOptions) {
    const {
      transport,
      hostname,
      timers = standardTimers,
      nowMs = () => Math.floor(performance.now()),
    } = options;
    const notify = (): void => this.#notify();
    this.#link = { transport, timers, nowMs };
    this.#querier = new Querier(
      this.#link,
      checkInteger("maximumServices", options.maximumServices ?? 32, 10_000),
      notify,
    );
    this.#advertiser = hostname === undefined ? undefined : new Advertiser(this.#link, hostname, notify);
    transport.setListener({
      onMessage: (message, from) => this.#hear(message, from),
      onChange: () => {
        this.#advertiser?.restart();
        this.#querier.restart();
      },
    });
  }

  /** Such as "lamp.local.", or "lamp-2.local." if that was taken. Undefined while it probes. */
  get hostname(): string | undefined {
    const host = this.#advertiser?.host;
    return host?.isWon ? host.name : undefined;
  }

  /** Gives at least one address of a name that ends in ".local", those of IPv4 first. It waits 5 s by default. */
  async lookup(
    host: string,
    { family, timeout = LOOKUP_MS, signal }: LookupOptions = {},
  ): Promise<HostAddress[]> {
    if (!isLocalName(host))
      throw new DnsError("INVALID_NAME", `the name ${quote(host)} does not end in ".local"`);
    if (family !== undefined && family !== 4 && family !== 6) throw badArgument("family must be 4 or 6");
    const types =
      family === undefined
        ? [RecordType.A, RecordType.AAAA]
        : [family === 4 ? RecordType.A : RecordType.AAAA];
    const interests = types.map((type) => this.#querier.watch(host, type));
    try {
      await this.#until(
        () => interests.some(({ kept }) => kept.length > 0),
        `no host answered to ${quote(host)}`,
        { timeout, signal },
      );
      const nowMs = this.#link.nowMs();
      return interests.flatMap(({ kept }) =>
        kept.map(
          ({ resource: { data }, endMs }): HostAddress => ({
            address: formatIp(data),
            family: data.length === 4 ? 4 : 6,
            ttl: Math.max(Math.floor((endMs - nowMs) / 1000), 0),
          }),
        ),
      );
    } finally {
      for (const interest of interests) this.#querier.unwatch(interest);
    }
  }

  /** Resolves once it has probed for the name and announced it, which takes about a second. */
  async advertise(service: ServiceInit, options: ResolveOptions = {}): Promise<Advertisement> {
    const advertiser = this.#advertiser;
    if (advertiser === undefined) throw badArgument("to advertise a service, give mDNS a hostname");
    if (this.#isClosed) throw closed();
    const claim = advertiser.add(service);
    const close = (): void => advertiser.remove(claim);
    try {
      await this.#until(() => claim.isWon, `the service ${quote(service.name)} got no name`, options);
    } catch (error) {
      close();
      throw error;
    }
    return {
      get name() {
        return claim.label;
      },
      close,
      [Symbol.dispose]: close,
    };
  }

  /** Tells of each service of a type, such as "_http._tcp", until it is closed. */
  browse(type: string, listener: BrowseListener): Stoppable {
    if (this.#isClosed) throw closed();
    const browser = new Browser(this.#querier, serviceTypeName(type), listener);
    const close = (): void => {
      this.#watchers.delete(update);
      browser.close();
    };
    const update = (): void => (this.#isClosed ? close() : browser.update());
    this.#watchers.add(update);
    update();
    return { close, [Symbol.dispose]: close };
  }

  /** Says goodbye, and closes the transport. The calls that wait reject with CLOSED. */
  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#advertiser?.close();
    this.#notify();
    this.#querier.stop();
    this.#link.transport.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #notify(): void {
    for (const watcher of this.#watchers) watcher();
  }

  #hear(message: Uint8Array, from: MdnsPeer): void {
    const packet = decodePacket(message);
    if (packet === undefined) return;
    if (!packet.isResponse) {
      this.#advertiser?.hearQuery(packet, packet.isTruncated, from);
    } else if (from.port === MDNS_PORT) {
      const resources = [...packet.answers, ...packet.authorities, ...packet.additionals];
      this.#advertiser?.hearResponse(resources);
      this.#querier.hearResponse(resources);
    }
  }

  #until(isOver: () => boolean, failure: string, { timeout, signal }: ResolveOptions): Promise<void> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (timeout !== undefined && !(timeout >= 0))
        throw badArgument("a timeout must be 0 or more milliseconds");
      const end = (error: unknown): void => {
        timer?.cancel();
        signal?.removeEventListener("abort", abort);
        this.#watchers.delete(check);
        if (error === undefined) resolve();
        else reject(error);
      };
      const abort = (): void => end(signal?.reason);
      const check = (): void => {
        if (this.#isClosed) end(closed());
        else if (isOver()) end(undefined);
      };
      const expire = (): void => end(new DnsError("TIMED_OUT", failure));
      const timer =
        timeout === undefined || timeout > LONGEST_WAIT_MS
          ? undefined
          : this.#link.timers.callIn(timeout, expire);
      signal?.addEventListener("abort", abort);
      this.#watchers.add(check);
      check();
    });
  }
}

/** Whether mDNS is the way to look it up. */
export function isLocalName(name: string): boolean {
  if (typeof name !== "string" || !name.includes(".")) return false;
  try {
    return canonicalName(name).endsWith(".local.");
  } catch {
    return false;
  }
}
