export type { DnsExchange, DnsListener, DnsProtocol, DnsTransport } from "./transport.js";
