import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import {
  type Endpoint,
  NetStatus,
  type SocketOption,
  type StreamPort,
  type TlsSettings,
} from "@solder-os/netsocket-port";
import { Connection } from "./connection.js";
import { dial } from "./dial.js";
import { Inbox } from "./inbox.js";
import { familyOf, HostSocket, QUEUE_BYTES } from "./socket.js";
import { fill } from "./status.js";

const DEFAULTS = new Map<SocketOption, number>([
  ["keepAlive", 0],
  ["keepAliveIdleSeconds", 7200],
  ["noDelay", 1],
  ["sendBufferBytes", QUEUE_BYTES],
  ["receiveBufferBytes", QUEUE_BYTES],
]);
/** Node takes each connection from the system at once, so this only has to cover a busy moment. */
const SYSTEM_BACKLOG = 4096;

export class HostStream extends HostSocket implements StreamPort {
  /** Node cannot bind without listening. So until `listen`, this only holds the port, and refuses all who come. */
  #server: Server | undefined;
  #local: Partial<Endpoint> = {};
  #backlog = 0;
  readonly #arrivals: Socket[] = [];
  #connection: Connection | undefined;
  #cancelPending: (() => void) | undefined;

  bind({ address, port }: Readonly<Endpoint>): Promise<number> {
    if (this.isInUse) return Promise.resolve(this.refuse(NetStatus.parameter, "the socket is bound already"));
    const server = createServer({ allowHalfOpen: true, pauseOnConnect: true }, (socket) =>
      this.#admit(socket),
    );
    const host = address || this.deviceAddress(4) || this.deviceAddress(6);
    this.#server = server;
    return new Promise((resolve) => {
      this.#cancelPending = () => resolve(NetStatus.noSocket);
      server.on("error", (error) => {
        // Once it listens, an error is that of one connection.
        if (server.listening) return;
        this.#server = undefined;
        resolve(this.failWith(error));
      });
      server.listen({ host, port, backlog: SYSTEM_BACKLOG, exclusive: true }, () => {
        if (this.isClosed) server.close();
        else this.#local = { address: host, port: (server.address() as AddressInfo).port };
        resolve(NetStatus.ok);
      });
    });
  }

  async listen(backlog: number): Promise<number> {
    // A `connect` that failed has let go of the port that was bound.
    const { address = "", port = 0 } = this.#local;
    const status = this.#server === undefined ? await this.bind({ address, port }) : NetStatus.ok;
    if (status === NetStatus.ok) this.#backlog = backlog;
    return status;
  }

