import { type DatagramPort, type Endpoint, NetStatus, type PacketInfo } from "@solder-os/netsocket-port";
import { REFUSED } from "./channel.js";
import { Link } from "./link.js";
import { EspSocket, type SocketHost } from "./socket.js";

/** Longer ones need a firmware that was built to reassemble them. */
const LONGEST_DATAGRAM = 1460;
/** A link must name a peer, though each send names its own. */
const PLACEHOLDER_PORT = 9;
const ANY_PEER = 2;
const PORT_DRAWS = 4;

/** It takes one of the module's links when it is bound, or first sends. */
export class EspDatagram extends EspSocket implements DatagramPort {
  constructor(host: SocketHost) {
    super(host, true);
  }

  async bind(local: Readonly<Endpoint>): Promise<number> {
    if (this.host.address === "") return this.refuseWhileDown();
    const reserved = this.reserve(local);
    if (reserved < 0) return reserved;
    const link = new Link(this.host.links, true);
    const status = await this.#open(link, false, local.port === 0);
    if (status === NetStatus.ok) return status;
    this.boundPort = 0;
    this.release();
    return this.refuse(status === REFUSED ? NetStatus.parameter : status, link.detail);
  }

  sendTo(to: Readonly<Endpoint>, bytes: Uint8Array, control?: Readonly<PacketInfo>): number {
    const status = this.checkDestination(to);
    if (status < 0) return status;
    if (bytes.length === 0 || control?.localAddress || control?.interfaceName || control?.hopLimit)
      return NetStatus.unsupported;
    if (bytes.length > LONGEST_DATAGRAM)
      return this.refuse(NetStatus.parameter, `a datagram may have ${LONGEST_DATAGRAM} bytes at most`);
    const link = this.link ?? this.#openToSend();
    if (link.failure < 0) return this.refuse(link.failure, link.detail);
    if (bytes.length > link.outbox.room) return NetStatus.wouldBlock;
    link.outbox.put(new Uint8Array(bytes), to.address, to.port);
    link.pump();
    return bytes.length;
  }

  receiveFrom(buffer: Uint8Array, from: Endpoint, control?: PacketInfo): number {
    const { link } = this;
    if (control !== undefined) return NetStatus.unsupported;
    if (link === undefined) return this.host.address === "" ? this.refuseWhileDown() : NetStatus.wouldBlock;
    const packet = link.inbox.take();
    if (packet === undefined)
      return link.failure < 0 ? this.refuse(link.failure, link.detail) : NetStatus.wouldBlock;
    buffer.set(packet.bytes.subarray(0, buffer.length));
    from.address = packet.address;
    from.port = packet.port;
    link.pump();
    return packet.bytes.length;
  }

  async setMembership(): Promise<number> {
    return NetStatus.unsupported;
  }

  #openToSend(): Link {
    const link = new Link(this.host.links, true);
    this.reserve({ address: "", port: 0 });
    void this.#open(link, true, true).then((status) => {
      if (status < 0) link.fail(status, link.detail);
    });
    return link;
  }

  #open(link: Link, isPatient: boolean, isAnyPort: boolean): Promise<number> {
    const { links, address } = this.host;
    this.attach(link);
    return links.open(link, isPatient, async (id) => {
      for (let draw = 1; ; draw++) {
        const values = [id, "UDP", address, PLACEHOLDER_PORT, this.boundPort, ANY_PEER];
        const status = await links.channel.send("AT+CIPSTART=", values);
        if (status !== REFUSED || !isAnyPort || draw === PORT_DRAWS) return status;
        this.boundPort = this.freePort();
      }
    });
  }
}
