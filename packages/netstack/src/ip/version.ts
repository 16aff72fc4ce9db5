import type { PointToPointPort } from "@solder-os/netsocket-port";
import type { EthernetLink } from "../iface/ethernet.js";
import type { Link } from "../iface/link.js";
import type { IpAddress } from "../wire/address.js";
import type { Network } from "./network.js";

/** How well a link reaches an address. The greatest wins. */
export const Reach = { none: 0, routed: 1, neighbour: 2 } as const;

/** What differs between IPv4 and IPv6. Its methods work on the network's `incoming` and `outgoing`. */
export interface IpVersion {
  readonly headerLength: number;
  parse(text: string, address: IpAddress): boolean;
  format(address: IpAddress, link: Link | undefined): string;
  reach(link: Link, destination: IpAddress): number;
  /** Sets the next hop and the MTU, and the source if that is unspecified. */
  completeRoute(link: Link): void;
  writeHeader(): void;
  receive(link: Link, length: number): void;
  /** Tells the sender of the incoming datagram that nobody has its port. */
  rejectPort(link: Link): void;
  /** Tells the routers that we have joined or left. */
  reportGroup(link: Link, group: IpAddress, isMember: boolean, isAnswer: boolean): void;
}

/** IPv6 on one link. */
export interface Ipv6Host {
  /** Whether it has an address that reaches the neighbours, and one that reaches the rest. */
  readonly isLocal: boolean;
  readonly isGlobal: boolean;
  readonly addresses: string[];
  readonly dnsServers: string[];
  /** The longest packet for a neighbour. */
  readonly mtu: number;
  /** The next hop to what is not on the link. */
  readonly router: IpAddress;
  owns(address: IpAddress): boolean;
  isOnLink(address: IpAddress): boolean;
  sourceFor(destination: IpAddress): IpAddress;
  /** Acts on the incoming ICMP message, if it is one for the link. Gives false if it is malformed. */
  obey(type: number): boolean;
  reportGroup(group: IpAddress, isMember: boolean, isAnswer: boolean): void;
}

export interface EthernetIpv6Host extends Ipv6Host {
  start(): void;
  stop(): void;
  solicit(neighbour: IpAddress): void;
}

export interface PeerIpv6Host extends Ipv6Host {
  /** Gives whether its address has changed. */
  follow(port: PointToPointPort): boolean;
}

export interface Ipv6Version extends IpVersion {
  attachPeer(link: Link): PeerIpv6Host;
  attach(link: EthernetLink): EthernetIpv6Host;
}

/** The type of `ipv6` in `@solder-os/netstack/ipv6`. What it holds is not for users. */
export interface Ipv6Support {
  readonly family: 6;
}

export interface Ipv6Installer extends Ipv6Support {
  install(network: Network): Ipv6Version;
}