  accept(): StreamPort | number {
    if (!this.table.isUp) return this.refuseForLink();
    if (this.#arrivals.length === 0) return NetStatus.wouldBlock;
    if (this.table.open.size >= this.table.limit)
      return this.refuse(NetStatus.noSocket, "too many sockets are open");
    const stream = new HostStream(this.table);
    stream.#attach(this.#arrivals.shift() as Socket, new Inbox());
    return stream;
  }

  connect(to: Readonly<Endpoint>, tls?: TlsSettings): Promise<number> {
    return new Promise((resolve) => {
      if (!this.table.isUp) return resolve(this.refuseForLink());
      if (this.#server !== undefined && this.#local.port === undefined)
        return resolve(this.refuse(NetStatus.busy, "a bind is pending: await it first"));
      const address = this.#local.address ?? this.deviceAddress(familyOf(to.address));
      if (this.isOnDevice && address === undefined)
        return resolve(this.refuse(NetStatus.noAddress, `the device has no IPv${familyOf(to.address)}`));
      this.#server?.close();
      this.#server = undefined;
      try {
        const inbox = new Inbox();
        const socket = dial(to, { address, port: this.#local.port }, tls, inbox);
        this.#await(socket, inbox, tls !== undefined, resolve);
      } catch (error) {
        resolve(this.failWith(error as Error, NetStatus.parameter));
      }
    });
  }

  cancelConnect(): void {
    this.#cancelPending?.();
    this.#connection?.socket.destroy();
    this.#connection = undefined;
  }

  send(bytes: Uint8Array): number {
    const connection = this.#connection;
    if (connection === undefined) return NetStatus.noConnection;
    // The socket knows of a failed write before it emits the error.
    const error = connection.error ?? connection.socket.errored;
    if (error) return this.failWith(error, NetStatus.connectionLost);
    if (!connection.socket.writable) return this.refuse(NetStatus.noConnection, "the socket is shut down");
    return connection.send(bytes);
  }

  receive(buffer: Uint8Array): number {
    const connection = this.#connection;
    if (connection === undefined) return NetStatus.noConnection;
    return connection.receive(buffer) ?? this.failWith(connection.error as Error, NetStatus.connectionLost);
  }

  shutdown(): number {
    this.#connection?.socket.end();
    return this.#connection === undefined ? NetStatus.noConnection : NetStatus.ok;
  }

  getLocal(local: Endpoint): number {
    const bound = this.#connection?.local ?? (this.#server?.address() as AddressInfo | null) ?? this.#local;
    return fill(local, bound.address, bound.port);
  }

  getPeer(peer: Endpoint): number {
    return fill(peer, this.#connection?.peer.address, this.#connection?.peer.port);
  }

  cut(): void {
    this.detail = "the interface was disconnected";
    this.#cancelPending?.();
    this.#connection?.socket.destroy(new Error(this.detail));
    for (const socket of this.#arrivals.splice(0)) socket.destroy();
    process.nextTick(() => this.notify());
  }

  protected get isInUse(): boolean {
    return this.#server !== undefined || this.#connection !== undefined;
  }

  protected defaultOf(option: SocketOption): number | undefined {
    return DEFAULTS.get(option);
  }

  protected applyOptions(): void {
    const connection = this.#connection;
    if (connection === undefined) return;
    connection.sendLimit = this.getOption("sendBufferBytes");
    connection.receiveLimit = this.getOption("receiveBufferBytes");
    connection.socket.setNoDelay(this.getOption("noDelay") !== 0);
    connection.socket.setKeepAlive(
      this.getOption("keepAlive") !== 0,
      this.getOption("keepAliveIdleSeconds") * 1000,
    );
  }

  protected release(): void {
    this.#cancelPending?.();
    if (this.#server?.listening) this.#server.close();
    for (const socket of this.#arrivals.splice(0)) socket.destroy();
    this.#connection?.close();
  }

  #await(socket: Socket, inbox: Inbox, isSecure: boolean, resolve: (status: number) => void): void {
    const end = (status: number): void => {
      if (this.#cancelPending !== cancel) return;
      this.#cancelPending = undefined;
      if (status === NetStatus.ok) this.#attach(socket, inbox);
      else socket.destroy();
      resolve(status);
    };
    const cancel = (): void => end(NetStatus.noConnection);
    this.#cancelPending = cancel;
    socket.once(isSecure ? "secureConnect" : "connect", () => end(NetStatus.ok));
    // What is not the system's error is the handshake's.
    socket.on("error", (error) => {
      if (this.#cancelPending === cancel)
        end(this.failWith(error, isSecure ? NetStatus.authFailure : NetStatus.noConnection));
    });
  }

  #attach(socket: Socket, inbox: Inbox): void {
    this.#connection = new Connection(socket, inbox, () => this.notify());
    if (socket.destroyed) this.#connection.error = new Error("the peer left before it was accepted");
    this.applyOptions();
  }

  #admit(socket: Socket): void {
    // Until it is accepted, nobody can be told.
    socket.on("error", () => {});
    if (!this.table.isUp || this.#arrivals.length >= this.#backlog) {
      socket.resetAndDestroy();
      return;
    }
    this.#arrivals.push(socket);
    this.notify();
  }
}
