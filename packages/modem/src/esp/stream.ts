import {
  type Endpoint,
  NetStatus,
  type SocketOption,
  type StreamPort,
  type TlsSettings,
} from "@solder-os/netsocket-port";
import { REFUSED } from "./channel.js";
import { Link } from "./link.js";
import { Server } from "./server.js";
import { EspSocket, type SocketHost } from "./socket.js";

/** The module's own attempts end well within this. */
const CONNECT_MS = 90_000;
const LONGEST_IDLE_SECONDS = 7200;

export class EspStream extends EspSocket implements StreamPort {
  #server: Server | undefined = undefined;
  #settleConnect: ((status: number) => void) | undefined = undefined;
  #keepAlive = 0;
  #idleSeconds = LONGEST_IDLE_SECONDS;
  #noDelay = 0;

  constructor(host: SocketHost) {
    super(host, false);
  }

  async bind(local: Readonly<Endpoint>): Promise<number> {
    return this.reserve(local);
  }

  /** The module takes options only as it connects. */
  override setOption(option: SocketOption, value: number): number {
    if (this.link !== undefined || this.#server !== undefined) return NetStatus.unsupported;
    if (option === "keepAlive") this.#keepAlive = value;
    else if (option === "noDelay") this.#noDelay = Math.min(value, 1);
    else if (option !== "keepAliveIdleSeconds") return NetStatus.unsupported;
    else if (value >= 1 && value <= LONGEST_IDLE_SECONDS) this.#idleSeconds = value;
    else return this.refuse(NetStatus.parameter, `it must be from 1 to ${LONGEST_IDLE_SECONDS}`);
    return NetStatus.ok;
  }

  override getOption(option: SocketOption): number {
    if (option === "keepAlive") return this.#keepAlive;
    if (option === "noDelay") return this.#noDelay;
    return option === "keepAliveIdleSeconds" ? this.#idleSeconds : NetStatus.unsupported;
  }

  async connect(to: Readonly<Endpoint>, tls?: TlsSettings): Promise<number> {
    if (this.link !== undefined || this.#server !== undefined) return NetStatus.isConnected;
    // The module picks the local port itself.
    if (this.boundPort !== 0) return NetStatus.unsupported;
    const status = this.checkDestination(to);
    if (status < 0) return status;
    const refusal = tls && this.host.tls.check(tls);
    if (refusal !== undefined) return this.refuse(refusal.status, refusal.detail);
    const link = new Link(this.host.links, false);
    this.attach(link);
    return new Promise((resolve) => {
      this.#settleConnect = resolve;
      void this.#dial(link, { address: to.address, port: to.port }, tls);
    });
  }

  /** The module cannot be interrupted, so its attempt goes on, and the link is closed afterwards. */
  cancelConnect(): void {
    this.release();
    this.#settleConnect?.(NetStatus.noConnection);
    this.#settleConnect = undefined;
  }

  async listen(backlog: number): Promise<number> {
    const { links } = this.host;
    if (this.host.address === "") return this.refuseWhileDown();
    if (links.onAccepted !== undefined)
      return this.refuse(NetStatus.noSocket, "the module has only one server");
    if (this.boundPort === 0) this.reserve({ address: "", port: 0 });
    const server = new Server(links, backlog, () => this.notify());
    this.#server = server;
    const status = await server.start(this.boundPort);
    if (status === NetStatus.ok) return status;
    this.#server = undefined;
    return this.refuse(status === REFUSED ? NetStatus.parameter : status, links.channel.detail);
  }

  accept(): StreamPort | number {
    if (this.#server === undefined) return NetStatus.parameter;
    if (!this.#server.isOpen) return this.refuse(NetStatus.connectionLost, "the network was lost");
    const link = this.#server.take();
    if (link === undefined) return NetStatus.wouldBlock;
    const stream = new EspStream(this.host);
    stream.attach(link);
    return stream;
  }

  send(bytes: Uint8Array): number {
    const link = this.#connected();
    if (link === undefined) return NetStatus.noConnection;
    if (link.failure < 0) return this.refuse(link.failure, link.detail);
    if (!link.canSend) return this.refuse(NetStatus.connectionLost, "the connection is closed");
    const count = Math.min(bytes.length, link.outbox.room);
    if (count <= 0) return NetStatus.wouldBlock;
    link.outbox.put(new Uint8Array(bytes.subarray(0, count)));
    link.pump();
    return count;
  }

  receive(buffer: Uint8Array): number {
    const link = this.#connected();
    if (link === undefined) return NetStatus.noConnection;
    const count = link.inbox.takeInto(buffer);
    link.pump();
    if (count > 0 || link.hasEnded) return count;
    return link.failure < 0 ? this.refuse(link.failure, link.detail) : NetStatus.wouldBlock;
  }

  shutdown(): number {
    return NetStatus.unsupported;
  }

  getPeer(peer: Endpoint): number {
    const link = this.#connected();
    if (link === undefined) return NetStatus.noConnection;
    peer.address = link.peer.address;
    peer.port = link.peer.port;
    return NetStatus.ok;
  }

  override close(): void {
    this.#server?.stop();
    this.cancelConnect();
    super.close();
  }

  override cut(): void {
    this.#server?.stop();
    super.cut();
  }

  #connected(): Link | undefined {
    return this.#settleConnect === undefined ? this.link : undefined;
  }

  async #dial(link: Link, to: Endpoint, tls: TlsSettings | undefined): Promise<void> {
    const { links } = this.host;
    let isHandshakeSuspect = false;
    let status = await links.open(link, false, async (id) => {
      const prepared = tls === undefined ? NetStatus.ok : await this.host.tls.prepare(id, tls);
      if (prepared < 0) return prepared === REFUSED ? NetStatus.deviceError : prepared;
      const started = await this.#start(id, tls === undefined ? "TCP" : "SSL", to);
      isHandshakeSuspect = tls !== undefined && started === REFUSED;
      return started;
    });
    if (status === REFUSED) link.detail = "the peer refused, or cannot be reached";
    if (status === REFUSED && isHandshakeSuspect && this.link === link && (await this.#answers(to))) {
      status = NetStatus.authFailure;
      link.detail = "the TLS handshake failed: check the certificate's chain, name and dates";
    }
    if (this.link !== link) return;
    if (status < 0) this.release();
    this.#settleConnect?.(status < 0 ? this.refuse(status, link.detail) : status);
    this.#settleConnect = undefined;
  }

  async #start(id: number, type: string, { address, port }: Endpoint): Promise<number> {
    const { links } = this.host;
    if ((await links.setTcpOptions(id, this.#noDelay)) < 0) return NetStatus.deviceError;
    const values = [id, type, address, port, this.#keepAlive === 0 ? 0 : this.#idleSeconds];
    return links.channel.send("AT+CIPSTART=", values, { workMs: CONNECT_MS });
  }

  /** A bad certificate and a closed port are both "ERROR". A bare connection, with nothing sent, tells them apart. */
  async #answers(to: Endpoint): Promise<boolean> {
    const { links, address } = this.host;
    if (address === "") return false;
    const probe = new Link(links, false);
    const status = await links.open(probe, false, (id) => this.#start(id, "TCP", to));
    probe.close();
    return status === NetStatus.ok;
  }
}
