import {
  NetStatus,
  type NetworkSettings,
  type NetworkStack,
  type PointToPointPort,
  parseIpv4,
  type StaticAddress,
} from "@solder-os/netsocket-port";
import { Count } from "../counters.js";
import type { Network } from "../ip/network.js";
import type { PeerIpv6Host } from "../ip/version.js";
import { MTU } from "../wire/ethernet.js";
import { Link } from "./link.js";

export interface PointToPointOptions {
  /** The default is "ppp0", then "ppp1". */
  readonly name?: string;
}

/** RFC 791, section 3.2. */
const SHORTEST_MTU = 68;
const HOST_MASK = -1;

function ipv4From(text: string): number {
  return parseIpv4(text) ?? 0;
}

/** A link to one peer, which is the way to everywhere. The port settles the addresses. */
export class PointToPointLink extends Link {
  readonly isPointToPoint = true;
  declare ipv6: PeerIpv6Host | undefined;
  readonly #port: PointToPointPort;
  /** The text that `address` was read from. */
  #addressText = "";
  #attempts = 0;
  #isConnecting = false;

  constructor(stack: NetworkStack, network: Network, name: string, port: PointToPointPort) {
    super(stack, network, name);
    this.#port = port;
    this.ipv6 = network.ipv6?.attachPeer(this);
    port.setHandler(() => network.poll());
  }

  get mtu(): number {
    return Math.max(Math.min(this.#port.mtu | 0, MTU), SHORTEST_MTU);
  }

  get settings(): NetworkSettings {
    const { address, peerAddress, dnsServers } = this.#port.settings;
    const netmask = address === "" ? "" : "255.255.255.255";
    const settings = { address, netmask, gateway: peerAddress, macAddress: "", dnsServers };
    return this.ipv6?.isLocal ? { ...settings, ipv6Addresses: this.ipv6.addresses } : settings;
  }

  setAddress(address: StaticAddress | undefined): number {
    return address === undefined ? NetStatus.ok : NetStatus.unsupported;
  }

  async connect(): Promise<number> {
    const attempt = this.#begin(true);
    const status = await this.#port.connect();
    this.#end(attempt);
    return status >= 0 && !this.hasCarrier ? NetStatus.noConnection : status;
  }

  async disconnect(): Promise<number> {
    const attempt = this.#begin(false);
    const status = await this.#port.disconnect();
    this.#end(attempt);
    return status;
  }

  sendPacket(length: number): number {
    const status = this.#port.send(this.network.tx, length);
    if (status >= 0) this.record(Count.sent, this.network.tx, length);
    return status;
  }

  protected maintain(): void {
    const port = this.#port;
    // The peer may also have given another address, with no poll while the link was down.
    const isReaddressed = port.isLinkUp && port.settings.address !== this.#addressText;
    if (this.ipv6?.follow(port) || port.isLinkUp !== this.hasCarrier || isReaddressed) this.#follow();
  }

  protected receiveFrame(): boolean {
    const { network } = this;
    const length = this.#port.receive(network.rx) | 0;
    if (length < 0) return false;
    this.record(Count.received, network.rx, length);
    network.receive(this, length);
    return true;
  }

  #begin(isConnecting: boolean): number {
    this.#isConnecting = isConnecting;
    this.#attempts = (this.#attempts + 1) | 0;
    this.#follow();
    return this.#attempts;
  }

  #end(attempt: number): void {
    if (attempt === this.#attempts) this.#isConnecting = false;
    this.#follow();
  }

  #follow(): void {
    const { isLinkUp, settings, detail } = this.#port;
    const isNew = isLinkUp && !this.hasCarrier;
    this.hasCarrier = isLinkUp;
    this.detail = detail;
    this.#addressText = isLinkUp ? settings.address : "";
    this.setIpv4(ipv4From(this.#addressText), HOST_MASK, isLinkUp ? ipv4From(settings.peerAddress) : 0);
    if (isNew) this.groups.announceAll();
    if (!isLinkUp) this.groups.stop();
    this.setState(isLinkUp ? "global" : this.#isConnecting ? "connecting" : "disconnected");
  }
}
