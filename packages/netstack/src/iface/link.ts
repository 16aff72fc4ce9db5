import {
  type LinkState,
  NetStatus,
  type NetworkLink,
  type NetworkSettings,
  type NetworkStack,
  type StaticAddress,
} from "@solder-os/netsocket-port";
import { Count } from "../counters.js";
import type { Network } from "../ip/network.js";
import type { Ipv6Host } from "../ip/version.js";
import { LinkType, type PcapWriter } from "../pcap.js";
import { PacketQueue } from "../storage/pool.js";
import { IPV4_BROADCAST, type IpAddress } from "../wire/address.js";
import { Groups } from "./groups.js";

/** After so many frames, the rest of the program gets a turn. */
const FRAMES_A_TURN = 8;

/** One interface of the stack. Users see it only as a `NetworkLink`. */
export abstract class Link implements NetworkLink {
  readonly name: string;
  readonly stack: NetworkStack;
  readonly network: Network;
  readonly groups: Groups;
  state: LinkState = "disconnected";
  detail = "";
  hasCarrier = false;
  /** Of IPv4. Each is 0 while there is none. */
  address = 0;
  netmask = 0;
  gateway = 0;
  ipv6: Ipv6Host | undefined = undefined;
  capture: PcapWriter | undefined = undefined;
  /** A router's look at each IPv6 packet that comes. It gives true if it has taken the packet. */
  intercept: ((length: number) => boolean) | undefined = undefined;
  readonly #looped: PacketQueue;
  #handler: (() => void) | undefined = undefined;
  #hasChanged = false;
  #isLooping = false;

  abstract readonly isPointToPoint: boolean;
  abstract readonly mtu: number;
  abstract readonly settings: NetworkSettings;
  abstract setAddress(address: StaticAddress | undefined): number;
  abstract connect(): Promise<number>;
  abstract disconnect(): Promise<number>;
  /** Sends the packet in `tx` to the next hop, and gives a `NetStatus`. */
  abstract sendPacket(length: number): number;
  /** Follows the carrier, and sends what had to wait. */
  protected abstract maintain(): void;
  /** Gives false if the driver had no frame. */
  protected abstract receiveFrame(): boolean;

  constructor(stack: NetworkStack, network: Network, name: string) {
    this.stack = stack;
    this.network = network;
    this.name = name;
    this.#looped = new PacketQueue(network.pool);
    this.groups = new Groups(network, this);
  }

  get hasDefaultRoute(): boolean {
    return this.isPointToPoint || this.gateway !== 0;
  }

  /** That of its frames, in a pcap file. */
  get linkType(): number {
    return this.isPointToPoint ? LinkType.ip : LinkType.ethernet;
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  owns(address: IpAddress): boolean {
    if (address.isIpv4) return this.address !== 0 && address.word3 === this.address;
    return this.ipv6?.owns(address) ?? false;
  }

  /** Whether a packet from outside claims to be ours. The answer would go to ourselves, and might never end. */
  isForged(source: IpAddress): boolean {
    return !this.#isLooping && this.owns(source);
  }

  isOnSubnet(address: number): boolean {
    return ((address ^ this.address) & this.netmask) === 0;
  }

  /** A subnet of one or two addresses has no broadcast address of its own (RFC 3021). */
  isBroadcast(address: IpAddress): boolean {
    if (!address.isIpv4) return false;
    const hostBits = ~this.netmask;
    return address.word3 === IPV4_BROADCAST || (hostBits > 1 && address.word3 === (this.address | hostBits));
  }

  /** Lets the group's frames in, or no longer. */
  setFilter(_group: IpAddress, _isMember: boolean): void {}

  /** Offers the incoming datagram's data to a DHCP client, and gives whether there is one. */
  offerToDhcp(_start: number, _length: number): boolean {
    return false;
  }

  /** Has the packet in `tx` come back in. Gives a `NetStatus`. */
  loopBack(length: number): number {
    const { network } = this;
    // Delivery frees this copy before it makes another, so it needs nothing to spare.
    if (this.#looped.push(length, 0)) this.#looped.write(network.tx, 0, length);
    else if (this.#looped.size > 0) return NetStatus.wouldBlock;
    else network.counters.add(Count.overflowed);
    network.pollSoon();
    return NetStatus.ok;
  }

  poll(): void {
    this.maintain();
    let frames = 0;
    while (frames < FRAMES_A_TURN && (this.#receiveLooped() || this.receiveFrame())) frames++;
    if (frames === FRAMES_A_TURN) this.network.pollSoon();
    if (!this.#hasChanged) return;
    this.#hasChanged = false;
    this.#handler?.();
  }

  protected setIpv4(address: number, netmask: number, gateway: number): void {
    const isNew = address !== this.address;
    this.address = address;
    this.netmask = netmask;
    this.gateway = gateway;
    if (isNew) this.network.transports.followAddresses();
  }

  /** Also tells the handler of new settings, in the same state. */
  protected setState(state: LinkState): void {
    this.state = state;
    this.#hasChanged = true;
    this.network.pollSoon();
  }

  protected record(count: number, frame: Uint8Array, length: number): void {
    this.network.counters.add(count);
    this.capture?.add(frame, length);
  }

  #receiveLooped(): boolean {
    const looped = this.#looped;
    if (looped.size === 0) return false;
    const length = looped.open();
    looped.read(this.network.rx, length);
    looped.shift();
    this.#isLooping = true;
    this.network.receive(this, length);
    this.#isLooping = false;
    return true;
  }
}
