import type { LookupAddress, LookupOptions } from "node:dns";
import type { LookupFunction } from "node:net";
import { DnsError } from "../error.js";
import type { Resolver } from "../resolver/resolver.js";

type Callback = (
  error: NodeJS.ErrnoException | null,
  address: string | LookupAddress[],
  family?: number,
) => void;

/** With the codes that `dns.lookup` gives, which retry logic looks for. */
function asSystemError(error: unknown, hostname: string): NodeJS.ErrnoException {
  if (!(error instanceof DnsError)) return error as Error;
  const isFinal = error.code === "NO_SUCH_NAME" || error.code === "NO_DATA" || error.code === "INVALID_NAME";
  const code = isFinal ? "ENOTFOUND" : "EAI_AGAIN";
  return Object.assign(new Error(`${code}: ${error.message}`, { cause: error }), { code, hostname });
}

function familyOf(family: LookupOptions["family"]): 4 | 6 | undefined {
  if (family === 4 || family === "IPv4") return 4;
  return family === 6 || family === "IPv6" ? 6 : undefined;
}

/** Gives a stand-in for `dns.lookup`, for the `lookup` option of `net`, `http` and undici. */
export function createLookup(resolver: Resolver): LookupFunction {
  return (hostname: string, second: LookupOptions | number | Callback, third?: Callback): void => {
    const callback = (typeof second === "function" ? second : third) as Callback;
    const options: LookupOptions =
      typeof second === "number" ? { family: second } : { ...(second as object) };
    // On the next tick, so that what the callback throws is an uncaught exception, as with `dns.lookup`.
    resolver.lookup(hostname, { family: familyOf(options.family) }).then(
      (found) => {
        const addresses = found.map(({ address, family }) => ({ address, family }));
        if (options.order === "ipv6first") addresses.sort((left, right) => right.family - left.family);
        if (options.all) process.nextTick(callback, null, addresses);
        else process.nextTick(callback, null, addresses[0].address, addresses[0].family);
      },
      (error) => process.nextTick(callback, asSystemError(error, hostname)),
    );
  };
}
