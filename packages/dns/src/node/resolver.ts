import dns from "node:dns";
import type { ResolverOptions } from "../resolver/options.js";
import { Resolver } from "../resolver/resolver.js";
import { toAscii } from "../to-ascii.js";
import { readSystemHosts } from "./hosts.js";
import { createTransport } from "./transport.js";

export type NodeResolverOptions = Partial<ResolverOptions>;

/** Without `servers`, it uses the system's, and the system's hosts file. Both are read once, now. */
export function createResolver(options: NodeResolverOptions = {}): Resolver {
  return new Resolver({
    ...options,
    transport: options.transport ?? createTransport(),
    // Through the default export, which follows `dns.setServers`.
    servers: options.servers ?? dns.getServers(),
    hosts: options.hosts ?? (options.servers === undefined ? readSystemHosts() : undefined),
    toAscii: options.toAscii ?? toAscii,
  });
}
