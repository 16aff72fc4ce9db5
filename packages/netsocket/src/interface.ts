import type { Resolver } from "@solder-os/dns";
import type { Alarm, Clock } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import {
  type LinkState,
  NetStatus,
  type NetworkLink,
  type NetworkSettings,
  type NetworkStack,
  type StaticAddress,
  type TlsLayer,
} from "@solder-os/netsocket-port";
import { SocketAddress } from "./address.js";
import { checkTimeout, Deadline, type WaitOptions, Wakers } from "./deadline.js";
import { createResolver } from "./dns/resolver.js";
import { failure, NetError } from "./error.js";

export interface NetworkInterfaceOptions {
  /** In a build, it defaults to the board's. */
  readonly clock?: Clock;
  /** In place of those that the network gives. */
  readonly dnsServers?: readonly string[];
  /** In place of one on this interface's own stack. */
  readonly resolver?: Resolver;
  /** The wait before a lost link is tried again, which doubles with each failure. The default is 1,000. */
  readonly firstRetryMs?: number;
  /** The default is 60,000. */
  readonly longestRetryMs?: number;
}

const isUp = (state: LinkState): boolean => state === "local" || state === "global";

/** A way to a network. From `connect` to `disconnect`, it brings a lost link back by itself. */
export class NetworkInterface {
  readonly clock: Clock;
  /** Does the TLS of each `TlsSocket` that is opened from now on, in place of the stack. See `@solder-os/tls`. */
  tls: TlsLayer | undefined = undefined;
  /** Gives what looks a host up in place of `resolver`, if anything does. `openMdns` sets it. */
  localResolver: ((host: string) => Pick<Resolver, "lookup"> | undefined) | undefined = undefined;
  readonly #link: NetworkLink;
  readonly #options: NetworkInterfaceOptions;
  readonly #firstRetryMs: number;
  readonly #longestRetryMs: number;
  readonly #retry: Alarm;
  readonly #wakers = new Wakers();
  #listeners: ((state: LinkState) => void)[] = [];
  #resolver: Resolver | undefined;
  #state: LinkState = "disconnected";
  #mode: "off" | "starting" | "on" = "off";
  #lastError: NetError | undefined;
  #retryMs = 0;
  #isRetryDue = false;
  /** The link's calls, which run one at a time but for `disconnect`. */
  #attempt: Promise<number> | undefined;
  #leaving: Promise<number> | undefined;

