import { parseIp } from "./ip.js";

export interface ServerAddress {
  /** An IPv6 address may end in a zone, as in "fe80::1%eth0". */
  readonly address: string;
  readonly family: 4 | 6;
  readonly port: number;
}

const DNS_PORT = 53;

/** Gives 0 for anything but a port's number. */
function parsePort(text: string): number {
  let port = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 0x30;
    port = (port * 10 + digit) | 0;
    if (digit < 0 || digit > 9 || port > 0xffff) return 0;
  }
  return port;
}

function serverAt(address: string, family: 4 | 6, port: number): ServerAddress | undefined {
  const zone = family === 6 ? address.indexOf("%") : -1;
  const bytes = parseIp(zone < 0 ? address : address.slice(0, zone));
  const isValid = bytes?.length === (family === 4 ? 4 : 16) && zone < address.length - 1 && port > 0;
  return isValid ? { address, family, port } : undefined;
}

/** Reads "192.0.2.1", "192.0.2.1:5353", "2001:db8::1" or "[2001:db8::1]:5353". Any other text gives undefined. */
export function parseServer(text: string): ServerAddress | undefined {
  const colon = text.lastIndexOf(":");
  if (colon < 0) return serverAt(text, 4, DNS_PORT);
  const port = parsePort(text.slice(colon + 1));
  if (colon === text.indexOf(":")) return serverAt(text.slice(0, colon), 4, port);
  if (!text.startsWith("[")) return serverAt(text, 6, DNS_PORT);
  if (text.endsWith("]")) return serverAt(text.slice(1, -1), 6, DNS_PORT);
  return text[colon - 1] === "]" ? serverAt(text.slice(1, colon - 1), 6, port) : undefined;
}
