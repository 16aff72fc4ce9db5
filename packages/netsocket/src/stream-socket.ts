import { quote } from "@solder-os/dns";
import type { ByteStream } from "@solder-os/hal";
import { NetStatus, type NetworkStack, type StreamPort, type TlsSettings } from "@solder-os/netsocket-port";
import { type Destination, SocketAddress } from "./address.js";
import type { Deadline, WaitOptions } from "./deadline.js";
import { checkDestination } from "./destination.js";
import { checkInteger, failure, NetError } from "./error.js";
import { type Buffers, bytesOf, type Payload, scatter, spaceFor } from "./payload.js";
import type { Session } from "./session.js";
import { addressFrom, Socket } from "./socket.js";

export interface StreamReceiveOptions extends WaitOptions {
  /** Leaves the bytes for the next call to read again. */
  readonly peek?: boolean;
}

/** What TCP and TLS sockets share. */
export abstract class StreamSocket extends Socket<StreamPort> implements ByteStream {
  protected state: "idle" | "connecting" | "connected" | "listening" = "idle";
  /** The failure of an attempt that `tryConnect` started, until it is reported. */
  #connectError: unknown = undefined;
  /** The pending sends, in order, so that their bytes are never mixed. */
  #sends: object[] = [];

  protected abstract tlsFor(serverName: string): TlsSettings | undefined;

  get peerAddress(): SocketAddress | undefined {
    return addressFrom((endpoint) => this.session.port.getPeer(endpoint));
  }

