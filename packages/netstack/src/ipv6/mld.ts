import type { Timer } from "../timers.js";
import { IpAddress } from "../wire/address.js";
import { read16, write32 } from "../wire/bytes.js";
import { Icmp, writeIcmp } from "../wire/icmp.js";
import { Protocol } from "../wire/ip.js";
import { Icmpv6Type, Ipv6, isAllNodes, isLinkLocal, LINK_GROUP_WORD, LinkGroup } from "../wire/ipv6.js";
import type { Host } from "./host.js";

const Query = { responseCode: 4, group: 8, oldLength: 24, length: 28 } as const;
/** Section 5.2.12. With no sources, to exclude is to listen, and to include is not to. */
const Record = { isExcluding: 2, toInclude: 3, toExclude: 4, headerLength: 4 } as const;
const ADDRESS_LENGTH = 16;
/** Section 9.12, with the default intervals. */
const OLD_QUERIER_MS = 260_000;

/** Section 5.1.3: a large one is a float. */
function responseMsOf(code: number): number {
  return code < 0x8000 ? code : ((code & 0xfff) | 0x1000) << (((code >> 12) & 7) + 3);
}

/** The listener of MLDv2 (RFC 3810), with no source filters. It speaks version 1 while a router does (section 8). */
export class Listener {
  readonly #host: Host;
  readonly #oldQuerier: Timer;
  readonly #address = new IpAddress();

  constructor(host: Host) {
    this.#host = host;
    this.#oldQuerier = host.link.network.timers.create(() => {});
  }

  stop(): void {
    this.#oldQuerier.cancel();
  }

  /** Section 6.2. Gives false if the query is malformed. */
  receiveQuery(): boolean {
    const { groups, network } = this.#host.link;
    const { start, length, source, hopLimit } = network.incoming;
    const isOld = length === Query.oldLength;
    if ((!isOld && length < Query.length) || hopLimit !== 1 || !isLinkLocal(source)) return false;
    const code = read16(network.rx, start + Query.responseCode);
    if (isOld) this.#oldQuerier.start(OLD_QUERIER_MS);
    groups.answerQuery(
      this.#address.read(network.rx, start + Query.group),
      isOld ? code : responseMsOf(code),
    );
    return true;
  }

  /** Until the link-local address is assigned, the source is unspecified (section 5.2.13). */
  report(group: IpAddress, isMember: boolean, isAnswer: boolean): void {
    if (isAllNodes(group) || ((group.word0 >> 16) & 15) < 2) return;
    const { link } = this.#host;
    const { network } = link;
    const { tx, outgoing } = network;
    const isOld = this.#oldQuerier.isSet;
    const routers = this.#address.set(
      LINK_GROUP_WORD,
      0,
      0,
      isOld ? LinkGroup.allRouters : LinkGroup.listenerRouters,
    );
    network.direct(isOld && isMember ? group : routers);
    if (this.#host.isLocal) outgoing.source.copy(this.#host.sourceFor(routers));
    else outgoing.source.set(0, 0, 0, 0);
    outgoing.hopLimit = 1;
    outgoing.start = Ipv6.alertHeaderLength;
    let length: number = Icmp.headerLength;
    if (isOld) {
      writeIcmp(tx, outgoing.start, isMember ? Icmpv6Type.listenerReport : Icmpv6Type.listenerDone, 0, 0);
    } else {
      const record = isAnswer ? Record.isExcluding : isMember ? Record.toExclude : Record.toInclude;
      writeIcmp(tx, outgoing.start, Icmpv6Type.listenerReportV2, 0, 1);
      write32(tx, outgoing.start + length, record << 24);
      length += Record.headerLength;
    }
    group.write(tx, outgoing.start + length);
    network.send(link, Protocol.icmpv6, length + ADDRESS_LENGTH, Icmp.checksum);
  }
}
