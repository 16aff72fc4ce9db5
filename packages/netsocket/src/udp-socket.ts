import { type DatagramPort, NetStatus, type NetworkStack, type PacketInfo } from "@solder-os/netsocket-port";
import { type Destination, SocketAddress } from "./address.js";
import type { WaitOptions } from "./deadline.js";
import { checkDestination } from "./destination.js";
import { bytesOf, checkBytes, checkInteger, NetError } from "./error.js";
import type { NetworkInterface } from "./interface.js";
import { Socket } from "./socket.js";

export interface SendOptions extends WaitOptions {
  readonly control?: Partial<PacketInfo>;
}

export interface ReceiveOptions extends WaitOptions {
  /** Asks for the control message. */
  readonly control?: boolean;
}

export interface Received {
  /** How many bytes are in the buffer. */
  readonly length: number;
  /** Whether the datagram was longer than the buffer, so that its end is lost. */
  readonly truncated: boolean;
  readonly from: SocketAddress;
  readonly control: PacketInfo | undefined;
}

export interface Datagram {
  readonly bytes: Uint8Array;
  readonly from: SocketAddress;
}

function checkControl({ localAddress, interfaceName = "", hopLimit = 0 }: Partial<PacketInfo>): PacketInfo {
  return {
    localAddress: localAddress ? new SocketAddress(localAddress).address : "",
    interfaceName,
    hopLimit: checkInteger("hopLimit", hopLimit, 0, 255),
  };
}

export class UdpSocket extends Socket<DatagramPort> {
  readonly #sender = { address: "", port: 0 };
  #lastSender: SocketAddress | undefined = undefined;
  #peer: SocketAddress | undefined = undefined;

  /** With an interface, it is opened on that. */
  constructor(network?: NetworkInterface) {
    super();
    if (network !== undefined) this.open(network);
  }

  get peerAddress(): SocketAddress | undefined {
    return this.#peer;
  }

  /** Sets where `send` sends to. From now on, datagrams from anyone else are dropped. */
  async connect(to: Destination, options?: WaitOptions): Promise<void> {
    const { session } = this;
    const addresses = await session.resolve(to, this.deadline(options));
    session.checkOpen();
    this.#peer = addresses[0];
  }

  disconnect(): void {
    this.#peer = undefined;
  }

  /** Resolves with the datagram's length. Text is sent as UTF-8. */
  async sendTo(to: Destination, data: Uint8Array | string, options?: SendOptions): Promise<number> {
    const { session } = this;
    const deadline = this.deadline(options);
    const bytes = bytesOf(data);
    const address = to instanceof SocketAddress ? to : (await session.resolve(to, deadline))[0];
    session.checkOpen();
    return this.until("send", deadline, () => this.trySendTo(address, bytes, options?.control));
  }

  /** Gives undefined, and sends nothing, if the stack has no room. */
  trySendTo(to: SocketAddress, data: Uint8Array | string, control?: Partial<PacketInfo>): number | undefined {
    const { session } = this;
    if (!(checkDestination(to) instanceof SocketAddress))
      throw new NetError("PARAMETER", "trySendTo cannot wait for a lookup, so it needs a SocketAddress");
    const status = session.port.sendTo(to, bytesOf(data), control && checkControl(control));
    if (status === NetStatus.wouldBlock) return undefined;
    return status < 0 ? session.check(`send to ${to.toString()}`, status) : status;
  }

  async send(data: Uint8Array | string, options?: SendOptions): Promise<number> {
    return this.sendTo(this.#connectedPeer(), data, options);
  }

  trySend(data: Uint8Array | string): number | undefined {
    return this.trySendTo(this.#connectedPeer(), data);
  }

  async receiveFrom(buffer: Uint8Array, options?: ReceiveOptions): Promise<Received> {
    return this.until("receive", this.deadline(options), () => this.tryReceiveFrom(buffer, options));
  }

  /** Gives undefined if no datagram waits. */
  tryReceiveFrom(buffer: Uint8Array, options?: Pick<ReceiveOptions, "control">): Received | undefined {
    const { session } = this;
    const control = options?.control ? checkControl({}) : undefined;
    for (;;) {
      const status = session.port.receiveFrom(checkBytes("the buffer", buffer), this.#sender, control);
      if (status === NetStatus.wouldBlock) return undefined;
      const length = Math.min(session.check("receive", status), buffer.length);
      const from = this.#senderAddress();
      if (this.#peer === undefined || this.#peer.equals(from))
        return { length, truncated: status > length, from, control };
    }
  }

  /** `receiveFrom`, for the length alone. */
  async receive(buffer: Uint8Array, options?: WaitOptions): Promise<number> {
    return (await this.receiveFrom(buffer, options)).length;
  }

  /** Gives each datagram in an array of its own, until the socket is closed. Those that are too long are dropped. */
  async *datagrams(longest = 1500): AsyncGenerator<Datagram, void, undefined> {
    const buffer = new Uint8Array(checkInteger("longest", longest, 0, 0xffff));
    try {
      for (;;) {
        const { length, truncated, from } = await this.receiveFrom(buffer);
        if (!truncated) yield { bytes: buffer.slice(0, length), from };
      }
    } catch (error) {
      if (this.isOpen) throw error;
    }
  }

  joinGroup(group: string): Promise<void> {
    return this.#setMembership(group, true);
  }

  leaveGroup(group: string): Promise<void> {
    return this.#setMembership(group, false);
  }

  protected openPort(stack: NetworkStack): DatagramPort | number {
    return stack.openDatagram();
  }

  protected reset(): void {
    this.#peer = undefined;
  }

  async #setMembership(group: string, isMember: boolean): Promise<void> {
    const { session } = this;
    const { address, isMulticast } = new SocketAddress(group);
    if (!isMulticast) throw new NetError("PARAMETER", `${address} is not a multicast address`);
    session.check(
      `${isMember ? "join" : "leave"} ${address}`,
      await session.port.setMembership(address, isMember),
    );
  }

  #connectedPeer(): SocketAddress {
    if (this.#peer !== undefined) return this.#peer;
    throw new NetError(
      this.isOpen ? "NO_ADDRESS" : "NO_SOCKET",
      "the socket has no peer: call connect, or use sendTo",
    );
  }

  #senderAddress(): SocketAddress {
    const { address, port } = this.#sender;
    if (this.#lastSender?.address !== address || this.#lastSender.port !== port) {
      this.#lastSender = new SocketAddress(address, port);
    }
    return this.#lastSender;
  }
}
