import type { TlsSettings } from "@solder-os/netsocket-port";

interface Entry {
  readonly port: number;
  readonly settings: TlsSettings;
  readonly session: Uint8Array;
}

/** A resumed session shows no certificates, so it serves only a socket that would have checked and sent the same. */
function trustsAlike(a: TlsSettings, b: TlsSettings): boolean {
  return (
    a.serverName === b.serverName &&
    a.verify === b.verify &&
    a.rootCertificates === b.rootCertificates &&
    a.clientCertificate === b.clientCertificate &&
    a.clientKey === b.clientKey
  );
}

/** The newest session with each of a few servers. */
export class SessionCache {
  readonly #capacity: number;
  /** The oldest is first. */
  readonly #entries: Entry[] = [];

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** Its connection gives it back after a handshake that succeeds, since a server need not send another ticket. */
  take(port: number, settings: TlsSettings): Uint8Array | undefined {
    const index = this.#entries.findIndex(
      (entry) => entry.port === port && trustsAlike(entry.settings, settings),
    );
    if (index < 0) return undefined;
    const { session } = this.#entries[index];
    this.#entries.splice(index, 1);
    return session;
  }

  keep(port: number, settings: TlsSettings, session: Uint8Array): void {
    this.take(port, settings)?.fill(0);
    this.#entries.push({ port, settings, session });
    if (this.#entries.length > this.#capacity) this.#entries.shift()?.session.fill(0);
  }
}
