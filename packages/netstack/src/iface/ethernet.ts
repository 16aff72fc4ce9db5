import { type EmacPort, Status } from "@solder-os/hal";
import {
  formatIpv4,
  NetStatus,
  type NetworkSettings,
  type NetworkStack,
  parseIpv4,
  type StaticAddress,
} from "@solder-os/netsocket-port";
import { Count } from "../counters.js";
import { checkLabel, checkRange, StackError } from "../error.js";
import { ALL_SYSTEMS } from "../ip/ipv4.js";
import type { Network } from "../ip/network.js";
import type { EthernetIpv6Host } from "../ip/version.js";
import type { Timer } from "../timers.js";
import { IpAddress, isHostIn, isNetmask } from "../wire/address.js";
import { areSameBytes, copyBytes, read8, read16, write16 } from "../wire/bytes.js";
import {
  Ethernet,
  EtherType,
  formatMac,
  MAC_LENGTH,
  MTU,
  writeBroadcastMac,
  writeGroupMac,
} from "../wire/ethernet.js";
import { Verdict } from "../wire/ip.js";
import { receiveArp, requestArp } from "./arp.js";
import { DhcpClient } from "./dhcp.js";
import { Link } from "./link.js";
import { Neighbours } from "./neighbours.js";

export interface EthernetOptions {
  /** The default is "eth0", then "eth1". */
  readonly name?: string;
  /** What the DHCP server is asked to call this host. */
  readonly hostname?: string;
  /** How long `connect` waits for a cable and an address. The default is 30,000. */
  readonly connectTimeoutMs?: number;
  /** False is for a network that has only IPv6. */
  readonly ipv4?: boolean;
}

interface Ipv4Settings {
  readonly address: number;
  readonly netmask: number;
  readonly gateway: number;
}

const textOf = (address: number): string => (address === 0 ? "" : formatIpv4(address));

/** Once it has connected, it follows the cable by itself: it is "connecting" until that is back, with an address. */
export class EthernetLink extends Link {
  readonly isPointToPoint = false;
  readonly mtu = MTU;
  declare ipv6: EthernetIpv6Host | undefined;
  readonly mac: Uint8Array;
  readonly neighbours: Neighbours;
  readonly dhcp: DhcpClient;
  readonly #emac: EmacPort;
  readonly #timeoutMs: number;
  readonly #hasIpv4: boolean;
  readonly #attemptTimer: Timer;
  readonly #groupMac = new Uint8Array(MAC_LENGTH);
  #nextFixed: Ipv4Settings | undefined = undefined;
  #fixed: Ipv4Settings | undefined = undefined;
  #isPowered = false;
  #doesIpv6Suffice = false;
  #settle: ((status: number) => void) | undefined = undefined;

  constructor(
    stack: NetworkStack,
    network: Network,
    name: string,
    emac: EmacPort,
    neighbours: number,
    options: EthernetOptions,
  ) {
    const hostname = options.hostname === undefined ? "" : checkLabel("hostname", options.hostname);
    const timeoutMs = checkRange("connectTimeoutMs", options.connectTimeoutMs ?? 30_000, 1, 3_600_000);
    if (options.ipv4 === false && network.ipv6 === undefined)
      throw new StackError("PARAMETER", "an interface without IPv4 needs a stack with ipv6");
    super(stack, network, name);
    this.#emac = emac;
    this.mac = emac.macAddress;
    this.#timeoutMs = timeoutMs;
    this.#hasIpv4 = options.ipv4 ?? true;
    this.#attemptTimer = network.timers.create(() => this.#giveUp());
    this.neighbours = new Neighbours(network, this, neighbours);
    this.dhcp = new DhcpClient(network, this, hostname);
    this.ipv6 = network.ipv6?.attach(this);
    this.groups.join(new IpAddress().setIpv4(ALL_SYSTEMS));
    emac.setHandler(() => network.poll());
  }

