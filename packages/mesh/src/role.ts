import type { NetworkInterface } from "@solder-os/netsocket";
import type { IpAddress } from "@solder-os/netstack/link";
import type { Node } from "./node.js";
import type { Layout } from "./wire/extensions.js";
import type { LinkAddress } from "./wire/link-address.js";

/** A node below the border router, and the node through which it is reached. */
export interface MeshRoute {
  readonly address: string;
  readonly parent: string;
  /** It is undefined while the chain of parents is broken. */
  readonly hops: number | undefined;
}

/** What differs between the border router and the nodes below it. */
export interface Role {
  /** Whether packets get to and from the border router. */
  readonly isGlobal: boolean;
  readonly parent: LinkAddress | undefined;
  start(): void;
  stop(): void;
  /** A minute has passed. */
  age(): void;
  /** Sends a packet, ours or another's, that is for no link-local address. Gives a `NetStatus`. */
  route(packet: Uint8Array, layout: Layout, spare: number): number;
  /** The radio has brought the incoming packet, which is well formed. */
  noteArrival(): void;
  /** Whether the incoming packet, which is for another node and has no source route, may go on. */
  mayForward(): boolean;
  /** These take the incoming message, and give false if it is malformed. */
  receiveRpl(code: number): boolean;
  receiveNd(type: number): boolean;
  /** Asks whether the address is free for a host of ours. Gives a `Registration`, or -1 if the answer will come later. */
  claim(address: IpAddress, eui64: LinkAddress, minutes: number): number;
  noteDelivery(to: LinkAddress, transmissions: number, isDelivered: boolean): void;
  /** Another way towards the root, for a frame that the neighbour has not acknowledged. */
  detour(failed: LinkAddress): LinkAddress | undefined;
  listRoutes(): MeshRoute[];
  repair(): void;
}

/** What `borderRouter` gives. What it holds is not for users. */
export interface BorderRouterRole {
  readonly name: "border router";
}

export interface RoleInstaller extends BorderRouterRole {
  readonly backbone: NetworkInterface | undefined;
  install(node: Node): Role;
}
