/** A transport that has only one way to reach a server, such as HTTPS, uses it for both. */
export type DnsProtocol = "udp" | "tcp";

/** Called from the event loop: never during `send`, and never once the exchange is closed. */
export interface DnsListener {
  /** A whole message from the server's own address and port. The bytes are the listener's to keep. */
  onMessage(message: Uint8Array): void;
  /** No more will come. The reason is a few words, such as "connection refused". */
  onError(reason: string): void;
}

export interface DnsExchange {
  /** Frees all that the exchange holds. It may be called twice, and from the listener. */
  close(): void;
}

/** Carries queries to servers. It keeps no time and retries nothing: the resolver does. */
export interface DnsTransport {
  /** Whether the text names a server that it can reach, such as "192.0.2.1" or "[2001:db8::1]:5353". */
  accepts(server: string): boolean;
  /** Gives 16 bits that nobody who forges replies can guess. */
  randomId(): number;
  /**
   * Sends one query, and reports each message that comes back with its ID. Over UDP it leaves from a port that
   * cannot be guessed, and over TCP each message follows its length in two bytes. It does not throw.
   */
  send(server: string, protocol: DnsProtocol, query: Uint8Array, listener: DnsListener): DnsExchange;
}
