import type { Clock, EmacPort } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import {
  type DatagramPort,
  NetStatus,
  type NetworkLink,
  type NetworkStack,
  type PointToPointPort,
  type StreamPort,
} from "@solder-os/netsocket-port";
import type { Statistics } from "./counters.js";
import { checkLabel, checkRange, StackError } from "./error.js";
import { EthernetLink, type EthernetOptions } from "./iface/ethernet.js";
import { type Ipv6Driver, Ipv6Link, type LinkServices } from "./iface/ipv6-link.js";
import type { Link } from "./iface/link.js";
import { PointToPointLink, type PointToPointOptions } from "./iface/point-to-point.js";
import { Network, type Transports } from "./ip/network.js";
import type { Ipv6Installer, Ipv6Support } from "./ip/version.js";
import { checkSizes, type PoolSizes } from "./limits.js";
import { PcapWriter } from "./pcap.js";
import { KEY_BYTES, Secret } from "./secret.js";
import { DatagramTable } from "./socket/datagram-table.js";
import { StreamSocket } from "./socket/stream.js";
import { TcpTable } from "./tcp/table.js";
import { Protocol } from "./wire/ip.js";

export interface IpStackOptions extends Partial<PoolSizes> {
  /** In a build, defaults to the board's. */
  readonly clock?: Clock;
  /**
   * Fills the array with bytes that nobody can guess. It is called once, for the key of all ports, sequence numbers
   * and DNS IDs. A negative result, as a `RandomPort` gives, is a failure.
   */
  readonly random: (bytes: Uint8Array) => unknown;
  /** Clients that have been answered, and wait for a connection. The first `listen` sets them aside. The default is 16. */
  readonly tcpWaiting?: number;
  /** The export of `@solder-os/netstack/ipv6`. Without it, none of IPv6 is linked. */
  readonly ipv6?: Ipv6Support;
}

/** What is free in each pool. A connection counts if a new one could take its place. */
export type FreePools = Pick<PoolSizes, "tcpConnections" | "datagramSockets" | "packetBytes">;

/** A datagram's envelope has one byte for its link. */
const MOST_LINKS = 256;

function drawSecret(random: IpStackOptions["random"]): Secret {
  const key = new Uint8Array(KEY_BYTES);
  const result = random(key);
  let bits = 0;
  for (const byte of key) bits |= byte;
  if (bits === 0 || (typeof result === "number" && result < 0))
    throw new StackError("DEVICE_ERROR", "random did not fill the array that it was given");
  return new Secret(key);
}

/** A TCP/IP stack on any number of links. */
export class IpStack implements NetworkStack {
  readonly families: readonly (4 | 6)[];
  readonly clock: Clock;
  readonly #network: Network;
  readonly #tcp: TcpTable;
  readonly #datagrams: DatagramTable;

  constructor(options: IpStackOptions) {
    const clock = options?.clock === undefined ? standardClock : options.clock;
    if (typeof clock?.createAlarm !== "function" || typeof options?.random !== "function")
      throw new StackError("PARAMETER", "a stack needs a clock, and a function random");
    const ipv6 = options.ipv6 as Ipv6Installer | undefined;
    if (ipv6 !== undefined && ipv6?.family !== 6)
      throw new StackError("PARAMETER", 'ipv6 must be the export of "@solder-os/netstack/ipv6"');
    const sizes = checkSizes(options);
    const tcpWaiting = checkRange("tcpWaiting", options.tcpWaiting ?? 16, 1, 1024);
    const transports: Transports = {
      receive: (link) => this.#receive(link),
      unreachable: (remote, at) => this.#tcp.unreachable(remote, at),
      followAddresses: () => this.#tcp.followAddresses(),
      poll: () => {
        this.#tcp.poll();
        this.#datagrams.sockets.poll();
      },
    };
    this.families = ipv6 === undefined ? [4] : [4, 6];
    this.clock = clock;
    this.#network = new Network(clock, drawSecret(options.random), sizes, transports, ipv6);
    this.#tcp = new TcpTable(this.#network, sizes, tcpWaiting);
    this.#datagrams = new DatagramTable(this.#network, sizes.datagramSockets);
  }

