import { type Endpoint, NetStatus, type SocketOption, type SocketPort } from "@solder-os/netsocket-port";
import type { Link } from "../iface/link.js";
import type { Network } from "../ip/network.js";
import { IpAddress } from "../wire/address.js";
import type { SocketOptions } from "./options.js";

/** The dynamic ports, of which there are 2 ** 14. Each choice is random (RFC 6056, section 3.3.2). */
const FIRST_DYNAMIC_PORT = 0xc000;

/** A socket's local name, and its handler. */
export abstract class BaseSocket implements SocketPort {
  detail = "";
  readonly options: SocketOptions;
  /** All zeros stand for every address, and 0.0.0.0 for every one of IPv4. */
  readonly local = new IpAddress();
  port = 0;
  device: Link | undefined = undefined;
  protected readonly network: Network;
  #handler: (() => void) | undefined = undefined;
  #isWoken = false;

  abstract close(): void;
  /** Whether another socket keeps this one from the port, on its address and device. */
  protected abstract isTaken(port: number): boolean;

  constructor(network: Network, options: SocketOptions) {
    this.network = network;
    this.options = options;
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  wake(): void {
    this.#isWoken = true;
  }

  poll(): void {
    if (!this.#isWoken) return;
    this.#isWoken = false;
    this.#handler?.();
  }

  bind(local: Readonly<Endpoint>): Promise<number> {
    return Promise.resolve(this.#bind(local));
  }

  /** An empty name undoes it. */
  bindToDevice(interfaceName: string): number {
    const link = this.network.linkNamed(interfaceName);
    if (link === undefined && interfaceName !== "")
      return this.fail(NetStatus.parameter, "there is no such interface");
    this.device = link;
    return NetStatus.ok;
  }

  bindToSourceFor(destination: string): number {
    if (!this.local.isUnspecified) return this.fail(NetStatus.parameter, "the socket has an address already");
    const remote = new IpAddress();
    const status = this.parse(destination, remote);
    if (status < 0) return status;
    if (this.routeTo(remote, destination, this.local, this.device) === undefined)
      return NetStatus.noConnection;
    this.local.copy(this.network.outgoing.source);
    return NetStatus.ok;
  }

  setOption(option: SocketOption, value: number): number {
    return this.fail(this.options.setByName(option, value), "the value is out of range");
  }

  getOption(option: SocketOption): number {
    return this.options.getByName(option);
  }

  getLocal(local: Endpoint): number {
    if (this.port === 0 && this.local.isUnspecified) return NetStatus.noAddress;
    local.address = this.local.isUnspecified ? "" : this.format(this.local, this.network.ownerOf(this.local));
    local.port = this.port;
    return NetStatus.ok;
  }

  /** Whether what came in on that link, for that address and port, is for this socket. */
  matches(link: Link, address: IpAddress, port: number): boolean {
    return port === this.port && (this.device ?? link) === link && this.#covers(address);
  }

  protected overlaps(other: BaseSocket, port: number): boolean {
    if (other === this || other.port !== port) return false;
    if (this.device !== undefined && other.device !== undefined && this.device !== other.device) return false;
    return this.#covers(other.local) || other.#covers(this.local);
  }

  protected fail(status: number, detail: string): number {
    if (status < 0) this.detail = detail;
    return status;
  }

  protected parse(text: string, address: IpAddress): number {
    return this.fail(this.network.parse(text, address), "the address or its zone is not valid");
  }

  protected format(address: IpAddress, link: Link | undefined): string {
    return this.network.versionOf(address).format(address, link);
  }

  /** `text` is the address as it was given, with any zone. */
  protected routeTo(
    remote: IpAddress,
    text: string,
    source: IpAddress,
    device: Link | undefined,
  ): Link | undefined {
    const zone = remote.isIpv4 ? undefined : this.network.zoneOf(text);
    const isAllowed = zone === undefined || (device ?? zone) === zone;
    const link = isAllowed ? this.network.route(remote, source, device ?? zone) : undefined;
    if (link === undefined) this.detail = "there is no route";
    return link;
  }

  /** There are far fewer sockets than ports, so this soon ends. */
  protected ensurePort(): void {
    while (this.port === 0) {
      const port = FIRST_DYNAMIC_PORT | (this.network.secret.draw() & 0xffff);
      if (this.isFreeToChoose(port)) this.port = port;
    }
  }

  protected abstract isFreeToChoose(port: number): boolean;

  protected canBindTo(address: IpAddress): boolean {
    return address.isUnspecified || this.network.ownerOf(address) !== undefined;
  }

  #covers(address: IpAddress): boolean {
    const { local } = this;
    return local.isUnspecified ? address.isIpv4 || !local.isIpv4 : local.equals(address);
  }

  /** As in Nanostack, an empty address leaves the one that `bindToSourceFor` chose. */
  #bind({ address, port }: Readonly<Endpoint>): number {
    if (this.port !== 0) return this.fail(NetStatus.parameter, "the socket is bound already");
    const earlier = new IpAddress().copy(this.local);
    const isOurs = address === "" || (this.parse(address, this.local) >= 0 && this.canBindTo(this.local));
    if (!isOurs || (port !== 0 && this.isTaken(port | 0))) {
      this.local.copy(earlier);
      return this.fail(NetStatus.parameter, isOurs ? "the port is taken" : "the address is not ours");
    }
    this.port = port & 0xffff;
    this.ensurePort();
    return NetStatus.ok;
  }
}
