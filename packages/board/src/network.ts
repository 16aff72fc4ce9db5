// The host's. For a board, `solder build` replaces this whole module with one that opens the configured interface.

import { createResolver } from "@solder-os/dns/node";
import { NetworkInterface } from "@solder-os/netsocket";
import { HostLink } from "@solder-os/targets-node";

let network: NetworkInterface | undefined;

/**
 * The board's network interface, as the options of `defaultNetwork` describe it. In Node it is this computer's. Every call
 * gives the same one, which has its credentials, and waits for `connect`.
 */
export function defaultNetwork(): NetworkInterface {
  network ??= new NetworkInterface(new HostLink(), { resolver: createResolver() });
  return network;
}
