import { IpAddress } from "./address.js";
import { pseudoHeaderSum } from "./checksum.js";

export const Protocol = { icmp: 1, igmp: 2, tcp: 6, udp: 17, icmpv6: 58 } as const;

/** What became of a header that was read. */
export const Verdict = { ok: 0, malformed: 1, unsupported: 2 } as const;

/** The header of either version of IP. */
export class IpHeader {
  readonly source = new IpAddress();
  readonly destination = new IpAddress();
  protocol = 0;
  hopLimit = 0;
  typeOfService = 0;
  /** Where the payload lies in the packet. */
  start = 0;
  length = 0;

  /** The seed of the payload's checksum. */
  get pseudoSum(): number {
    const isCovered = this.protocol !== Protocol.icmp && this.protocol !== Protocol.igmp;
    return isCovered ? pseudoHeaderSum(this.source, this.destination, this.protocol, this.length) : 0;
  }
}
