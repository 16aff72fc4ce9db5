import { createSocket, type Socket } from "node:dgram";
import type { DnsExchange, DnsListener } from "@solder-os/dns-port";
import { parseServer, type ServerAddress } from "../server.js";

/**
 * Opening a socket costs more than a query does, so queries that overlap share one. It takes only this many in its
 * life, and none after it has fallen idle, so a port that a forger learns is soon of no use.
 */
const QUERIES_PER_SOCKET = 32;

const idOf = (message: Uint8Array): number => (message[0] << 8) | message[1];

/** A socket on a port that the system picks at random. It is connected, so the system drops others' datagrams. */
class Channel {
  readonly #socket: Socket;
  readonly #listeners = new Map<number, DnsListener>();
  readonly #onClose: () => void;
  readonly #onSent = (error: Error | null): void => {
    if (error) this.#fail(error);
  };
  readonly #unsent: Uint8Array[] = [];
  #uses = 0;
  #isClosed = false;

  constructor({ address, family, port }: ServerAddress, onClose: () => void) {
    this.#onClose = onClose;
    this.#socket = createSocket({
      type: family === 4 ? "udp4" : "udp6",
      // It is given only addresses.
      lookup: (literal, _options, callback) => callback(null, literal, family),
    });
    this.#socket.on("error", (error) => this.#fail(error));
    this.#socket.on("message", ({ buffer, byteOffset, length }) => {
      const message = new Uint8Array(buffer, byteOffset, length);
      this.#listeners.get(idOf(message))?.onMessage(message);
    });
    this.#socket.on("connect", () => this.#transmit());
    this.#socket.connect(port, address);
  }

  admits(query: Uint8Array): boolean {
    return this.#uses < QUERIES_PER_SOCKET && !this.#listeners.has(idOf(query));
  }

  send(query: Uint8Array, listener: DnsListener): DnsExchange {
    const id = idOf(query);
    this.#listeners.set(id, listener);
    // The first waits for the socket. Others leave together, which spares the server a wake-up for each.
    if (this.#uses++ > 0 && this.#unsent.length === 0) setImmediate(() => this.#transmit());
    this.#unsent.push(query);
    return {
      close: () => {
        if (this.#listeners.get(id) === listener) this.#listeners.delete(id);
        if (this.#listeners.size === 0) this.#close();
      },
    };
  }

  /** A copy in Node's pool of Buffers is cheaper than giving a small array memory of its own. */
  #transmit(): void {
    if (this.#isClosed) return;
    for (const query of this.#unsent.splice(0)) this.#socket.send(Buffer.from(query), this.#onSent);
  }

  #fail(error: NodeJS.ErrnoException): void {
    // It may have come during the constructor, or `send`.
    process.nextTick(() => {
      this.#close();
      for (const [id, listener] of this.#listeners) {
        this.#listeners.delete(id);
        listener.onError(error.code ?? error.message);
      }
    });
  }

  #close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    // Later, so that the next query does not wait for it.
    setImmediate(() => this.#socket.close());
    this.#onClose();
  }
}

export class UdpPool {
  /** The newest of each server. */
  readonly #channels = new Map<string, Channel>();

  send(server: string, query: Uint8Array, listener: DnsListener): DnsExchange {
    const current = this.#channels.get(server);
    if (current?.admits(query)) return current.send(query, listener);
    const channel: Channel = new Channel(parseServer(server) as ServerAddress, () => {
      if (this.#channels.get(server) === channel) this.#channels.delete(server);
    });
    this.#channels.set(server, channel);
    return channel.send(query, listener);
  }
}
