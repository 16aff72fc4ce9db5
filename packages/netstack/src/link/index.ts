// For those who write a link layer: what `addIpv6Link` takes, and the parts that the stack itself is made of.
export { Count } from "../counters.js";
export type { Ipv6Driver, LinkServices } from "../iface/ipv6-link.js";
export { BlockPool, footprintOf, PacketQueue } from "../storage/pool.js";
export type { Timer, Timers } from "../timers.js";
export { IpAddress } from "../wire/address.js";
export { copyBytes, read8, read16, read32, write8, write16, write32 } from "../wire/bytes.js";
export { checksum, pseudoHeaderSum } from "../wire/checksum.js";
export { Icmp, writeIcmp } from "../wire/icmp.js";
export { Protocol, Verdict } from "../wire/ip.js";
export {
  commonPrefixLength,
  Ipv6,
  isIpv6Host,
  isLinkLocal,
  isLinkScoped,
  LINK_GROUP_WORD,
  LINK_LOCAL_WORD,
} from "../wire/ipv6.js";
export { formatIpv6, parseIpv6 } from "../wire/ipv6-text.js";
export { Udp } from "../wire/udp.js";
