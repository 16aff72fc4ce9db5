import type { PointToPointPort } from "@solder-os/netsocket-port";
import type { Link } from "../iface/link.js";
import type { PeerIpv6Host } from "../ip/version.js";
import { ANY_ADDRESS, IpAddress } from "../wire/address.js";
import { read32 } from "../wire/bytes.js";
import { Ipv6, isLinkLocal, LINK_LOCAL_WORD } from "../wire/ipv6.js";

/** IPv6 on a link to one peer. It has only a link-local address, which is enough to forward a mesh's packets. */
export class PeerHost implements PeerIpv6Host {
  readonly isGlobal = false;
  readonly dnsServers: string[] = [];
  readonly mtu = Ipv6.leastMtu;
  readonly router = ANY_ADDRESS;
  readonly #link: Link;
  readonly #address = new IpAddress();
  #id: Uint8Array | undefined = undefined;

  constructor(link: Link) {
    this.#link = link;
  }

  get isLocal(): boolean {
    return this.#id !== undefined;
  }

  get addresses(): string[] {
    const link = this.#link;
    return this.isLocal ? [link.network.versionOf(this.#address).format(this.#address, link)] : [];
  }

  follow({ isLinkUp, ipv6Id }: PointToPointPort): boolean {
    const id = isLinkUp ? ipv6Id : undefined;
    if (id === this.#id) return false;
    this.#id = id;
    if (id !== undefined) this.#address.set(LINK_LOCAL_WORD, 0, read32(id, 0), read32(id, 4));
    this.#link.network.transports.followAddresses();
    return true;
  }

  owns(address: IpAddress): boolean {
    return this.isLocal && address.equals(this.#address);
  }

  isOnLink(address: IpAddress): boolean {
    return isLinkLocal(address);
  }

  sourceFor(): IpAddress {
    return this.#address;
  }

  obey(): boolean {
    return true;
  }

  reportGroup(): void {}
}
