import type { NetworkInterface } from "@solder-os/netsocket";
import { IpAddress, isIpv6Host, isLinkLocal, parseIpv6 } from "@solder-os/netstack/link";
import { Backbone } from "./backbone.js";
import { checkRange, refuse } from "./error.js";
import { MOST_DNS_SERVERS } from "./nd/advertisement.js";
import type { BorderRouterRole, RoleInstaller } from "./role.js";
import { Root } from "./rpl/root.js";
import { CONTEXT_COUNT, Context } from "./wire/contexts.js";

export interface BorderRouterOptions {
  /** The mesh's own, such as "2001:db8:1::/64". The backbone's router needs a route for it, through this node. */
  readonly prefix: string;
  /** Another interface of the same stack, which has IPv6. Without one, the mesh reaches only itself. */
  readonly backbone?: NetworkInterface;
  /** Up to two IPv6 addresses, for all the nodes. The default is the backbone's. */
  readonly dnsServers?: readonly string[];
  /** Up to 16 prefixes that the nodes leave out of their headers. The default is `prefix` alone. */
  readonly contexts?: readonly string[];
  /** How many nodes may join. The default is 256. */
  readonly routes?: number;
}

function parseAddress(text: string): IpAddress | undefined {
  const address = new IpAddress();
  const isValid = typeof text === "string" && !text.includes("%") && parseIpv6(text, address);
  return isValid && isIpv6Host(address) && !isLinkLocal(address) ? address : undefined;
}

function parsePrefix(text: string): Context {
  const slash = typeof text === "string" ? text.indexOf("/") : -1;
  const address = slash < 0 ? undefined : parseAddress(text.slice(0, slash));
  const context = new Context();
  while (address !== undefined && context.bits <= 128 && `${context.bits}` !== text.slice(slash + 1))
    context.bits++;
  if (address === undefined || context.bits > 128)
    refuse(`a prefix is such as "2001:db8:1::/64", but got "${text}"`);
  context.prefix.copy(address);
  if (!context.applyTo(new IpAddress()).equals(address))
    refuse(`the prefix ${text} has bits set beyond its length`);
  return context;
}

/** The `role` of the one node that starts a mesh, and joins it to another network. Without this call, none of that is linked. */
export function borderRouter(options: BorderRouterOptions): BorderRouterRole {
  const { prefix, bits } = parsePrefix(options?.prefix);
  if (bits !== 64) refuse(`the mesh's prefix must have 64 bits, but has ${bits}`);
  const { backbone, dnsServers, contexts = [options.prefix] } = options;
  checkRange("the number of contexts", contexts.length, 0, CONTEXT_COUNT);
  checkRange("the number of dnsServers", dnsServers?.length ?? 0, 0, MOST_DNS_SERVERS);
  for (const server of dnsServers ?? [])
    if (parseAddress(server) === undefined)
      refuse(`a DNS server needs a routed IPv6 address, but got "${server}"`);
  const routes = checkRange("routes", options.routes ?? 256, 1, 4096);
  const settings = { prefix, contexts: contexts.map((each) => parsePrefix(each)), routes };
  const installer: RoleInstaller = {
    name: "border router",
    backbone,
    install: (node) => new Root(node, settings, new Backbone(node, backbone, dnsServers)),
  };
  return installer;
}
