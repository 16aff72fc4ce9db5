export interface MdnsPeer {
  readonly address: string;
  readonly port: number;
}

/** Called from the event loop, and never once the transport is closed. */
export interface MdnsListener {
  /** A datagram to port 5353, from a host on the same link. The bytes are the listener's to keep. */
  onMessage(message: Uint8Array, from: MdnsPeer): void;
  /** The link has come up, or `addresses` has changed. */
  onChange(): void;
}

/** Port 5353 on one link, as a member of mDNS's group. It keeps no time. */
export interface MdnsTransport {
  /** This host's on that link, with no zones. There are none while the link is down. */
  readonly addresses: readonly string[];
  setListener(listener: MdnsListener): void;
  /** Gives 16 random bits, which spread the hosts' delays. */
  randomId(): number;
  /** To the group, unless a peer is given. It does not throw: what cannot be sent is lost. */
  send(message: Uint8Array, to?: MdnsPeer): void;
  /** What was sent before still goes out. */
  close(): void;
}
