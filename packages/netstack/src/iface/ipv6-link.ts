import {
  type LinkState,
  NetStatus,
  type NetworkSettings,
  type NetworkStack,
  type StaticAddress,
} from "@solder-os/netsocket-port";
import type { Network } from "../ip/network.js";
import type { Ipv6Host } from "../ip/version.js";
import type { Timers } from "../timers.js";
import { ANY_ADDRESS, IpAddress } from "../wire/address.js";
import { copyBytes } from "../wire/bytes.js";
import { Ipv6, LINK_GROUP_WORD, LinkGroup } from "../wire/ipv6.js";
import { Link } from "./link.js";

/** What the stack gives a link layer. */
export interface LinkServices {
  readonly timers: Timers;
  /** The stack's two packets, of 1,500 bytes each. A driver may use both as its own, in a timer or a poll. */
  readonly rx: Uint8Array;
  readonly tx: Uint8Array;
  /** From 0 up to, but not including, the limit. */
  randomBelow(limit: number): number;
  /** Adds one to a `Count`. */
  count(count: number): void;
  /** Counts a frame as `Count.sent` or `Count.received`, and adds it to any capture. */
  recordFrame(count: number, frame: Uint8Array, length: number): void;
  /** Gives the packet in `rx` to the sockets. */
  deliver(length: number): void;
  /** Tells that the driver's state, addresses or DNS servers have changed. */
  refresh(): void;
  /** Polls every link, as a port's handler must have done. Only the event loop may call it. */
  pollStack(): void;
  /** Shows the hook each IPv6 packet that the named interface receives, in `rx`. The hook gives true if it takes that. */
  interceptFrom(interfaceName: string, hook: ((length: number) => boolean) | undefined): void;
  /** Sends the packet as it is, by the named interface. Gives a `NetStatus`. */
  forwardTo(interfaceName: string, packet: Uint8Array, length: number): number;
}

/** A link layer that carries IPv6 packets of up to 1,280 bytes, and finds its own addresses and next hops. */
export interface Ipv6Driver {
  /** That of its frames, in a pcap file. */
  readonly linkType: number;
  readonly state: LinkState;
  readonly detail: string;
  readonly macAddress: string;
  /** Its addresses. The link-local one is first. */
  readonly assigned: readonly IpAddress[];
  readonly dnsServers: readonly IpAddress[];
  /** Gives a `NetStatus`. With `ok`, the state is at least "local". */
  start(): number;
  stop(): void;
  owns(address: IpAddress): boolean;
  /** Whether this link is a better way to the address than any default route. */
  isOnLink(address: IpAddress): boolean;
  sourceFor(destination: IpAddress): IpAddress;
  /** Sends the packet in `tx`, and gives a `NetStatus`. */
  send(length: number): number;
  /** Runs at each poll, before the frames are taken. */
  maintain(): void;
  /** Gives false if it had no frame. */
  receiveFrame(): boolean;
}

export class Ipv6Link extends Link implements Ipv6Host, LinkServices {
  readonly isPointToPoint = false;
  readonly mtu = Ipv6.leastMtu;
  /** The driver chooses the next hop. */
  readonly router = ANY_ADDRESS;
  readonly timers: Timers;
  readonly rx: Uint8Array;
  readonly tx: Uint8Array;
  readonly #driver: Ipv6Driver;
  readonly #scratch = new IpAddress();

  constructor(
    stack: NetworkStack,
    network: Network,
    name: string,
    create: (services: LinkServices) => Ipv6Driver,
  ) {
    super(stack, network, name);
    this.timers = network.timers;
    this.rx = network.rx;
    this.tx = network.tx;
    this.#driver = create(this);
    this.ipv6 = this;
    this.groups.join(this.#scratch.set(LINK_GROUP_WORD, 0, 0, LinkGroup.allNodes));
  }

  override get linkType(): number {
    return this.#driver.linkType;
  }

  get isLocal(): boolean {
    return this.hasCarrier;
  }

  get isGlobal(): boolean {
    return this.state === "global";
  }

  get addresses(): string[] {
    return this.#format(this.#driver.assigned);
  }

  get dnsServers(): string[] {
    return this.#format(this.#driver.dnsServers);
  }

  get settings(): NetworkSettings {
    const { addresses: ipv6Addresses, dnsServers } = this;
    const { macAddress } = this.#driver;
    return {
      address: ipv6Addresses.at(-1) ?? "",
      netmask: "",
      gateway: "",
      macAddress,
      dnsServers,
      ipv6Addresses,
    };
  }

  setAddress(address: StaticAddress | undefined): number {
    return address === undefined ? NetStatus.ok : NetStatus.unsupported;
  }

  connect(): Promise<number> {
    const status = this.hasCarrier ? NetStatus.ok : this.#driver.start();
    this.refresh();
    return Promise.resolve(status);
  }

  disconnect(): Promise<number> {
    this.#driver.stop();
    this.refresh();
    return Promise.resolve(NetStatus.ok);
  }

  override owns(address: IpAddress): boolean {
    return this.#driver.owns(address);
  }

  isOnLink(address: IpAddress): boolean {
    return this.#driver.isOnLink(address);
  }

  sourceFor(destination: IpAddress): IpAddress {
    return this.#driver.sourceFor(destination);
  }

  obey(): boolean {
    return true;
  }

  reportGroup(): void {}

  sendPacket(length: number): number {
    return this.#driver.send(length);
  }

  randomBelow(limit: number): number {
    return this.network.secret.below(limit);
  }

  count(count: number): void {
    this.network.counters.add(count);
  }

  recordFrame(count: number, frame: Uint8Array, length: number): void {
    this.record(count, frame, length);
  }

  deliver(length: number): void {
    this.network.receive(this, length);
  }

  refresh(): void {
    const { state, detail } = this.#driver;
    this.hasCarrier = state === "local" || state === "global";
    this.detail = detail;
    this.network.transports.followAddresses();
    this.setState(state);
  }

  pollStack(): void {
    this.network.poll();
  }

  interceptFrom(interfaceName: string, hook: ((length: number) => boolean) | undefined): void {
    const link = this.network.linkNamed(interfaceName);
    if (link !== undefined) link.intercept = hook;
  }

  forwardTo(interfaceName: string, packet: Uint8Array, length: number): number {
    const { network } = this;
    const link = network.linkNamed(interfaceName);
    const destination = this.#scratch.read(packet, Ipv6.destination);
    if (!link?.ipv6?.isLocal) return NetStatus.noConnection;
    // A link to one peer needs no next hop, nor an address of its own beyond the link.
    if (!link.isPointToPoint && network.route(destination, ANY_ADDRESS, link) === undefined)
      return NetStatus.noConnection;
    if (packet !== network.tx) copyBytes(network.tx, 0, packet, 0, length);
    return link.owns(destination) ? link.loopBack(length) : link.sendPacket(length);
  }

  protected maintain(): void {
    this.#driver.maintain();
  }

  protected receiveFrame(): boolean {
    return this.#driver.receiveFrame();
  }

  #format(addresses: readonly IpAddress[]): string[] {
    return addresses.map((address) => this.network.versionOf(address).format(address, this));
  }
}
