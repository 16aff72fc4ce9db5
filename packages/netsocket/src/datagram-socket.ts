import { type DatagramPort, NetStatus, type PacketInfo } from "@solder-os/netsocket-port";
import { SocketAddress } from "./address.js";
import type { WaitOptions } from "./deadline.js";
import { checkInteger } from "./error.js";
import { type Buffers, scatter, spaceFor } from "./payload.js";
import { Socket } from "./socket.js";

export interface SendOptions extends WaitOptions {
  readonly control?: Partial<PacketInfo>;
}

export interface ReceiveOptions extends WaitOptions {
  /** Asks for the control message. */
  readonly control?: boolean;
  /** Leaves the datagram for the next call to read again. */
  readonly peek?: boolean;
}

export interface Received {
  /** How many bytes are in the buffer. */
  readonly length: number;
  /** Whether the datagram was longer than the buffer. Unless this was a peek, its end is lost. */
  readonly truncated: boolean;
  /** How long the datagram was. */
  readonly fullLength: number;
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

/** What UDP and ICMP sockets share. */
export abstract class DatagramSocket extends Socket<DatagramPort> {
  /** If there is one, datagrams from anyone else are dropped. */
  protected peer: SocketAddress | undefined = undefined;
  readonly #sender = { address: "", port: 0 };
  #lastSender: SocketAddress | undefined = undefined;

  async receiveFrom(buffer: Buffers, options?: ReceiveOptions): Promise<Received> {
    return this.until("receive", this.deadline(options), () => this.tryReceiveFrom(buffer, options));
  }

  /** Gives undefined if no datagram waits. */
  tryReceiveFrom(buffer: Buffers, options?: Pick<ReceiveOptions, "control" | "peek">): Received | undefined {
    const { session } = this;
    const { port } = session;
    const control = options?.control ? checkControl({}) : undefined;
    const space = spaceFor(buffer);
    for (;;) {
      const status = options?.peek
        ? (port.peekFrom?.(space, this.#sender, control) ?? NetStatus.unsupported)
        : port.receiveFrom(space, this.#sender, control);
      if (status === NetStatus.wouldBlock) return undefined;
      const length = Math.min(session.check(options?.peek ? "peek" : "receive", status), space.length);
      const from = this.#senderAddress();
      if (this.peer === undefined || this.peer.equals(from)) {
        scatter(space, length, buffer);
        return { length, truncated: status > length, fullLength: status, from, control };
      }
      if (options?.peek) port.receiveFrom(space, this.#sender);
    }
  }

  /** `receiveFrom`, for the length alone. */
  async receive(buffer: Buffers, options?: Omit<ReceiveOptions, "control">): Promise<number> {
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

  /** Gives undefined, and sends nothing, if the stack has no room. */
  protected put(to: SocketAddress, bytes: Uint8Array, control?: Partial<PacketInfo>): number | undefined {
    const { session } = this;
    const status = session.port.sendTo(to, bytes, control && checkControl(control));
    if (status === NetStatus.wouldBlock) return undefined;
    return status < 0
      ? session.check(`send to ${to.port === 0 ? to.address : to.toString()}`, status)
      : status;
  }

  protected reset(): void {
    this.peer = undefined;
  }

  #senderAddress(): SocketAddress {
    const { address, port } = this.#sender;
    if (this.#lastSender?.address !== address || this.#lastSender.port !== port) {
      this.#lastSender = new SocketAddress(address, port);
    }
    return this.#lastSender;
  }
}