  get settings(): NetworkSettings {
    const ipv6Addresses = this.ipv6?.addresses ?? [];
    const dnsServers: string[] = [];
    if (this.dhcp.firstDnsServer !== 0) dnsServers.push(formatIpv4(this.dhcp.firstDnsServer));
    if (this.dhcp.secondDnsServer !== 0) dnsServers.push(formatIpv4(this.dhcp.secondDnsServer));
    for (const server of this.ipv6?.dnsServers ?? []) dnsServers.push(server);
    return {
      address: textOf(this.address) || (ipv6Addresses.at(-1) ?? ""),
      netmask: textOf(this.netmask),
      gateway: textOf(this.gateway),
      macAddress: formatMac(this.mac),
      dnsServers,
      ipv6Addresses,
    };
  }

  setAddress(fixed: StaticAddress | undefined): number {
    if (fixed === undefined) {
      this.#nextFixed = undefined;
      return NetStatus.ok;
    }
    const wordOf = (text: string): number => parseIpv4(text) ?? -1;
    const settings = {
      address: wordOf(fixed.address),
      netmask: wordOf(fixed.netmask),
      gateway: wordOf(fixed.gateway),
    };
    const { address, netmask, gateway } = settings;
    const isGatewayValid = gateway === 0 || isHostIn(gateway, address, netmask);
    const isMaskValid = parseIpv4(fixed.netmask) !== undefined && isNetmask(netmask);
    if (!this.#hasIpv4 || !isHostIn(address, address, netmask) || !isMaskValid || !isGatewayValid) {
      this.detail = "it takes an IPv4 host's address, a netmask, and a gateway or 0.0.0.0";
      return NetStatus.parameter;
    }
    this.#nextFixed = settings;
    return NetStatus.ok;
  }

