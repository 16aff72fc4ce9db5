import { RecordType } from "../constants.js";
import { badArgument, DnsError, quote } from "../error.js";
import { formatIp, parseIp } from "../ip.js";
import type { DnsRecord } from "../message.js";
import { canonicalName } from "../names.js";
import type { HostAddress } from "./options.js";

const FAMILIES = [4, 6] as const;
const LOOPBACK: readonly HostAddress[] = [
  { address: "127.0.0.1", family: 4, ttl: 0 },
  { address: "::1", family: 6, ttl: 0 },
];

export function toAddress({ type, data, ttl }: DnsRecord): HostAddress {
  return { address: data as string, family: type === RecordType.A ? 4 : 6, ttl };
}

/** Takes an IPv6 address with its zone too, as in "fe80::1%eth0". */
export function literalAddress(text: string): HostAddress | undefined {
  const zone = text.includes(":") ? text.indexOf("%") : -1;
  const bytes = parseIp(zone < 0 ? text : text.slice(0, zone));
  if (bytes === undefined) return undefined;
  return {
    address: formatIp(bytes) + (zone < 0 ? "" : text.slice(zone)),
    family: bytes.length === 4 ? 4 : 6,
    ttl: 0,
  };
}

export function ofFamily(
  host: string,
  all: readonly HostAddress[],
  family?: 4 | 6,
): HostAddress[] | DnsError {
  const found: HostAddress[] = [];
  for (const wanted of family === undefined ? FAMILIES : [family]) {
    for (const each of all)
      if (each.family === wanted) found.push({ address: each.address, family: wanted, ttl: 0 });
  }
  return found.length > 0 ? found : new DnsError("NO_DATA", `${quote(host)} has no IPv${family} address`);
}

/** The names that are known with no traffic. */
export class Hosts {
  readonly #table = new Map<string, HostAddress[]>();

  constructor(hosts: ReadonlyMap<string, readonly string[]> | undefined) {
    for (const [name, addresses] of hosts ?? []) {
      const key = canonicalName(name);
      if (addresses.length > 0)
        this.#table.set(key, [...(this.#table.get(key) ?? []), ...addresses.map(checkAddress)]);
    }
  }

  /** RFC 6761, section 6.3: no name under "localhost" is ever sent to a server. */
  find(name: string): readonly HostAddress[] | undefined {
    const isLoopback =
      name === "localhost." || (name.endsWith(".localhost.") && !name.endsWith("\\.localhost."));
    return this.#table.get(name) ?? (isLoopback ? LOOPBACK : undefined);
  }
}

function checkAddress(text: string): HostAddress {
  const address = typeof text === "string" ? literalAddress(text) : undefined;
  if (address === undefined) throw badArgument(`${quote(text)} is not an IP address`);
  return address;
}
