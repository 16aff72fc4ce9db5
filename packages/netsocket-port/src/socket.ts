/** An IP address as text, in the form of RFC 5952 and with any zone, and a port. An empty address means any. */
export interface Endpoint {
  address: string;
  port: number;
}

/** The control message of a datagram. An empty string or a 0 leaves the choice to the stack. */
export interface PacketInfo {
  localAddress: string;
  interfaceName: string;
  hopLimit: number;
}

/** Each is a whole number, and a switch is 0 or 1. */
export type SocketOption =
  | "reuseAddress"
  | "broadcast"
  | "keepAlive"
  | "keepAliveIdleSeconds"
  | "keepAliveIntervalSeconds"
  | "noDelay"
  | "lingerSeconds"
  | "sendBufferBytes"
  | "receiveBufferBytes"
  | "hopLimit"
  | "multicastHopLimit"
  | "multicastLoop"
  | "typeOfService";

/**
 * No method waits or throws. Each gives a count or a `NetStatus`, which is `unsupported` for what the stack cannot
 * do. Those that move data use the caller's buffer, and are done with it when they return. Those that set a socket
 * up give a promise, which `close` settles.
 */
export interface SocketPort {
  /** What the last failure was, in a few words such as "ECONNREFUSED". It may be empty. */
  readonly detail: string;
  /** The handler runs whenever a call that gave `wouldBlock` may now get on: in the event loop, and never in a call. */
  setHandler(handler: () => void): void;
  /** An address that is not ours, or a port that is taken, is `parameter`. Port 0 picks one. */
  bind(local: Readonly<Endpoint>): Promise<number>;
  /** Uses only that interface of the stack. */
  bindToDevice(interfaceName: string): number;
  /** Binds to the address that the stack would choose for that destination (RFC 5014). A port may be bound later. */
  bindToSourceFor?(destination: string): number;
  setOption(option: SocketOption, value: number): number;
  getOption(option: SocketOption): number;
  /** Fills in the endpoint, or gives `noAddress` while there is none. */
  getLocal(local: Endpoint): number;
  /** Bytes that were taken are still sent. No other method is called after it, and nor is the handler. */
  close(): void;
}

export interface DatagramPort extends SocketPort {
  /** Takes all of the datagram, and returns its length. */
  sendTo(to: Readonly<Endpoint>, bytes: Uint8Array, control?: Readonly<PacketInfo>): number;
  /** Takes the oldest datagram, and returns its length. If that is more than the buffer's, the rest is lost. */
  receiveFrom(buffer: Uint8Array, from: Endpoint, control?: PacketInfo): number;
  /** As `receiveFrom`, but the datagram stays in the queue. */
  peekFrom?(buffer: Uint8Array, from: Endpoint, control?: PacketInfo): number;
  setMembership(group: string, isMember: boolean): Promise<number>;
}

export interface TlsSettings {
  /** The name or IP address that the certificate must be for. */
  readonly serverName: string;
  /** Unless it is false, a stack that cannot check both the chain and the name must not connect. */
  readonly verify: boolean;
  /** In PEM. Without them, the stack's own roots are used. */
  readonly rootCertificates?: string;
  readonly clientCertificate?: string;
  readonly clientKey?: string;
  readonly alpn?: readonly string[];
}

/** What a handshake agreed on. */
export interface TlsInfo {
  /** Such as "TLSv1.3". */
  readonly version: string;
  readonly cipherSuite: string;
  /** Empty if none was chosen. */
  readonly alpnProtocol: string;
}

/** TLS for a stack that has only TCP. */
export interface TlsLayer {
  /** Takes the port over. The result's `connect` needs its `TlsSettings`. */
  secure(port: StreamPort): StreamPort;
}

/** TCP. Its queues are bounded, so a reader that falls behind holds the sender back. */
export interface StreamPort extends SocketPort {
  /** With `tls`, it ends after the handshake. After a failure, it may be called again. */
  connect(to: Readonly<Endpoint>, tls?: TlsSettings): Promise<number>;
  /** Undoes the last `connect`, whether or not it has ended. Another may follow at once. */
  cancelConnect(): void;
  /** `backlog` connections may wait to be accepted. */
  listen(backlog: number): Promise<number>;
  accept(): StreamPort | number;
  /** Returns how many bytes it took, which is at least one of any. */
  send(bytes: Uint8Array): number;
  /** Returns 0 once the peer has finished, and all its bytes have been read. The buffer is never empty. */
  receive(buffer: Uint8Array): number;
  /** As `receive`, but the bytes stay in the queue. */
  peek?(buffer: Uint8Array): number;
  /** Ends our direction, after the bytes that were taken. */
  shutdown(): number;
  /** Drops what has come and all that follows, so that `receive` gives 0. */
  shutdownReceive?(): number;
  getPeer(peer: Endpoint): number;
  /** Undefined unless a handshake has ended. */
  getTlsInfo?(): TlsInfo | undefined;
}
