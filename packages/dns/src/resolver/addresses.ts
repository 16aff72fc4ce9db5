import { RecordType } from "../constants.js";
import { badArgument, DnsError, quote } from "../error.js";
import { formatIp, parseIp } from "../ip.js";
import type { DnsRecord } from "../message.js";
import { canonicalName } from "../names.js";
import type { HostAddress } from "./options.js";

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
  const found = all.filter((each) => family === undefined || each.family === family);
  if (found.length === 0) return new DnsError("NO_DATA", `${quote(host)} has no IPv${family} address`);
  const ordered = [
    ...found.filter((each) => each.family === 4),
    ...found.filter((each) => each.family === 6),
  ];
  return ordered.map(({ address, family }) => ({ address, family, ttl: 0 }));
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
    return this.#table.get(name) ?? (isLoopback ? ["127.0.0.1", "::1"].map(checkAddress) : undefined);
  }
}

function checkAddress(text: string): HostAddress {
  const address = typeof text === "string" ? literalAddress(text) : undefined;
  if (address === undefined) throw badArgument(`${quote(text)} is not an IP address`);
  return address;
}