  /** Tries each address of the host in turn. One timeout covers the lookup, and any handshake. */
  async connect(to: Destination, options?: WaitOptions): Promise<void> {
    const { session } = this;
    const deadline = this.deadline(options);
    checkDestination(to);
    if (this.state === "connecting") throw new NetError("ALREADY", "the socket is connecting already");
    if (this.state !== "idle") throw new NetError("IS_CONNECTED", `the socket is ${this.state} already`);
    this.state = "connecting";
    try {
      await this.#reach(session, to, deadline);
      session.checkOpen();
      this.state = "connected";
    } catch (error) {
      if (this.#isCurrent(session)) this.state = "idle";
      throw error;
    }
  }

  /** Starts to connect, and gives false. Call it again after `onReady`, until it gives true or throws. */
  tryConnect(to: Destination): boolean {
    const { session } = this;
    const error = this.#connectError;
    this.#connectError = undefined;
    if (error !== undefined) throw error;
    if (this.state === "listening") throw new NetError("IS_CONNECTED", "the socket is listening already");
    if (this.state !== "idle") return this.state === "connected";
    const end = (error: unknown): void => {
      if (!this.#isCurrent(session)) return;
      this.#connectError = error;
      this.onReady?.();
    };
    this.connect(checkDestination(to), { timeout: Infinity }).then(end, end);
    return false;
  }

  /** Resolves once the stack has all the bytes, with their count. If time runs out after the first, the count is less. */
  async send(data: Payload, options?: WaitOptions): Promise<number> {
    const { session } = this;
    const deadline = this.deadline(options);
    const bytes = bytesOf(data);
    const sends = this.#sends;
    let sent = 0;
    sends.push(deadline);
    try {
      for (;;) {
        session.checkOpen();
        const count = sends[0] === deadline ? this.#push(bytes.subarray(sent)) : undefined;
        if (count !== undefined) {
          sent += count;
          if (sent === bytes.length) return sent;
        } else if (!(await deadline.wait(session.wakers))) {
          if (sent > 0) return sent;
          throw deadline.missed("send");
        }
      }
    } finally {
      sends.splice(sends.indexOf(deadline), 1);
      if (sends.length > 0) session.wakers.wakeAll();
    }
  }

  /** As `send`, but it throws WOULD_BLOCK unless the stack took every byte in time. */
  async write(data: Payload, options?: WaitOptions): Promise<void> {
    const bytes = bytesOf(data);
    const sent = await this.send(bytes, options);
    if (sent < bytes.length)
      throw new NetError("WOULD_BLOCK", `only ${sent} of ${bytes.length} bytes were sent in time`);
  }

  /** As in Mbed, a connected socket sends to its peer, and ignores the destination. */
  sendTo(_to: Destination, data: Payload, options?: WaitOptions): Promise<number> {
    return this.send(data, options);
  }

  /** Gives how many bytes the stack took, or undefined if it has no room. */
  trySend(data: Payload): number | undefined {
    return this.#sends.length > 0 ? undefined : this.#push(bytesOf(data));
  }

  /** Resolves with the count of what has come, which is 0 only once the peer has finished. */
  async receive(buffer: Buffers, options?: StreamReceiveOptions): Promise<number> {
    const { session } = this;
    const deadline = this.deadline(options);
    for (;;) {
      session.checkOpen();
      const count = this.tryReceive(buffer, options);
      if (count !== undefined) return count;
      if (!(await deadline.wait(session.wakers))) throw deadline.missed("receive");
    }
  }

  /** The same as `receive`, under the name that every `ByteStream` has. */
  read(buffer: Uint8Array, options?: WaitOptions): Promise<number> {
    return this.receive(buffer, options);
  }

  /** As `receive`, with the peer's address. */
  async receiveFrom(
    buffer: Buffers,
    options?: StreamReceiveOptions,
  ): Promise<{ length: number; from: SocketAddress | undefined }> {
    const from = this.peerAddress;
    return { length: await this.receive(buffer, options), from };
  }

  /** Gives undefined if nothing has come. */
  tryReceive(buffer: Buffers, options?: Pick<StreamReceiveOptions, "peek">): number | undefined {
    const session = this.#connected();
    const { port } = session;
    const space = spaceFor(buffer);
    if (space.length === 0) throw new NetError("PARAMETER", "the buffer is empty");
    const status = options?.peek ? (port.peek?.(space) ?? NetStatus.unsupported) : port.receive(space);
    if (status === NetStatus.wouldBlock) return undefined;
    scatter(space, session.check(options?.peek ? "peek" : "receive", status), buffer);
    return status;
  }

  /** Gives what comes, each time in an array of its own, until the peer has finished. */
  async *chunks(longest = 1024): AsyncGenerator<Uint8Array, void, undefined> {
    const buffer = new Uint8Array(checkInteger("longest", longest, 1, 0x100_0000));
    for (;;) {
      const count = await this.receive(buffer);
      if (count === 0) return;
      yield buffer.slice(0, count);
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Uint8Array, void, undefined> {
    return this.chunks();
  }

  /** "send" tells the peer that we have no more to send. "receive" drops what it has sent, and all that follows. */
  shutdown(direction: "send" | "receive" | "both" = "send"): void {
    const session = this.#connected();
    if (direction !== "send" && direction !== "receive" && direction !== "both")
      throw new NetError(
        "PARAMETER",
        `a direction is "send", "receive" or "both", but is ${quote(direction)}`,
      );
    if (direction !== "receive" && this.#sends.length > 0)
      throw new NetError("BUSY", "a send is pending: await it first");
    if (direction !== "send")
      session.check("stop receiving", session.port.shutdownReceive?.() ?? NetStatus.unsupported);
    if (direction !== "receive") session.check("shut down", session.port.shutdown());
  }

  protected openPort(stack: NetworkStack): StreamPort | number {
    return stack.openStream();
  }

  protected reset(): void {
    this.state = "idle";
    this.#connectError = undefined;
    this.#sends = [];
  }

  #isCurrent(session: Session<StreamPort>): boolean {
    return this.isOpen && this.session === session;
  }

  #connected(): Session<StreamPort> {
    const { session } = this;
    if (this.state === "connected") return session;
    throw new NetError("NO_CONNECTION", "the socket is not connected");
  }

  #push(bytes: Uint8Array): number | undefined {
    const session = this.#connected();
    const status = bytes.length === 0 ? 0 : session.port.send(bytes);
    return status === NetStatus.wouldBlock ? undefined : session.check("send", status);
  }

  async #reach(session: Session<StreamPort>, to: Destination, deadline: Deadline): Promise<void> {
    const tls = this.tlsFor(to instanceof SocketAddress ? to.address : to.host);
    const addresses = await session.resolve(to, deadline);
    let firstError: NetError | undefined;
    let untried = addresses.length;
    for (const address of addresses) {
      // An address that is silent must leave time for the others.
      const status = await attempt(session, address, tls, deadline.share(untried--));
      if (status === NetStatus.ok) return;
      const detail = status === NetStatus.timeout ? `no answer ${deadline.phrase}` : session.port.detail;
      const error = failure(`connect to ${address.toString()}`, status, detail);
      if (status === NetStatus.authFailure) throw error;
      firstError ??= error;
    }
    throw firstError;
  }
}

async function attempt(
  session: Session<StreamPort>,
  address: SocketAddress,
  tls: TlsSettings | undefined,
  deadline: Deadline,
): Promise<number> {
  const call = session.port.connect(address, tls);
  let status: number = NetStatus.timeout;
  try {
    status = await session.settle(call, deadline);
  } finally {
    if (status === NetStatus.timeout) session.port.cancelConnect();
  }
  return status;
}
