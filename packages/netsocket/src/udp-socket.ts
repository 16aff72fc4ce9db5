import type { DatagramPort, NetworkStack, PacketInfo } from "@solder-os/netsocket-port";
import { type Destination, SocketAddress } from "./address.js";
import { DatagramSocket, type SendOptions } from "./datagram-socket.js";
import type { WaitOptions } from "./deadline.js";
import { checkDestination } from "./destination.js";
import { NetError } from "./error.js";
import type { NetworkInterface } from "./interface.js";
import { bytesOf, type Payload } from "./payload.js";

export class UdpSocket extends DatagramSocket {
  /** With an interface, it is opened on that. */
  constructor(network?: NetworkInterface) {
    super();
    if (network !== undefined) this.open(network);
  }

  get peerAddress(): SocketAddress | undefined {
    return this.peer;
  }

  /** Sets where `send` sends to. From now on, datagrams from anyone else are dropped. */
  async connect(to: Destination, options?: WaitOptions): Promise<void> {
    const { session } = this;
    const addresses = await session.resolve(to, this.deadline(options));
    session.checkOpen();
    this.peer = addresses[0];
  }

  disconnect(): void {
    this.peer = undefined;
  }

  /** Resolves with the datagram's length. */
  async sendTo(to: Destination, data: Payload, options?: SendOptions): Promise<number> {
    const { session } = this;
    const deadline = this.deadline(options);
    const bytes = bytesOf(data);
    const address = to instanceof SocketAddress ? to : (await session.resolve(to, deadline))[0];
    session.checkOpen();
    return this.until("send", deadline, () => this.trySendTo(address, bytes, options?.control));
  }

  /** Gives undefined, and sends nothing, if the stack has no room. */
  trySendTo(to: SocketAddress, data: Payload, control?: Partial<PacketInfo>): number | undefined {
    this.session.checkOpen();
    if (!(checkDestination(to) instanceof SocketAddress))
      throw new NetError("PARAMETER", "trySendTo cannot wait for a lookup, so it needs a SocketAddress");
    return this.put(to, bytesOf(data), control);
  }

  async send(data: Payload, options?: SendOptions): Promise<number> {
    return this.sendTo(this.#connectedPeer(), data, options);
  }

  trySend(data: Payload): number | undefined {
    return this.trySendTo(this.#connectedPeer(), data);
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
    if (this.peer !== undefined) return this.peer;
    throw new NetError(
      this.isOpen ? "NO_ADDRESS" : "NO_SOCKET",
      "the socket has no peer: call connect, or use sendTo",
    );
  }
}
