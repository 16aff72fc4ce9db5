import type { Clock, EmacPort } from "@solder-os/hal";
import type { NetworkLink } from "@solder-os/netsocket-port";
import { NetworkInterface, type NetworkInterfaceOptions } from "./interface.js";

export interface EthernetInterfaceOptions extends NetworkInterfaceOptions {
  /** The default is "eth0", then "eth1". */
  readonly name?: string;
  /** What the DHCP server is asked to call this host. */
  readonly hostname?: string;
  /** How long `connect` waits for a cable and an address. The default is 30,000. */
  readonly connectTimeoutMs?: number;
  /** False is for a network that has only IPv6. */
  readonly ipv4?: boolean;
}

/** A stack that can drive an Ethernet controller, such as the `IpStack` of `@solder-os/netstack`. */
export interface EthernetStack {
  readonly clock: Clock;
  addEthernet(emac: EmacPort, options: EthernetInterfaceOptions): NetworkLink;
}

/** Ethernet, on the stack's clock. While the cable is out it is "connecting", and it comes back with the cable. */
export class EthernetInterface extends NetworkInterface {
  constructor(stack: EthernetStack, emac: EmacPort, options: EthernetInterfaceOptions = {}) {
    super(stack.addEthernet(emac, options), { ...options, clock: options.clock ?? stack.clock });
  }
}
