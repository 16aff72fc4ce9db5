import { type Endpoint, NetStatus, type SocketOption, type SocketPort } from "@solder-os/netsocket-port";
import { isIpv4 } from "../text.js";
import type { Link } from "./link.js";
import type { LinkTable } from "./link-table.js";
import type { TlsSetup } from "./tls.js";

/** What a modem's sockets share. */
export interface SocketHost {
  readonly name: string;
  readonly links: LinkTable;
  readonly tls: TlsSetup;
  readonly sockets: Set<EspSocket>;
  readonly randomId: () => number;
  /** Ours, or empty while the network is down. */
  address: string;
}

const FIRST_DYNAMIC_PORT = 49_152;

export abstract class EspSocket implements SocketPort {
  protected readonly host: SocketHost;
  protected link: Link | undefined = undefined;
  protected boundPort = 0;
  protected isClosed = false;
  readonly #isDatagram: boolean;
  #detail = "";
  #boundAddress = "";
  #handler: (() => void) | undefined = undefined;
  #isNoticeDue = false;

  constructor(host: SocketHost, isDatagram: boolean) {
    this.host = host;
    this.#isDatagram = isDatagram;
    host.sockets.add(this);
  }

  abstract bind(local: Readonly<Endpoint>): Promise<number>;

  get detail(): string {
    return this.#detail;
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  bindToDevice(interfaceName: string): number {
    return interfaceName === this.host.name
      ? NetStatus.ok
      : this.refuse(NetStatus.parameter, "no such interface");
  }

  setOption(_option: SocketOption, _value: number): number {
    return NetStatus.unsupported;
  }

  getOption(_option: SocketOption): number {
    return NetStatus.unsupported;
  }

  getLocal(local: Endpoint): number {
    local.port = this.boundPort || (this.link?.localPort ?? 0);
    local.address = this.boundPort === 0 ? this.host.address : this.#boundAddress;
    return local.port === 0 ? NetStatus.noAddress : NetStatus.ok;
  }

  close(): void {
    this.isClosed = true;
    this.host.sockets.delete(this);
    this.release();
  }

  /** The network has gone. */
  cut(): void {
    this.notify();
  }

  protected refuse(status: number, detail: string): number {
    this.#detail = detail;
    return status;
  }

  protected refuseWhileDown(): number {
    return this.refuse(NetStatus.noConnection, "the network is down");
  }

  protected checkDestination({ address }: Readonly<Endpoint>): number {
    if (this.host.address === "") return this.refuseWhileDown();
    return isIpv4(address) ? NetStatus.ok : this.refuse(NetStatus.parameter, "the modem has only IPv4");
  }

  /** Takes the port among this modem's sockets. The module is not told. */
  protected reserve({ address, port }: Readonly<Endpoint>): number {
    if (this.boundPort !== 0 || this.link !== undefined)
      return this.refuse(NetStatus.parameter, "it is bound already");
    if (address !== "" && address !== "0.0.0.0" && address !== this.host.address)
      return this.refuse(NetStatus.parameter, "the address is not the modem's");
    if (port !== 0 && this.#isTaken(port)) return this.refuse(NetStatus.parameter, "the port is taken");
    this.#boundAddress = address;
    this.boundPort = port === 0 ? this.freePort() : port;
    return NetStatus.ok;
  }

  protected freePort(): number {
    let port = FIRST_DYNAMIC_PORT + (this.host.randomId() & 0x3fff);
    while (this.#isTaken(port)) port = port === 0xffff ? FIRST_DYNAMIC_PORT : port + 1;
    return port;
  }

  protected attach(link: Link): void {
    this.link = link;
    link.onChange = () => this.notify();
  }

  /** Leaves the link to close by itself. */
  protected release(): void {
    const { link } = this;
    if (link === undefined) return;
    this.link = undefined;
    link.onChange = undefined;
    link.inbox.clear();
    link.close();
    this.host.links.wake();
  }

  protected notify(): void {
    if (this.#isNoticeDue) return;
    this.#isNoticeDue = true;
    queueMicrotask(() => {
      this.#isNoticeDue = false;
      if (!this.isClosed) this.#handler?.();
    });
  }

  #isTaken(port: number): boolean {
    for (const other of this.host.sockets) {
      if (other.#isDatagram === this.#isDatagram && other.boundPort === port) return true;
    }
    return false;
  }
}
