import { MDNS_CLASS_BIT, Rcode, RecordClass, RecordType } from "../constants.js";
import type { DnsRecord, Message } from "../message.js";
import { canonicalName, isSameName } from "../names.js";

export const MOST_ALIASES = 16;
const LONGEST_TTL = 86_400;
/** RFC 2308, section 5. */
const LONGEST_NEGATIVE_TTL = 10_800;

/** What a reply says about one question. */
export interface Answer {
  /** With "alias", the reply stops at a CNAME, and `name` must be asked for. */
  readonly kind: "records" | "alias" | "no such name" | "no data" | "referral";
  /** Where the CNAMEs lead. */
  readonly name: string;
  readonly aliases: number;
  readonly records: DnsRecord[];
  /** For how many seconds all of that holds. */
  readonly ttl: number;
}

/** RFC 2181, section 8: with its top bit set, it counts as zero. */
const usable = (ttl: number): number => (ttl >>> 31 === 1 ? 0 : ttl);

/** The SOA is left as bytes, whose last four are its minimum. With no SOA, a denial must not be cached. */
function negativeTtl(soa: DnsRecord | undefined): number {
  const data = soa?.data;
  if (soa === undefined || !(data instanceof Uint8Array) || data.length < 4) return 0;
  let minimum = 0;
  for (let at = data.length - 4; at < data.length; at++) minimum = ((minimum << 8) | data[at]) >>> 0;
  return Math.min(usable(soa.ttl), usable(minimum), LONGEST_NEGATIVE_TTL);
}

function recordsAt(message: Message, name: string, type: number): DnsRecord[] {
  return message.answers.filter(
    (record) =>
      (record.type === type || type === RecordType.ANY) &&
      (record.class & ~MDNS_CLASS_BIT) === RecordClass.IN &&
      isSameName(record.name, name),
  );
}

/** Follows the CNAMEs from the question. Records that are not on that path are ignored. */
export function answerOf(message: Message, question: string, type: number): Answer {
  let name = question;
  let ttl = LONGEST_TTL;
  let aliases = 0;
  for (; aliases <= MOST_ALIASES; aliases++) {
    const records = recordsAt(message, name, type);
    for (const record of records) ttl = Math.min(ttl, usable(record.ttl));
    if (records.length > 0) return { kind: "records", name, aliases, records, ttl };
    const alias = recordsAt(message, name, RecordType.CNAME).at(0);
    if (alias === undefined) break;
    name = canonicalName(alias.data as string);
    ttl = Math.min(ttl, usable(alias.ttl));
  }
  const soa = message.authorities.find((record) => record.type === RecordType.SOA);
  const isDenial = message.rcode === Rcode.NXDOMAIN;
  if (aliases > MOST_ALIASES || (aliases > 0 && soa === undefined && !isDenial))
    return { kind: "alias", name, aliases, records: [], ttl };
  const isReferral =
    soa === undefined && !message.flags.aa && !message.flags.ra && message.authorities.length > 0;
  const kind = isDenial ? "no such name" : isReferral ? "referral" : "no data";
  return { kind, name, aliases, records: [], ttl: Math.min(ttl, negativeTtl(soa)) };
}
