export type { MdnsListener, MdnsPeer, MdnsTransport } from "./mdns.js";
export type { DnsExchange, DnsListener, DnsProtocol, DnsTransport } from "./transport.js";
