import { parseServer, type ServerAddress } from "@solder-os/dns";
import type { DnsExchange, DnsListener, DnsTransport } from "@solder-os/dns-port";
import {
  type DatagramPort,
  type Endpoint,
  NetStatus,
  type NetworkStack,
  type SocketPort,
  type StreamPort,
} from "@solder-os/netsocket-port";
import { SocketAddress } from "../address.js";
import { codeOf } from "../error.js";

/** What the resolver offers in EDNS. */
const LONGEST_DATAGRAM = 1232;
/** The ports that no service uses, of which there are 2 ** 14. */
const FIRST_DYNAMIC_PORT = 49_152;

class Exchange implements DnsExchange {
  isOpen = true;
  readonly listener: DnsListener;
  readonly #port: SocketPort;

  constructor(port: SocketPort, listener: DnsListener) {
    this.#port = port;
    this.listener = listener;
  }

  /** Returns whether the status is a count. Any failure but `wouldBlock` ends the exchange. */
  passes(status: number): boolean {
    if (status < 0 && status !== NetStatus.wouldBlock) this.fail(this.#port.detail || codeOf(status));
    return status >= 0;
  }

  fail(reason: string): void {
    if (!this.isOpen) return;
    this.close();
    this.listener.onError(reason);
  }

  close(): void {
    if (this.isOpen) this.#port.close();
    this.isOpen = false;
  }
}

async function overUdp(
  exchange: Exchange,
  port: DatagramPort,
  server: Endpoint,
  query: Uint8Array,
  draw: number,
): Promise<void> {
  // If the port is taken, or the stack cannot bind, the stack picks one.
  await port.bind({
    address: server.address.includes(":") ? "::" : "",
    port: FIRST_DYNAMIC_PORT + (draw >> 2),
  });
  const nothing = new Uint8Array(0);
  const from = { address: "", port: 0 };
  let isSent = false;
  function proceed(): void {
    isSent ||= exchange.passes(port.sendTo(server, query));
    while (isSent && exchange.isOpen) {
      // On a chip, a buffer for the longest reply of each pending query is much of the heap.
      const needed = port.peekFrom?.(nothing, from) ?? LONGEST_DATAGRAM;
      if (!exchange.passes(needed)) return;
      const buffer = new Uint8Array(needed);
      const length = port.receiveFrom(buffer, from);
      if (!exchange.passes(length)) return;
      if (from.address === server.address && from.port === server.port)
        exchange.listener.onMessage(length < needed ? buffer.slice(0, length) : buffer);
    }
  }
  if (!exchange.isOpen) return;
  port.setHandler(proceed);
  proceed();
}

/** RFC 1035, section 4.2.2: each message follows its length. */
async function overTcp(
  exchange: Exchange,
  port: StreamPort,
  server: Endpoint,
  query: Uint8Array,
): Promise<void> {
  const status = await port.connect(server);
  let unsent = new Uint8Array(2 + query.length);
  unsent[0] = query.length >> 8;
  unsent[1] = query.length;
  unsent.set(query, 2);
  const prefix = new Uint8Array(2);
  let part = prefix;
  let filled = 0;
  function proceed(): void {
    while (unsent.length > 0) {
      const count = port.send(unsent);
      if (!exchange.passes(count)) return;
      unsent = unsent.subarray(count);
    }
    while (exchange.isOpen) {
      const count = port.receive(part.subarray(filled));
      if (count === 0) exchange.fail("the connection was closed");
      if (!exchange.passes(count)) return;
      filled += count;
      if (filled < part.length) continue;
      filled = 0;
      if (part !== prefix) exchange.listener.onMessage(part);
      const length = (prefix[0] << 8) | prefix[1];
      part = part === prefix && length > 0 ? new Uint8Array(length) : prefix;
    }
  }
  if (!exchange.isOpen || !exchange.passes(status)) return;
  port.setHandler(proceed);
  proceed();
}

/** Each query has a socket of its own. With none free it is as if lost, and the resolver tries again later. */
export function createTransport(stack: NetworkStack): DnsTransport {
  return {
    accepts: (server) => parseServer(server) !== undefined,
    randomId: () => stack.randomId(),
    send(text, protocol, query, listener) {
      const { address, port: number } = parseServer(text) as ServerAddress;
      const server = new SocketAddress(address, number);
      const port = protocol === "udp" ? stack.openDatagram() : stack.openStream();
      if (typeof port === "number") return { close() {} };
      const exchange = new Exchange(port, listener);
      if (protocol === "udp") void overUdp(exchange, port as DatagramPort, server, query, stack.randomId());
      else void overTcp(exchange, port as StreamPort, server, query);
      return exchange;
    },
  };
}
