import type { NetworkInterface } from "@solder-os/netsocket";
import { NetStatus } from "@solder-os/netsocket-port";
import { IpAddress, Ipv6, isIpv6Host, isLinkLocal, parseIpv6, Verdict } from "@solder-os/netstack/link";
import { isControl } from "./forwarder.js";
import { IcmpError } from "./messenger.js";
import { MOST_DNS_SERVERS } from "./nd/advertisement.js";
import type { Node } from "./node.js";
import { Extension } from "./wire/extensions.js";

/** The border router's way to the world: another interface of the same stack. */
export class Backbone {
  readonly #node: Node;
  readonly #network: NetworkInterface | undefined;
  readonly #dnsServers: readonly string[] | undefined;

  constructor(node: Node, network: NetworkInterface | undefined, dnsServers: readonly string[] | undefined) {
    this.#node = node;
    this.#network = network;
    this.#dnsServers = dnsServers;
  }

  get exists(): boolean {
    return this.#network !== undefined;
  }

  start(): void {
    this.followDnsServers();
    if (this.#network !== undefined)
      this.#node.services.interceptFrom(this.#network.name, (length) => this.#take(length));
  }

  stop(): void {
    if (this.#network !== undefined) this.#node.services.interceptFrom(this.#network.name, undefined);
  }

  /** Only those that a node of the mesh could reach are passed on. */
  followDnsServers(): void {
    const servers: IpAddress[] = [];
    for (const text of this.#dnsServers ?? this.#network?.settings.dnsServers ?? []) {
      const server = new IpAddress();
      if (parseIpv6(text, server) && !isLinkLocal(server) && servers.length < MOST_DNS_SERVERS)
        servers.push(server);
    }
    this.#node.advertisement.dnsServers = servers;
  }

  /** Gives a `NetStatus`. */
  send(packet: Uint8Array, length: number): number {
    if (this.#network === undefined) return NetStatus.noConnection;
    return this.#node.services.forwardTo(this.#network.name, packet, length);
  }

  /** Takes what is for the mesh. Nothing from outside may steer its routing, or pass for one of its nodes. */
  #take(length: number): boolean {
    const node = this.#node;
    const { addresses, forwarder, services } = node;
    const { layout, source, destination } = forwarder;
    if (!forwarder.read(length) || !addresses.isInMesh(destination)) return false;
    const steers = layout.routingAt !== 0 || layout.rplOptionAt !== 0 || isControl(services.rx, layout);
    const isOutsider = isIpv6Host(source) && !isLinkLocal(source) && !addresses.isInMesh(source);
    if (steers || !isOutsider || layout.protocol === Extension.ipv6) node.drop(Verdict.unsupported);
    else if (layout.length > Ipv6.leastMtu) node.messenger.reject(IcmpError.tooBig, 0, Ipv6.leastMtu);
    else if (addresses.includes(destination)) services.deliver(layout.length);
    else forwarder.routeOnward();
    return true;
  }
}