  connect(): Promise<number> {
    return new Promise((resolve) => {
      if (this.#isPowered) return resolve(this.state === "connecting" ? NetStatus.busy : NetStatus.ok);
      const hasFailed = this.#emac.powerUp() < 0;
      this.detail = hasFailed ? "the Ethernet controller did not start" : "";
      if (hasFailed) return resolve(NetStatus.deviceError);
      this.#isPowered = true;
      this.#fixed = this.#nextFixed;
      this.#doesIpv6Suffice = !this.#hasIpv4;
      this.#settle = resolve;
      for (const group of this.groups.all) this.setFilter(group.address, true);
      this.#attemptTimer.start(this.#timeoutMs);
      this.refresh();
    });
  }

  disconnect(): Promise<number> {
    this.#powerDown(NetStatus.noConnection, "it was disconnected");
    return Promise.resolve(NetStatus.ok);
  }

  /** Takes an address, or with zeros gives it up. */
  configure(address: number, netmask: number, gateway: number): void {
    this.setIpv4(address, netmask, gateway);
    this.refresh();
  }

  /** RFC 5227, section 2.3. */
  announce(): void {
    requestArp(this, this.address, this.address);
    this.groups.announceAll();
  }

  /** Works the state out anew. */
  refresh(): void {
    const hasIpv4 = this.address !== 0 && (this.#fixed !== undefined || this.dhcp.isBound);
    const isUp = this.hasCarrier && (hasIpv4 || (this.#doesIpv6Suffice && (this.ipv6?.isLocal ?? false)));
    if (!isUp) {
      this.setState(this.#isPowered ? "connecting" : "disconnected");
      return;
    }
    this.setState(this.gateway !== 0 || this.ipv6?.isGlobal ? "global" : "local");
    this.#endAttempt(NetStatus.ok);
  }

  override setFilter(group: IpAddress, isMember: boolean): void {
    if (!this.#isPowered) return;
    writeGroupMac(this.#groupMac, group);
    this.#emac.setMembership(this.#groupMac, isMember);
  }

  override offerToDhcp(start: number, length: number): boolean {
    return this.dhcp.receive(start, length);
  }

  solicit(neighbour: IpAddress): void {
    if (neighbour.isIpv4) requestArp(this, this.address, neighbour.word3);
    else this.ipv6?.solicit(neighbour);
  }

  sendPacket(length: number): number {
    const { nextHop, txFrame } = this.network;
    if (nextHop.isMulticast) writeGroupMac(txFrame, nextHop);
    else if (this.isBroadcast(nextHop)) writeBroadcastMac(txFrame);
    else return this.neighbours.send(length);
    return this.sendIpFrame(length);
  }

  sendIpFrame(length: number): number {
    return this.sendFrame(this.network.tx[0] >> 4 === 4 ? EtherType.ipv4 : EtherType.ipv6, length);
  }

  /** Sends `txFrame`, which has its destination and payload. Gives a `NetStatus`. */
  sendFrame(type: number, payloadLength: number): number {
    const frame = this.network.txFrame;
    const length = (Ethernet.headerLength + payloadLength) | 0;
    copyBytes(frame, Ethernet.source, this.mac, 0, MAC_LENGTH);
    write16(frame, Ethernet.type, type);
    const status = this.#emac.send(frame, length);
    if (status < 0) return status === Status.wouldBlock ? NetStatus.wouldBlock : NetStatus.noConnection;
    this.record(Count.sent, frame, length);
    return NetStatus.ok;
  }

  protected maintain(): void {
    const hasCarrier = this.#isPowered && this.#emac.isLinkUp;
    if (hasCarrier !== this.hasCarrier) this.#followCarrier(hasCarrier);
    this.neighbours.flush();
  }

  protected receiveFrame(): boolean {
    const { network } = this;
    const length = this.#isPowered ? this.#emac.receive(network.rxFrame) | 0 : Status.wouldBlock;
    if (length === Status.overrun) network.drop(Verdict.malformed);
    if (length < 0) return length === Status.overrun;
    this.record(Count.received, network.rxFrame, length);
    if (length < Ethernet.headerLength) network.drop(Verdict.malformed);
    else this.#dispatch((length - Ethernet.headerLength) | 0);
    return true;
  }

  #dispatch(length: number): void {
    const { network } = this;
    const frame = network.rxFrame;
    const isGroup = (read8(frame, Ethernet.destination) & 1) !== 0;
    const isForUs = this.hasCarrier && (isGroup || areSameBytes(frame, Ethernet.destination, this.mac));
    // Some switches send our own frames back, which would look like another host with our address.
    const type =
      isForUs && !areSameBytes(frame, Ethernet.source, this.mac) ? read16(frame, Ethernet.type) : 0;
    network.senderMac.read(frame, Ethernet.source);
    if (type === EtherType.arp) receiveArp(this, length);
    else if (type === EtherType.ipv4 || type === EtherType.ipv6) network.receive(this, length);
    else network.drop(Verdict.unsupported);
  }

  /** The IPv4 address is kept with no cable, so that connections live through a short break. */
  #followCarrier(hasCarrier: boolean): void {
    const fixed = this.#fixed;
    this.hasCarrier = hasCarrier;
    if (hasCarrier) {
      if (fixed !== undefined) {
        this.setIpv4(fixed.address, fixed.netmask, fixed.gateway);
        this.announce();
      } else if (this.#hasIpv4) this.dhcp.start();
      this.ipv6?.start();
    } else {
      this.dhcp.pause();
      this.ipv6?.stop();
      this.groups.stop();
      this.neighbours.clear();
    }
    this.refresh();
  }

  #giveUp(): void {
    if (this.ipv6?.isGlobal) {
      this.#doesIpv6Suffice = true;
      this.refresh();
    } else if (!this.hasCarrier)
      this.#powerDown(NetStatus.noConnection, "there is no carrier: check the cable");
    else if (this.#hasIpv4) this.#powerDown(NetStatus.dhcpFailure, "no DHCP server gave an address");
    else this.#powerDown(NetStatus.noAddress, "it got no IPv6 address");
  }

  #powerDown(status: number, detail: string): void {
    if (!this.#isPowered) return;
    this.detail = detail;
    this.#isPowered = false;
    this.#emac.powerDown();
    this.#followCarrier(false);
    this.dhcp.forget();
    this.#endAttempt(status);
  }

  #endAttempt(status: number): void {
    this.#attemptTimer.cancel();
    this.#settle?.(status);
    this.#settle = undefined;
  }
}
