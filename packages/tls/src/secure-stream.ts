import type { Alarm } from "@solder-os/hal";
import {
  type Endpoint,
  NetStatus,
  type SocketOption,
  type StreamPort,
  type TlsInfo,
  type TlsSettings,
} from "@solder-os/netsocket-port";
import type { Client } from "./client.js";
import { Connection } from "./connection.js";
import { Failure } from "./failure.js";

/** How long a closed stream waits for TCP to take its last record. */
const LINGER_US = 30_000_000;

const NOT_CONNECTED = new Failure(NetStatus.noConnection, "the socket is not connected");

type State = "idle" | "connecting" | "handshaking" | "open" | "finishing" | "notifying" | "finished";

/** A TCP port with TLS on top. */
export class SecureStream implements StreamPort {
  readonly #client: Client;
  readonly #port: StreamPort;
  /** Runs the next part of a handshake in a turn of its own, or ends the wait of a closed stream. */
  readonly #alarm: Alarm;
  #state: State = "idle";
  #connection: Connection | undefined = undefined;
  #settle: ((status: number) => void) | undefined = undefined;
  #handler: (() => void) | undefined = undefined;
  #failure: Failure | undefined = undefined;
  #isClosed = false;

  constructor(client: Client, port: StreamPort) {
    this.#client = client;
    this.#port = port;
    this.#alarm = client.clock.createAlarm(() => (this.#isClosed ? this.#release() : this.#shakeHands()));
    port.setHandler(() => this.#onReady());
  }

  get detail(): string {
    return (this.#connection?.failure ?? this.#failure)?.detail ?? this.#port.detail;
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  connect(to: Readonly<Endpoint>, settings?: TlsSettings): Promise<number> {
    return new Promise((settle) => {
      if (this.#state !== "idle") return settle(NetStatus.isConnected);
      if (settings === undefined) return settle(NetStatus.unsupported);
      const handle = this.#client.open(settings);
      if (handle instanceof Failure) return settle(this.#fail(handle));
      const connection = new Connection(this.#client, handle, this.#port, to.port, settings);
      this.#connection = connection;
      this.#failure = undefined;
      this.#settle = settle;
      this.#state = "connecting";
      void this.#port.connect(to).then((status) => {
        if (this.#connection !== connection) return;
        if (status < 0) return this.#giveUp(new Failure(status, this.#port.detail));
        this.#state = "handshaking";
        this.#shakeHands();
      });
    });
  }

  cancelConnect(): void {
    this.#giveUp(NOT_CONNECTED);
  }

  send(bytes: Uint8Array): number {
    if (this.#state !== "open" || this.#connection === undefined) return this.#fail(NOT_CONNECTED);
    return bytes.length === 0 ? 0 : this.#connection.write(bytes);
  }

  receive(buffer: Uint8Array): number {
    return this.#established()?.read(buffer, false) ?? this.#fail(NOT_CONNECTED);
  }

  peek(buffer: Uint8Array): number {
    return this.#established()?.read(buffer, true) ?? this.#fail(NOT_CONNECTED);
  }

  shutdown(): number {
    if (this.#established() === undefined) return this.#fail(NOT_CONNECTED);
    if (this.#state === "open") this.#state = "finishing";
    const status = this.#drain();
    return status === NetStatus.wouldBlock ? NetStatus.ok : status;
  }

  close(): void {
    this.#isClosed = true;
    if (this.#state === "open") this.#state = "finishing";
    if (this.#drain() === NetStatus.wouldBlock) this.#alarm.set(this.#client.clock.nowUs() + LINGER_US);
    else this.#release();
  }

  getTlsInfo(): TlsInfo | undefined {
    return this.#established()?.info;
  }

  listen(): Promise<number> {
    return Promise.resolve(NetStatus.unsupported);
  }

  accept(): number {
    return NetStatus.unsupported;
  }

  bind(local: Readonly<Endpoint>): Promise<number> {
    return this.#tcp().bind(local);
  }

  bindToDevice(interfaceName: string): number {
    return this.#tcp().bindToDevice(interfaceName);
  }

  bindToSourceFor(destination: string): number {
    return this.#tcp().bindToSourceFor?.(destination) ?? NetStatus.unsupported;
  }

  setOption(option: SocketOption, value: number): number {
    return this.#tcp().setOption(option, value);
  }

  getOption(option: SocketOption): number {
    return this.#tcp().getOption(option);
  }

  getLocal(local: Endpoint): number {
    return this.#port.getLocal(local);
  }

  getPeer(peer: Endpoint): number {
    return this.#port.getPeer(peer);
  }

  /** For a call whose failure is the port's own. */
  #tcp(): StreamPort {
    this.#failure = undefined;
    return this.#port;
  }

  #fail(failure: Failure): number {
    this.#failure = failure;
    return failure.status;
  }

  #established(): Connection | undefined {
    return this.#settle === undefined ? this.#connection : undefined;
  }

  #onReady(): void {
    const status = this.#drain();
    if (this.#state === "handshaking") this.#shakeHands();
    else if (!this.#isClosed) this.#handler?.();
    else if (status !== NetStatus.wouldBlock) this.#release();
  }

  #shakeHands(): void {
    const connection = this.#connection;
    if (connection === undefined || this.#state !== "handshaking") return;
    const status = connection.step();
    if (connection.failure !== undefined) {
      this.#giveUp(connection.failure);
    } else if (status === 0) {
      this.#alarm.set(this.#client.clock.nowUs());
    } else if (status === 1) {
      this.#state = "open";
      this.#endAttempt(NetStatus.ok);
    }
  }

  /** Gives TCP what waits for it: the last record, then any close_notify, and then the end of the stream. */
  #drain(): number {
    const connection = this.#established();
    if (connection === undefined) return NetStatus.ok;
    let status = connection.flush();
    if (status === NetStatus.ok && this.#state === "finishing") {
      this.#state = "notifying";
      status = connection.finish();
    }
    if (status === NetStatus.ok && this.#state === "notifying") {
      this.#state = "finished";
      if (!this.#isClosed) status = this.#tcp().shutdown();
    }
    return status;
  }

  #endAttempt(status: number): void {
    this.#alarm.cancel();
    this.#settle?.(status);
    this.#settle = undefined;
  }

  #dropConnection(status: number): void {
    this.#connection?.close();
    this.#connection = undefined;
    this.#state = "idle";
    this.#endAttempt(status);
  }

  #giveUp(failure: Failure): void {
    this.#dropConnection(this.#fail(failure));
    this.#port.cancelConnect();
  }

  #release(): void {
    this.#dropConnection(NetStatus.noSocket);
    this.#port.close();
  }
}
