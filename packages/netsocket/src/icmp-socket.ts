import { type DatagramPort, NetStatus, type NetworkStack, type PacketInfo } from "@solder-os/netsocket-port";
import { SocketAddress } from "./address.js";
import { DatagramSocket, type SendOptions } from "./datagram-socket.js";
import type { Deadline, WaitOptions } from "./deadline.js";
import { checkInteger, NetError } from "./error.js";
import type { NetworkInterface } from "./interface.js";
import { bytesOf, type Payload } from "./payload.js";

export interface PingOptions extends WaitOptions {
  /** Of the data after the header. The default is 56. */
  readonly length?: number;
}

/** RFC 792, and RFC 4443, section 4. */
const EchoType = { request4: 8, reply4: 0, request6: 128, reply6: 129 } as const;
const HEADER_LENGTH = 8;
const ID_AT = 4;
const PING_TIMEOUT_MS = 5000;

/** Sends whole ICMP messages, or ICMPv6 ones to an IPv6 address, and gets a copy of each that comes. */
export class IcmpSocket extends DatagramSocket {
  #isPinging = false;

  /** With an interface, it is opened on that. */
  constructor(network?: NetworkInterface) {
    super();
    if (network !== undefined) this.open(network);
  }

  /** `to` is an address or a name. The message starts with its type, and the stack fills in its checksum. */
  async sendTo(to: SocketAddress | string, message: Payload, options?: SendOptions): Promise<number> {
    const deadline = this.deadline(options);
    const bytes = bytesOf(message);
    const address = await this.#resolve(to, deadline);
    return this.until("send", deadline, () => this.put(address, bytes, options?.control));
  }

  /** Gives undefined, and sends nothing, if the stack has no room. */
  trySendTo(to: SocketAddress, message: Payload, control?: Partial<PacketInfo>): number | undefined {
    if (!(to instanceof SocketAddress))
      throw new NetError("PARAMETER", "trySendTo cannot wait for a lookup, so it needs a SocketAddress");
    return this.put(to, bytesOf(message), control);
  }

  /**
   * Sends one echo request, and resolves with the round trip in milliseconds. It drops other messages meanwhile. With
   * no timeout of its own or the socket's, it throws TIMEOUT after 5 s.
   */
  async ping(to: SocketAddress | string, options: PingOptions = {}): Promise<number> {
    const timeout = options.timeout ?? (this.timeout === Infinity ? PING_TIMEOUT_MS : this.timeout);
    const deadline = this.deadline({ timeout, signal: options.signal });
    const request = new Uint8Array(HEADER_LENGTH + checkInteger("length", options.length ?? 56, 0, 0xffff));
    if (this.#isPinging) throw new NetError("BUSY", "a ping is pending: await it, or use another socket");
    this.#isPinging = true;
    try {
      return await this.#exchange(await this.#resolve(to, deadline), request, deadline);
    } catch (error) {
      const isSilence = error instanceof NetError && error.code === "WOULD_BLOCK";
      throw isSilence ? new NetError("TIMEOUT", `no echo came ${deadline.phrase}`) : error;
    } finally {
      this.#isPinging = false;
    }
  }

  protected openPort(stack: NetworkStack): DatagramPort | number {
    return stack.openIcmp?.() ?? NetStatus.unsupported;
  }

  async #resolve(to: SocketAddress | string, deadline: Deadline): Promise<SocketAddress> {
    if (to instanceof SocketAddress) return to;
    const { session } = this;
    // A lookup needs a port, though ICMP has none.
    const [{ address }] = await session.resolve({ host: to, port: 1 }, deadline);
    session.checkOpen();
    return new SocketAddress(address);
  }

  async #exchange(to: SocketAddress, request: Uint8Array, deadline: Deadline): Promise<number> {
    const { clock, stack } = this.session.network;
    request[0] = to.family === 4 ? EchoType.request4 : EchoType.request6;
    for (let at = ID_AT; at < HEADER_LENGTH; at++) request[at] = stack.randomId();
    const replyType = to.family === 4 ? EchoType.reply4 : EchoType.reply6;
    const reply = new Uint8Array(HEADER_LENGTH);
    const isOurs = (): boolean =>
      reply[0] === replyType && reply.every((byte, at) => at < ID_AT || byte === request[at]);
    while (this.tryReceiveFrom(reply) !== undefined) reply.fill(0);
    await this.until("send", deadline, () => this.put(to, request));
    const startUs = clock.nowUs();
    do await this.until("receive", deadline, () => this.tryReceiveFrom(reply));
    while (!isOurs());
    return (clock.nowUs() - startUs) / 1000;
  }
}