  constructor(link: NetworkLink, options: NetworkInterfaceOptions = {}) {
    this.clock = options.clock ?? standardClock;
    this.#link = link;
    this.#options = options;
    this.#firstRetryMs = Math.max(checkTimeout(options.firstRetryMs ?? 1000), 1);
    this.#longestRetryMs = Math.max(checkTimeout(options.longestRetryMs ?? 60_000), 1);
    this.#retry = this.clock.createAlarm(() => void this.#try());
    link.setHandler(() => this.#update());
  }

  get name(): string {
    return this.#link.name;
  }

  get stack(): NetworkStack {
    return this.#link.stack;
  }

  /** While a lost link is being brought back, it is "connecting". */
  get state(): LinkState {
    return this.#state;
  }

  get isUp(): boolean {
    return isUp(this.#state);
  }

  get settings(): NetworkSettings {
    return this.#link.settings;
  }

  /** Why the last attempt to connect failed, until one succeeds. */
  get lastError(): NetError | undefined {
    return this.#lastError;
  }

  get resolver(): Resolver {
    if (this.#resolver === undefined) {
      this.#resolver = this.#options.resolver ?? createResolver(this, this.#options.dnsServers ?? []);
      this.#followDnsServers();
    }
    return this.#resolver;
  }

  /** Puts a server ahead of the resolver's others. It stays when the link changes. With no port, it is on 53. */
  addDnsServer(server: SocketAddress | string): void {
    const text =
      server instanceof SocketAddress ? (server.port === 0 ? server.address : server.toString()) : server;
    try {
      this.resolver.addServer(text);
    } catch (error) {
      throw new NetError("PARAMETER", (error as Error).message, { cause: error });
    }
  }

  /** Tells of each change of state, from a microtask. It returns a function that stops that. */
  onChange(listener: (state: LinkState) => void): () => void {
    const own = (state: LinkState): void => listener(state);
    this.#listeners.push(own);
    return () => {
      this.#listeners = this.#listeners.filter((other) => other !== own);
    };
  }

  /** For the next `connect`. Undefined asks for DHCP. */
  setAddress(settings: StaticAddress | undefined): void {
    const checked = settings && {
      address: new SocketAddress(settings.address).address,
      netmask: new SocketAddress(settings.netmask).address,
      gateway: new SocketAddress(settings.gateway).address,
    };
    const status = this.#link.setAddress(checked);
    if (status < 0) throw failure(`set the address of ${this.name}`, status, this.#link.detail);
  }

  /** Starts to connect, and returns. If that fails, the state goes back to "disconnected", with a `lastError`. */
  tryConnect(): void {
    if (this.isUp) throw new NetError("IS_CONNECTED", `${this.name} is connected already`);
    if (this.#mode !== "off") throw new NetError("BUSY", `${this.name} is connecting already`);
    this.#mode = "starting";
    this.#lastError = undefined;
    this.#update();
    void this.#try();
  }

  /** Resolves once it is up. If this call started the attempt, a timeout or an abort ends that too. */
  async connect(options: WaitOptions = {}): Promise<void> {
    const deadline = new Deadline(this.clock, options.timeout ?? Infinity, options.signal);
    const isOurs = this.#mode === "off";
    if (isOurs) this.tryConnect();
    try {
      while (this.awaited !== undefined) {
        if (await deadline.wait(this.#wakers)) continue;
        const cause = this.awaited ? `: ${this.awaited}` : "";
        throw new NetError("TIMEOUT", `${this.name} did not connect ${deadline.phrase}${cause}`);
      }
    } catch (error) {
      if (isOurs) void this.#stop();
      throw error;
    }
    if (!this.isUp) throw this.#lastError ?? new NetError("NO_CONNECTION", `${this.name} was disconnected`);
  }

  async disconnect(): Promise<void> {
    const status = await this.#stop();
    if (status < 0) throw failure(`disconnect ${this.name}`, status, this.#link.detail);
  }

  /** Disconnects, with no wait. */
  close(): void {
    void this.#stop();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** Why `connect` must go on waiting, which may be empty. It is undefined once the wait is over. */
  protected get awaited(): string | undefined {
    return this.#state === "connecting" ? "" : undefined;
  }

  async #stop(): Promise<number> {
    if (this.#mode !== "off") {
      this.#mode = "off";
      this.#isRetryDue = false;
      this.#retry.cancel();
      this.#leaving = this.#link.disconnect();
      this.#update();
    }
    return (await this.#leaving) ?? NetStatus.ok;
  }

  async #try(): Promise<void> {
    const leaving = this.#leaving;
    await leaving;
    await this.#attempt;
    // A later `disconnect` has made this attempt void, whatever came after it.
    if (this.#leaving !== leaving) return;
    this.#attempt = isUp(this.#link.state) ? undefined : this.#link.connect();
    const status = (await this.#attempt) ?? NetStatus.ok;
    if (this.#leaving !== leaving) return;
    this.#isRetryDue = false;
    this.#lastError = status < 0 ? failure(`connect ${this.name}`, status, this.#link.detail) : undefined;
    if (this.#mode === "starting") this.#mode = status < 0 ? "off" : "on";
    this.#update();
  }

  #update(): void {
    const linkState = this.#link.state;
    if (this.#mode === "on" && isUp(linkState)) this.#retryMs = 0;
    if (this.#mode === "on" && linkState === "disconnected" && !this.#isRetryDue) this.#scheduleRetry();
    if (isUp(linkState)) this.#followDnsServers();
    const isReady = this.#mode === "on" && isUp(linkState);
    const state = isReady ? linkState : this.#mode === "off" ? "disconnected" : "connecting";
    if (state === this.#state) return;
    this.#state = state;
    for (const listener of this.#listeners) {
      queueMicrotask(() => {
        if (this.#listeners.includes(listener)) listener(state);
      });
    }
    this.#wakers.wakeAll();
  }

  /** Up to a quarter is taken off at random, so that devices which lost one network do not come back as one. */
  #scheduleRetry(): void {
    this.#retryMs = Math.min(Math.max(this.#retryMs * 2, this.#firstRetryMs), this.#longestRetryMs);
    const waitUs = this.#retryMs * (1000 - (this.stack.randomId() % 250));
    this.#isRetryDue = true;
    this.#retry.set(this.clock.nowUs() + Math.ceil(waitUs));
  }

  #followDnsServers(): void {
    const { resolver, dnsServers } = this.#options;
    if (resolver === undefined && dnsServers === undefined)
      this.#resolver?.offerServers(this.#link.settings.dnsServers);
  }
}
