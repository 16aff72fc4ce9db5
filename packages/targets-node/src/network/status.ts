import type { Endpoint } from "@solder-os/netsocket-port";
import { NetStatus } from "@solder-os/netsocket-port";

const STATUSES = new Map<string, number>([
  // Mbed's test plan asks for this, and not for `addressInUse`.
  ["EADDRINUSE", NetStatus.parameter],
  ["EADDRNOTAVAIL", NetStatus.parameter],
  ["EAFNOSUPPORT", NetStatus.parameter],
  ["EINVAL", NetStatus.parameter],
  ["EACCES", NetStatus.parameter],
  ["EMSGSIZE", NetStatus.parameter],
  ["ENODEV", NetStatus.parameter],
  ["ECONNREFUSED", NetStatus.noConnection],
  ["ENETUNREACH", NetStatus.noConnection],
  ["EHOSTUNREACH", NetStatus.noConnection],
  ["ECONNRESET", NetStatus.connectionLost],
  ["ECONNABORTED", NetStatus.connectionLost],
  ["EPIPE", NetStatus.connectionLost],
  ["ETIMEDOUT", NetStatus.connectionTimeout],
  ["EMFILE", NetStatus.noSocket],
  ["ENFILE", NetStatus.noSocket],
  ["ENOBUFS", NetStatus.noMemory],
  ["ENOMEM", NetStatus.noMemory],
]);

export function statusOf(error: NodeJS.ErrnoException, otherwise: number): number {
  return STATUSES.get(error.code ?? "") ?? otherwise;
}

/** OpenSSL's own message is a line of its log, of which `reason` is the part for people. */
export function detailOf(error: NodeJS.ErrnoException & { library?: string; reason?: string }): string {
  if (error.syscall !== undefined) return error.code ?? error.message;
  return error.library === undefined ? error.message : (error.reason ?? error.message);
}

/** An IPv4 peer of a socket that has both families is given as IPv4. */
export function fill(endpoint: Endpoint, address: string | undefined, port: number | undefined): number {
  if (address === undefined || port === undefined) return NetStatus.noAddress;
  endpoint.address = address.startsWith("::ffff:") && address.includes(".") ? address.slice(7) : address;
  endpoint.port = port;
  return NetStatus.ok;
}
