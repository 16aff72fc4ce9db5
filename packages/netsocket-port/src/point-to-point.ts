/** What the two ends agreed on. They are empty while the link is down. */
export interface PointToPointSettings {
  readonly address: string;
  readonly peerAddress: string;
  readonly dnsServers: readonly string[];
}

/**
 * Carries IPv4 packets to one peer, as PPP does, for a stack on the chip to stand on. `send` and `receive` never wait
 * or allocate. They copy from or to the caller's buffer, starting at index 0.
 */
export interface PointToPointPort {
  readonly isLinkUp: boolean;
  readonly settings: PointToPointSettings;
  /**
   * A port that also carries IPv6 has this while it does: the last 8 bytes of our link-local address. Another address is
   * another array, and the handler runs after a change.
   */
  readonly ipv6Id?: Uint8Array;
  /** The longest packet that the peer takes, which is at most 1,500. */
  readonly mtu: number;
  /** What the last failure was, in a few words. It may be empty. */
  readonly detail: string;
  /**
   * The handler runs in the event loop, and never within a call: after `isLinkUp` has changed, and whenever a `send`
   * or `receive` that gave `wouldBlock` may now get on.
   */
  setHandler(handler: () => void): void;
  /** Makes one attempt, which ends within a bounded time. It gives `ok` once the link is up. */
  connect(): Promise<number>;
  /** Also makes a pending `connect` fail. */
  disconnect(): Promise<number>;
  /** Gives `ok`, `wouldBlock` or `noConnection`. */
  send(packet: Uint8Array, length: number): number;
  /** Takes the oldest packet and returns its length, or `wouldBlock`. One that does not fit the buffer is dropped. */
  receive(buffer: Uint8Array): number;
}
