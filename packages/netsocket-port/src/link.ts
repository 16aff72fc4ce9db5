import type { NetworkStack } from "./stack.js";

/** "local" reaches only the neighbours, and "global" has a route to the rest. */
export type LinkState = "disconnected" | "connecting" | "local" | "global";

export interface StaticAddress {
  readonly address: string;
  readonly netmask: string;
  readonly gateway: string;
}

/** What is not known is empty. */
export interface NetworkSettings extends StaticAddress {
  readonly macAddress: string;
  readonly dnsServers: readonly string[];
  /** From a stack that lists them. The link-local one is first. */
  readonly ipv6Addresses?: readonly string[];
}

/** One connection to a network. It makes one attempt at a time, and `NetworkInterface` retries. */
export interface NetworkLink {
  readonly name: string;
  readonly stack: NetworkStack;
  readonly state: LinkState;
  readonly settings: NetworkSettings;
  /** What the last failure was, in a few words. It may be empty. */
  readonly detail: string;
  /** The handler runs after `state` or `settings` has changed. */
  setHandler(handler: () => void): void;
  /** For the next `connect`. Undefined asks for DHCP. */
  setAddress(address: StaticAddress | undefined): number;
  /** Ends within a bounded time, with `ok` once the state is "local" or "global", and else with "disconnected". */
  connect(): Promise<number>;
  /** Also makes a pending `connect` fail. The link's sockets then give `connectionLost` or `noConnection`. */
  disconnect(): Promise<number>;
}