  get statistics(): Statistics {
    return this.#network.counters.read();
  }

  get free(): FreePools {
    return {
      tcpConnections: this.#tcp.freeCount,
      datagramSockets: this.#datagrams.sockets.all.filter((socket) => socket === undefined).length,
      packetBytes: this.#network.pool.freeBytes,
    };
  }

  /** The link takes the port's handler, and powers it up and down. Closing the port is left to the caller. */
  addEthernet(emac: EmacPort, options: EthernetOptions = {}): NetworkLink {
    if (typeof emac?.powerUp !== "function")
      throw new StackError("PARAMETER", "Ethernet needs an EmacPort, such as board.ethernet() gives");
    const name = this.#nameFor(options.name, "eth");
    return this.#add(new EthernetLink(this, this.#network, name, emac, this.#tcp.sizes.neighbours, options));
  }

  addPointToPoint(port: PointToPointPort, options: PointToPointOptions = {}): NetworkLink {
    if (typeof port?.connect !== "function")
      throw new StackError("PARAMETER", "the link needs a PointToPointPort");
    return this.#add(new PointToPointLink(this, this.#network, this.#nameFor(options.name, "ppp"), port));
  }

  /** For a link layer of its own that carries IPv6, such as a mesh. Without a name, the link is `prefix` and a number. */
  addIpv6Link(
    prefix: string,
    name: string | undefined,
    create: (services: LinkServices) => Ipv6Driver,
  ): NetworkLink {
    if (this.#network.ipv6 === undefined)
      throw new StackError(
        "PARAMETER",
        'the link needs a stack with the option ipv6, of "@solder-os/netstack/ipv6"',
      );
    return this.#add(new Ipv6Link(this, this.#network, this.#nameFor(name, prefix), create));
  }

  /**
   * Gives `write` a pcap file, piece by piece, of all that the interface sends and receives, in place of any earlier
   * capture. `write` must not use the stack. It returns a function that stops the capture.
   */
  capture(interfaceName: string, write: (bytes: Uint8Array) => void): () => void {
    const link = this.#network.linkNamed(interfaceName);
    if (link === undefined) {
      const names = this.#network.links.map(({ name }) => name).join(", ");
      throw new StackError("PARAMETER", `there is no interface of that name, only: ${names}`);
    }
    const writer = new PcapWriter(this.clock, link.linkType, write);
    link.capture = writer;
    return () => {
      if (link.capture === writer) link.capture = undefined;
    };
  }

  openDatagram(): DatagramPort | number {
    return this.#datagrams.open(false);
  }

  openIcmp(): DatagramPort | number {
    return this.#datagrams.open(true);
  }

  openStream(): StreamPort | number {
    const { sockets } = this.#tcp;
    return sockets.isFull ? NetStatus.noSocket : sockets.add(new StreamSocket(this.#network, this.#tcp));
  }

  randomId(): number {
    return this.#network.secret.draw() & 0xffff;
  }

  #receive(link: Link): void {
    const { protocol } = this.#network.incoming;
    if (protocol === Protocol.tcp) this.#tcp.receive(link);
    else if (protocol === Protocol.udp) this.#datagrams.receiveUdp(link);
    else this.#datagrams.receiveIcmp(link);
  }

  #nameFor(chosen: string | undefined, prefix: string): string {
    const network = this.#network;
    if (network.links.length >= MOST_LINKS)
      throw new StackError("PARAMETER", "a stack has at most 256 interfaces");
    let number = 0;
    while (network.linkNamed(`${prefix}${number}`) !== undefined) number = (number + 1) | 0;
    const name = chosen === undefined ? `${prefix}${number}` : checkLabel("name", chosen);
    if (network.linkNamed(name) !== undefined)
      throw new StackError("PARAMETER", `two interfaces are named ${name}`);
    return name;
  }

  #add(link: Link): NetworkLink {
    this.#network.links.push(link);
    return link;
  }
}
