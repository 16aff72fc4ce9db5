export { createLookup } from "./lookup.js";
export { createMdns, type NodeMdnsOptions } from "./mdns.js";
export { createResolver, type NodeResolverOptions } from "./resolver.js";
export type { SearchOptions } from "./search-list.js";
export { createTransport } from "./transport.js";
