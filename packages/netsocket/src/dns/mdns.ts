import { isLocalName, Mdns, type MdnsOptions } from "@solder-os/dns/mdns";
import type { MdnsListener, MdnsPeer, MdnsTransport } from "@solder-os/dns-port";
import { SocketAddress } from "../address.js";
import type { NetworkInterface } from "../interface.js";
import { UdpSocket } from "../udp-socket.js";
import { timersOn } from "./resolver.js";

const GROUP = "224.0.0.251";
const PORT = 5353;
const LONGEST_DATAGRAM = 1500;

/** mDNS over IPv4. */
class Transport implements MdnsTransport {
  readonly #network: NetworkInterface;
  readonly #socket: UdpSocket;
  readonly #stopWatching: () => void;
  #listener: MdnsListener | undefined = undefined;

  constructor(network: NetworkInterface, socket: UdpSocket) {
    this.#network = network;
    this.#socket = socket;
    this.#stopWatching = network.onChange(() => this.#listener?.onChange());
  }

  get addresses(): string[] {
    const { address, ipv6Addresses = [] } = this.#network.settings;
    if (!this.#network.isUp || address.includes(":")) return [];
    return [address, ...ipv6Addresses.map((text) => text.split("%")[0])];
  }

  setListener(listener: MdnsListener): void {
    this.#listener = listener;
    void this.#receive();
  }

  randomId(): number {
    return this.#network.stack.randomId();
  }

  send(message: Uint8Array, to?: MdnsPeer): void {
    try {
      this.#socket.trySendTo(new SocketAddress(to?.address ?? GROUP, to?.port ?? PORT), message);
    } catch {
      // The link is down, or the peer cannot be reached.
    }
  }

  close(): void {
    this.#listener = undefined;
    this.#network.localResolver = undefined;
    this.#stopWatching();
    this.#socket.close();
  }

  async #receive(): Promise<void> {
    const buffer = new Uint8Array(LONGEST_DATAGRAM);
    // Node reports a failure to send by the next call.
    for (let failures = 0; this.#socket.isOpen && failures < 100; ) {
      const received = await this.#socket.receiveFrom(buffer).catch(() => undefined);
      failures = received === undefined ? failures + 1 : 0;
      if (received !== undefined && this.#isOnLink(received.from))
        this.#listener?.onMessage(buffer.slice(0, received.length), received.from);
    }
  }

  /** RFC 6762, section 11. Otherwise anyone could have us send to a third host. */
  #isOnLink({ bytes }: SocketAddress): boolean {
    const { address, netmask } = this.#network.settings;
    if (bytes.length !== 4 || address === "" || netmask === "") return false;
    const own = new SocketAddress(address).bytes;
    const isInSubnet = new SocketAddress(netmask).bytes.every(
      (mask, index) => ((own[index] ^ bytes[index]) & mask) === 0,
    );
    return isInSubnet || (bytes[0] === 169 && bytes[1] === 254);
  }
}

/** Starts mDNS on an interface that is connected. Its sockets then reach the names that end in ".local", until this is closed. */
export async function openMdns(
  network: NetworkInterface,
  { hostname, maximumServices }: Pick<MdnsOptions, "hostname" | "maximumServices"> = {},
): Promise<Mdns> {
  const { clock } = network;
  const socket = new UdpSocket(network);
  const transport = new Transport(network, socket);
  try {
    socket.setOption("reuseAddress", true);
    await socket.bind(PORT);
    socket.setOption("hopLimit", 255);
    socket.setOption("multicastHopLimit", 255);
    await socket.joinGroup(GROUP);
    const nowMs = (): number => Math.floor(clock.nowUs() / 1000);
    const mdns = new Mdns({ transport, hostname, maximumServices, timers: timersOn(clock), nowMs });
    network.localResolver = (host) => (isLocalName(host) ? mdns : undefined);
    return mdns;
  } catch (error) {
    transport.close();
    throw error;
  }
}
