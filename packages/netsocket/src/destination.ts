import { DnsError, type HostAddress } from "@solder-os/dns";
import { type Destination, SocketAddress } from "./address.js";
import type { Deadline } from "./deadline.js";
import { checkInteger, NetError } from "./error.js";
import type { NetworkInterface } from "./interface.js";

/** A lookup always has an end. */
const LONGEST_LOOKUP_MS = 10_000;

export function checkDestination(to: Destination): Destination {
  if (!(to instanceof SocketAddress) && (typeof to?.host !== "string" || to.host === ""))
    throw new NetError("PARAMETER", "a destination is a SocketAddress, or has a host and a port");
  checkInteger("a destination's port", to.port, 1, 0xffff);
  return to;
}

function asNetError(error: unknown): unknown {
  if (!(error instanceof DnsError)) return error;
  const code =
    error.code === "TIMED_OUT" ? "TIMEOUT" : error.code === "INVALID_NAME" ? "PARAMETER" : "DNS_FAILURE";
  return new NetError(code, error.message, { cause: error });
}

const hasOnlyIpv6 = (network: NetworkInterface): boolean => network.settings.address.includes(":");

/** Gives at least one address, of a family that the stack has. */
export async function addressesOf(
  network: NetworkInterface,
  to: Destination,
  deadline: Deadline,
  signal: AbortSignal,
): Promise<SocketAddress[]> {
  if (to instanceof SocketAddress) return [to];
  const { families } = network.stack;
  const lookUp = (family: 4 | 6 | undefined): Promise<HostAddress[]> => {
    const timeout = Math.min(deadline.remainingMs, LONGEST_LOOKUP_MS);
    return (network.localResolver?.(to.host) ?? network.resolver).lookup(to.host, {
      family,
      timeout,
      signal,
    });
  };
  try {
    let found = await lookUp(families.length === 1 ? families[0] : undefined);
    // A lookup of both families does not wait long for IPv6, which is all that this interface can use.
    if (families.length > 1 && found.every(({ family }) => family === 4) && hasOnlyIpv6(network)) {
      try {
        found = [...(await lookUp(6)), ...found];
      } catch (error) {
        // Loopback, or another interface of the stack, may still serve.
        if (!(error instanceof DnsError)) throw error;
      }
    }
    return found.map(({ address }) => new SocketAddress(address, to.port));
  } catch (error) {
    throw asNetError(error);
  }
}
