import { randomInt } from "node:crypto";
import type { DnsTransport } from "@solder-os/dns-port";
import { parseServer, type ServerAddress } from "../server.js";
import { sendOverTcp } from "./tcp.js";
import { UdpPool } from "./udp.js";

/** UDP and TCP, on Node's sockets. It holds none while no query is under way. */
export function createTransport(): DnsTransport {
  const udp = new UdpPool();
  return {
    accepts: (server) => parseServer(server) !== undefined,
    randomId: () => randomInt(0x1_0000),
    send(server, protocol, query, listener) {
      if (protocol === "udp") return udp.send(server, query, listener);
      return sendOverTcp(parseServer(server) as ServerAddress, query, listener);
    },
  };
}
