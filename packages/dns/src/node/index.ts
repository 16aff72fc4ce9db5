export { createLookup } from "./lookup.js";
export { createResolver, type NodeResolverOptions } from "./resolver.js";
export { createTransport } from "./transport.js";
