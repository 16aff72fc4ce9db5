export type { BrowseListener } from "./browser.js";
export { type Advertisement, isLocalName, Mdns, type MdnsOptions, type Stoppable } from "./mdns.js";
export type { Service, ServiceInit } from "./service.js";
