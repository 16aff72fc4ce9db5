import { formatIp, parseIp, quote } from "@solder-os/dns";
import { checkInteger, NetError } from "./error.js";

/** An address, or a name or address that is still text. */
export type Destination = SocketAddress | { readonly host: string; readonly port: number };

/** With its "%", or else empty. */
function zoneOf(address: string): string {
  const start = address.indexOf("%");
  return start < 0 ? "" : address.slice(start);
}

function bytesOf(address: string): Uint8Array | undefined {
  return parseIp(address.slice(0, address.length - zoneOf(address).length));
}

function isZone(zone: string): boolean {
  for (let index = 1; index < zone.length; index++) {
    const code = zone.charCodeAt(index);
    if (code <= 0x22 || code >= 0x7f || zone[index] === "%") return false;
  }
  return zone.length > 1;
}

/** An IPv4 or IPv6 address, and a port. It never changes. */
export class SocketAddress {
  /** In its one spelling, with any zone: "192.0.2.1" or "fe80::1%eth0". */
  readonly address: string;
  readonly family: 4 | 6;
  readonly port: number;

  constructor(address: string | Uint8Array, port = 0) {
    const zone = typeof address === "string" ? zoneOf(address) : "";
    const bytes = typeof address === "string" ? bytesOf(address) : address;
    const isIpv6 = bytes?.length === 16 && (zone === "" || isZone(zone));
    if (bytes === undefined || !(isIpv6 || (bytes?.length === 4 && zone === "")))
      throw new NetError("PARAMETER", `${quote(address)} is not an IP address`);
    this.address = formatIp(bytes) + zone;
    this.family = isIpv6 ? 6 : 4;
    this.port = checkInteger("a port", port, 0, 0xffff);
  }

  /** Reads what `toString` gives: "192.0.2.1:80" or "[2001:db8::1]:80". */
  static parse(text: string): SocketAddress {
    const colon = typeof text === "string" ? text.lastIndexOf(":") : -1;
    const host = colon < 0 ? "" : text.slice(0, colon);
    const port = colon < 0 ? Number.NaN : Number.parseInt(text.slice(colon + 1), 10);
    const isBracketed = host.startsWith("[") && host.endsWith("]");
    if (`${host}:${port}` !== text || isBracketed !== host.includes(":"))
      throw new NetError(
        "PARAMETER",
        `${quote(text)} is not an address with a port, such as "[2001:db8::1]:80"`,
      );
    return new SocketAddress(isBracketed ? host.slice(1, -1) : host, port);
  }

  /** A new array of 4 or 16 bytes. */
  get bytes(): Uint8Array {
    return bytesOf(this.address) as Uint8Array;
  }

  get isMulticast(): boolean {
    return this.family === 4 ? this.bytes[0] >> 4 === 0xe : this.bytes[0] === 0xff;
  }

  equals(other: SocketAddress): boolean {
    return this.address === other.address && this.port === other.port;
  }

  toString(): string {
    return this.family === 4 ? `${this.address}:${this.port}` : `[${this.address}]:${this.port}`;
  }
}
