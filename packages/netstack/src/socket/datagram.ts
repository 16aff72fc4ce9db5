import { type DatagramPort, type Endpoint, NetStatus, type PacketInfo } from "@solder-os/netsocket-port";
import { Count } from "../counters.js";
import type { Link } from "../iface/link.js";
import { footprintOf, PacketQueue } from "../storage/pool.js";
import { ANY_ADDRESS, IpAddress } from "../wire/address.js";
import { copyBytes, read8, read16, write8, write16 } from "../wire/bytes.js";
import { Icmp } from "../wire/icmp.js";
import { Protocol } from "../wire/ip.js";
import { Udp, writeUdp } from "../wire/udp.js";
import { BaseSocket } from "./base.js";
import type { DatagramTable } from "./datagram-table.js";
import { Option, SocketOptions } from "./options.js";

/** What a queue keeps ahead of each datagram. */
export const Envelope = { source: 0, destination: 16, port: 32, hopLimit: 34, link: 35, length: 36 } as const;
const MOST_GROUPS = 20;

interface Membership {
  readonly link: Link;
  readonly group: IpAddress;
}

/** A UDP socket, or an ICMP socket, whose datagrams are whole messages and which has no port. */
export class DatagramSocket extends BaseSocket implements DatagramPort {
  readonly isIcmp: boolean;
  readonly #table: DatagramTable;
  readonly #queue: PacketQueue;
  readonly #memberships: Membership[] = [];
  #isBlocked = false;
  /** The last sender, so that a run of datagrams from one makes one string. */
  readonly #sender = new IpAddress();
  #senderLink: Link | undefined = undefined;
  #senderText = "";

  constructor(table: DatagramTable, isIcmp: boolean) {
    super(table.network, new SocketOptions(false));
    this.isIcmp = isIcmp;
    this.#table = table;
    this.#queue = new PacketQueue(table.network.pool);
    this.options.set(Option.receiveBufferBytes, table.network.pool.bytes.length >> 1);
  }

  sendTo(to: Readonly<Endpoint>, bytes: Uint8Array, control?: Readonly<PacketInfo>): number {
    const { remote, source } = this.#table;
    let status = this.parse(to.address, remote);
    if (status < 0) return status;
    source.copy(
      this.network.ownerOf(this.local) === undefined && this.#isShared(this.local) ? ANY_ADDRESS : this.local,
    );
    let device = this.device;
    if (control !== undefined) {
      if (control.interfaceName !== "") device = this.network.linkNamed(control.interfaceName);
      status = this.#checkControl(control, device);
      if (status < 0) return status;
    }
    const link = this.routeTo(remote, to.address, source, device);
    if (link === undefined) return NetStatus.noConnection;
    status = this.#checkSendable(link, to.port, bytes.length);
    return status < 0 ? status : this.#send(link, to.port, bytes, control?.hopLimit ?? 0);
  }

