import { type DatagramPort, NetStatus } from "@solder-os/netsocket-port";
import type { Link } from "../iface/link.js";
import type { Network } from "../ip/network.js";
import { IpAddress } from "../wire/address.js";
import { read16 } from "../wire/bytes.js";
import { DhcpPort } from "../wire/dhcp.js";
import { Verdict } from "../wire/ip.js";
import { readUdpLength, Udp } from "../wire/udp.js";
import { DatagramSocket, Envelope } from "./datagram.js";
import { Slots } from "./slots.js";

/** The UDP and ICMP sockets, and the way from a packet to them. */
export class DatagramTable {
  readonly network: Network;
  readonly sockets: Slots<DatagramSocket>;
  /** Scratch space, for the length of one call of a socket's. */
  readonly envelope = new Uint8Array(Envelope.length);
  readonly remote = new IpAddress();
  readonly source = new IpAddress();

  constructor(network: Network, count: number) {
    this.network = network;
    this.sockets = new Slots(count);
  }

  open(isIcmp: boolean): DatagramPort | number {
    return this.sockets.isFull ? NetStatus.noSocket : this.sockets.add(new DatagramSocket(this, isIcmp));
  }

  receiveIcmp(link: Link): void {
    const { start, length } = this.network.incoming;
    for (const socket of this.sockets.all) {
      if (socket?.isIcmp && socket.wants(link, 0)) socket.deliver(link, 0, start, length);
    }
  }

  /** A datagram for many goes to every socket that wants it, and any other to the one that is bound most closely. */
  receiveUdp(link: Link): void {
    const { network } = this;
    const { rx, incoming } = network;
    // Only IPv4 may go without a checksum.
    const hasChecksum = read16(rx, incoming.start + Udp.checksum) !== 0;
    if (!readUdpLength(rx, incoming) || !(hasChecksum ? network.isIntact() : incoming.source.isIpv4)) {
      network.drop(Verdict.malformed);
      return;
    }
    const from = read16(rx, incoming.start + Udp.sourcePort);
    const to = read16(rx, incoming.start + Udp.destinationPort);
    const start = incoming.start + Udp.headerLength;
    const length = incoming.length - Udp.headerLength;
    if (from === DhcpPort.server && to === DhcpPort.client && link.offerToDhcp(start, length)) return;
    const isForMany = !link.owns(incoming.destination);
    let chosen: DatagramSocket | undefined;
    for (const socket of this.sockets.all) {
      if (socket === undefined || socket.isIcmp || to === 0 || !socket.wants(link, to)) continue;
      if (isForMany) socket.deliver(link, from, start, length);
      if (chosen === undefined || !socket.local.isUnspecified) chosen = socket;
    }
    if (chosen === undefined) network.versionOf(incoming.source).rejectPort(link);
    else if (!isForMany) chosen.deliver(link, from, start, length);
  }
}
