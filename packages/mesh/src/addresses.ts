import { IpAddress, isLinkLocal, LINK_LOCAL_WORD } from "@solder-os/netstack/link";
import { LinkAddress } from "./wire/link-address.js";

/** A node's own addresses. Both IPv6 addresses end in its link address, so a neighbour needs no cache to reach them. */
export class OwnAddresses {
  readonly eui64 = new LinkAddress();
  /** The short address if it has one, or else the EUI-64. */
  readonly link = new LinkAddress();
  readonly linkLocal = new IpAddress();
  /** It is unspecified until there is a prefix. */
  readonly global = new IpAddress();
  /** Whether the network has accepted `global`. That outlasts the loss of a parent, and so do connections. */
  isConfirmed = false;

  constructor(eui64: Uint8Array) {
    this.eui64.readEui64(eui64, 0);
  }

  reset(shortAddress: number | undefined): void {
    if (shortAddress === undefined) this.link.copy(this.eui64);
    else this.link.setShort(shortAddress);
    this.link.putIn(this.linkLocal, LINK_LOCAL_WORD, 0);
    this.global.set(0, 0, 0, 0);
    this.isConfirmed = false;
  }

  usePrefix(prefix: IpAddress): void {
    if (this.isInMesh(prefix)) return;
    this.link.putIn(this.global, prefix.word0, prefix.word1);
    this.isConfirmed = false;
  }

  isInMesh(address: IpAddress): boolean {
    const { global } = this;
    return !global.isUnspecified && address.word0 === global.word0 && address.word1 === global.word1;
  }

  /** It counts `global` before that is confirmed, and the address to which a failed registration is reported. */
  includes(address: IpAddress): boolean {
    if (isLinkLocal(address)) return this.link.isIn(address) || this.eui64.isIn(address);
    return this.isInMesh(address) && this.link.isIn(address);
  }
}
