import { createSocket, type RemoteInfo, type Socket } from "node:dgram";
import {
  type DatagramPort,
  type Endpoint,
  NetStatus,
  type PacketInfo,
  type SocketOption,
} from "@solder-os/netsocket-port";
import { familyOf, HostSocket, QUEUE_BYTES } from "./socket.js";
import { fill } from "./status.js";

const DEFAULTS = new Map<SocketOption, number>([
  ["reuseAddress", 0],
  ["broadcast", 0],
  ["hopLimit", 64],
  ["multicastHopLimit", 1],
  ["multicastLoop", 1],
  ["sendBufferBytes", QUEUE_BYTES],
  ["receiveBufferBytes", QUEUE_BYTES],
]);
const LONGEST_DATAGRAM = 65_507;
/** Counted for each datagram, so that empty ones fill a queue too. */
const OVERHEAD_BYTES = 64;

export class HostDatagram extends HostSocket implements DatagramPort {
  /** A socket that is not bound has one for each family that it has sent to. */
  readonly #sockets = new Map<4 | 6, Socket>();
  readonly #received: { bytes: Uint8Array; from: RemoteInfo }[] = [];
  #receivedBytes = 0;
  #unsentBytes = 0;
  #isBound = false;
  /** Node reports a failure to send later, so it goes to the next call. */
  #lateError: Error | undefined;

  async bind({ address, port }: Readonly<Endpoint>): Promise<number> {
    if (this.isInUse) return this.refuse(NetStatus.parameter, "the socket is bound already");
    const socket = this.#create(familyOf(address), address, port);
    this.#isBound = typeof socket !== "number";
    return typeof socket === "number" ? socket : NetStatus.ok;
  }

  getLocal(local: Endpoint): number {
    const bound = (this.#sockets.get(4) ?? this.#sockets.get(6))?.address();
    return fill(local, bound?.address, bound?.port);
  }

  sendTo({ address, port }: Readonly<Endpoint>, bytes: Uint8Array, control?: Readonly<PacketInfo>): number {
    if (control !== undefined) return NetStatus.unsupported;
    if (bytes.length > LONGEST_DATAGRAM)
      return this.refuse(
        NetStatus.parameter,
        `${bytes.length} bytes are more than a datagram's ${LONGEST_DATAGRAM}`,
      );
    const status = this.#takeFailure();
    if (status < 0) return status;
    if (this.#unsentBytes >= this.getOption("sendBufferBytes")) return NetStatus.wouldBlock;
    const socket = this.#socketFor(familyOf(address));
    if (typeof socket === "number") return socket;
    const isMapped = familyOf(address) === 4 && socket === this.#sockets.get(6);
    const size = bytes.length + OVERHEAD_BYTES;
    this.#unsentBytes += size;
    socket.send(Buffer.from(bytes), port, isMapped ? `::ffff:${address}` : address, (error) => {
      this.#unsentBytes -= size;
      this.#lateError = error ?? this.#lateError;
      if (this.isClosed) this.release();
      this.notify();
    });
    return bytes.length;
  }

  receiveFrom(buffer: Uint8Array, from: Endpoint, control?: PacketInfo): number {
    if (control !== undefined) return NetStatus.unsupported;
    const datagram = this.#received.shift();
    if (datagram === undefined) return this.#takeFailure() || NetStatus.wouldBlock;
    this.#receivedBytes -= datagram.bytes.length + OVERHEAD_BYTES;
    buffer.set(datagram.bytes.subarray(0, buffer.length));
    fill(from, datagram.from.address, datagram.from.port);
    return datagram.bytes.length;
  }

  async setMembership(group: string, isMember: boolean): Promise<number> {
    const socket = this.#socketFor(familyOf(group));
    if (typeof socket === "number") return socket;
    try {
      socket[isMember ? "addMembership" : "dropMembership"](group, this.deviceAddress(familyOf(group)));
      return NetStatus.ok;
    } catch (error) {
      return this.failWith(error as Error);
    }
  }

  cut(): void {
    process.nextTick(() => this.notify());
  }

  protected get isInUse(): boolean {
    return this.#sockets.size > 0;
  }

  protected defaultOf(option: SocketOption): number | undefined {
    return DEFAULTS.get(option);
  }

  protected applyOptions(): void {
    const hopLimit = this.getOption("hopLimit");
    const multicastHopLimit = this.getOption("multicastHopLimit");
    if (hopLimit < 1 || Math.max(hopLimit, multicastHopLimit) > 255)
      throw new Error("a hop limit is 1 to 255");
    for (const socket of this.#sockets.values()) {
      socket.setBroadcast(this.getOption("broadcast") !== 0);
      socket.setTTL(hopLimit);
      socket.setMulticastTTL(multicastHopLimit);
      socket.setMulticastLoopback(this.getOption("multicastLoop") !== 0);
    }
  }

  protected release(): void {
    const isQueued = [...this.#sockets.values()].some((socket) => socket.getSendQueueCount() > 0);
    if (isQueued) return;
    for (const socket of this.#sockets.values()) socket.close();
    this.#sockets.clear();
  }

  #takeFailure(): number {
    const error = this.#lateError;
    this.#lateError = undefined;
    if (!this.table.isUp) return this.refuseForLink();
    return error === undefined ? NetStatus.ok : this.failWith(error);
  }

  #socketFor(family: 4 | 6): Socket | number {
    if (!this.#isBound) return this.#sockets.get(family) ?? this.#create(family, "", 0);
    const socket = this.#sockets.get(6) ?? this.#sockets.get(family);
    return socket ?? this.refuse(NetStatus.parameter, 'the socket is bound to IPv4: bind to "::" for both');
  }

  #create(family: 4 | 6, address: string, port: number): Socket | number {
    const device = this.deviceAddress(family);
    if (this.isOnDevice && device === undefined)
      return this.refuse(NetStatus.noAddress, `the device has no IPv${family}`);
    const socket = createSocket({
      type: `udp${family}`,
      reuseAddr: this.getOption("reuseAddress") !== 0,
      // It is given only addresses. This also makes `bind` end before it returns.
      lookup: (literal, _options, callback) => callback(null, literal, family),
    });
    socket.on("error", (error) => {
      this.#lateError = error;
    });
    const earlierError = this.#lateError;
    this.#lateError = undefined;
    socket.bind({ address: address || device, port, exclusive: true });
    const error = this.#lateError;
    this.#lateError = earlierError;
    if (error !== undefined) {
      socket.close();
      return this.failWith(error);
    }
    socket.on("message", (bytes, from) => this.#enqueue(bytes, from));
    if (device !== undefined) socket.setMulticastInterface(device);
    this.#sockets.set(family, socket);
    this.applyOptions();
    return socket;
  }

  #enqueue(bytes: Uint8Array, from: RemoteInfo): void {
    if (!this.table.isUp || this.#receivedBytes >= this.getOption("receiveBufferBytes")) return;
    this.#received.push({ bytes, from });
    this.#receivedBytes += bytes.length + OVERHEAD_BYTES;
    this.notify();
  }
}