  peekFrom(buffer: Uint8Array, from: Endpoint, control?: PacketInfo): number {
    const queue = this.#queue;
    if (queue.size === 0) return NetStatus.wouldBlock;
    const { envelope, remote } = this.#table;
    const length = queue.open() - Envelope.length;
    queue.read(envelope, Envelope.length);
    queue.read(buffer, Math.min(length, buffer.length));
    const link = this.network.links[read8(envelope, Envelope.link)];
    if (!remote.read(envelope, Envelope.source).equals(this.#sender) || link !== this.#senderLink) {
      this.#senderText = this.format(this.#sender.copy(remote), link);
      this.#senderLink = link;
    }
    from.address = this.#senderText;
    from.port = read16(envelope, Envelope.port);
    if (control !== undefined) {
      control.localAddress = this.format(remote.read(envelope, Envelope.destination), link);
      control.interfaceName = link.name;
      control.hopLimit = read8(envelope, Envelope.hopLimit);
    }
    return length;
  }

  receiveFrom(buffer: Uint8Array, from: Endpoint, control?: PacketInfo): number {
    const length = this.peekFrom(buffer, from, control);
    if (length >= 0) this.#queue.shift();
    return length;
  }

  /** It joins on the link that the zone, the device or the socket's address names, or else on the first. */
  setMembership(group: string, isMember: boolean): Promise<number> {
    return Promise.resolve(this.#setMembership(group, isMember));
  }

  close(): void {
    for (const { link, group } of this.#memberships) link.groups.leave(group);
    this.#queue.clear();
    this.#table.sockets.remove(this);
  }

  /** Whether the incoming packet is for this socket. A group's is only for those that have joined it. */
  wants(link: Link, port: number): boolean {
    const { destination } = this.network.incoming;
    if (!this.matches(link, destination, this.isIcmp ? this.port : port)) return false;
    return this.isIcmp || !destination.isMulticast || this.#indexOf(link, destination) >= 0;
  }

  /** Queues that part of the incoming packet. An empty queue takes a datagram even if that is over its limit. */
  deliver(link: Link, port: number, start: number, length: number): void {
    const { network } = this;
    const { envelope } = this.#table;
    const queue = this.#queue;
    const total = Envelope.length + length;
    const isAllowed =
      queue.size === 0 || queue.size + footprintOf(total) <= this.options.get(Option.receiveBufferBytes);
    if (!isAllowed || !queue.push(total, 0)) {
      network.counters.add(Count.overflowed);
      return;
    }
    network.incoming.source.write(envelope, Envelope.source);
    network.incoming.destination.write(envelope, Envelope.destination);
    write16(envelope, Envelope.port, port);
    write8(envelope, Envelope.hopLimit, network.incoming.hopLimit);
    write8(envelope, Envelope.link, network.links.indexOf(link));
    queue.write(envelope, 0, Envelope.length);
    queue.write(network.rx, start, length);
    this.wake();
  }

  override poll(): void {
    if (this.#isBlocked) this.wake();
    this.#isBlocked = false;
    super.poll();
  }

  protected isTaken(port: number): boolean {
    return this.#isHeld(port, this.options.get(Option.reuseAddress) !== 0);
  }

  protected isFreeToChoose(port: number): boolean {
    return !this.#isHeld(port, false);
  }

  protected override canBindTo(address: IpAddress): boolean {
    return this.#isShared(address) || super.canBindTo(address);
  }

  #isShared(address: IpAddress): boolean {
    for (const link of this.network.links) if (link.isBroadcast(address)) return true;
    return address.isMulticast;
  }

  #isHeld(port: number, mayShare: boolean): boolean {
    for (const other of this.#table.sockets.all) {
      if (other === undefined || other.isIcmp || !this.overlaps(other, port)) continue;
      if (!mayShare || other.options.get(Option.reuseAddress) === 0) return true;
    }
    return false;
  }

  /** The address of a group, as a received control message has it, leaves the source to the stack. */
  #checkControl({ localAddress, interfaceName }: Readonly<PacketInfo>, device: Link | undefined): number {
    const { source } = this.#table;
    if (interfaceName !== "" && (device === undefined || (this.device ?? device) !== device))
      return this.fail(NetStatus.parameter, "the socket has no such interface");
    if (localAddress === "") return NetStatus.ok;
    if (this.parse(localAddress, source) < 0 || !this.canBindTo(source))
      return this.fail(NetStatus.parameter, "the source address is not ours");
    if (this.#isShared(source)) source.copy(ANY_ADDRESS);
    return NetStatus.ok;
  }

  #checkSendable(link: Link, port: number, length: number): number {
    const { outgoing, mtu } = this.network;
    if (this.isIcmp ? length < Icmp.rest : port === 0)
      return this.fail(
        NetStatus.parameter,
        this.isIcmp ? "an ICMP message has at least 4 bytes" : "the port is 0",
      );
    if (outgoing.start + (this.isIcmp ? 0 : Udp.headerLength) + length > mtu)
      return this.fail(NetStatus.parameter, "the datagram is too long for one packet");
    if (link.isBroadcast(outgoing.destination) && this.options.get(Option.broadcast) === 0)
      return this.fail(NetStatus.parameter, 'a broadcast needs the option "broadcast"');
    return NetStatus.ok;
  }

  #send(link: Link, port: number, bytes: Uint8Array, hopLimit: number): number {
    const { network, options } = this;
    const { outgoing, tx } = network;
    const { destination, start } = outgoing;
    const { isMulticast } = destination;
    outgoing.hopLimit =
      hopLimit & 0xff || options.get(isMulticast ? Option.multicastHopLimit : Option.hopLimit);
    outgoing.typeOfService = options.get(Option.typeOfService);
    const headerLength = this.isIcmp ? 0 : Udp.headerLength;
    const length = headerLength + bytes.length;
    copyBytes(tx, start + headerLength, bytes, 0, bytes.length);
    let status: number;
    if (this.isIcmp) {
      status = network.send(
        link,
        destination.isIpv4 ? Protocol.icmp : Protocol.icmpv6,
        length,
        Icmp.checksum,
      );
    } else {
      this.ensurePort();
      writeUdp(tx, start, this.port, port, length);
      status = network.send(link, Protocol.udp, length, Udp.checksum);
    }
    this.#isBlocked = status === NetStatus.wouldBlock;
    if (status < 0) return this.fail(status, "the host cannot be reached");
    if (isMulticast && options.get(Option.multicastLoop) !== 0 && link.groups.has(destination))
      link.loopBack(start + length);
    return bytes.length;
  }

  #indexOf(link: Link, group: IpAddress): number {
    const memberships = this.#memberships;
    for (let index = 0; index < memberships.length; index++) {
      if (memberships[index].link === link && memberships[index].group.equals(group)) return index;
    }
    return -1;
  }

  #setMembership(text: string, isMember: boolean): number {
    const { network } = this;
    const group = new IpAddress();
    const status = this.parse(text, group);
    if (status < 0) return status;
    if (!group.isMulticast) return this.fail(NetStatus.parameter, "the address is not a group's");
    const link = network.zoneOf(text) ?? this.device ?? network.ownerOf(this.local) ?? network.links.at(0);
    if (link === undefined) return this.fail(NetStatus.noConnection, "the stack has no interface");
    const index = this.#indexOf(link, group);
    if (!isMember) {
      if (index < 0) return this.fail(NetStatus.noAddress, "the socket has not joined it");
      this.#memberships.splice(index, 1);
      link.groups.leave(group);
      return NetStatus.ok;
    }
    if (index >= 0) return this.fail(NetStatus.addressInUse, "the socket has joined it already");
    if (this.#memberships.length >= MOST_GROUPS)
      return this.fail(NetStatus.noMemory, "the socket is in 20 groups");
    this.#memberships.push({ link, group });
    link.groups.join(group);
    return NetStatus.ok;
  }
}
