import type { TlsSettings } from "@solder-os/netsocket-port";

/** The certificates are checked again after this long, however often the session was resumed. */
const LONGEST_AGE_MS = 86_400_000;

interface Entry {
  readonly port: number;
  readonly settings: TlsSettings;
  readonly session: Uint8Array;
  /** The date of the handshake that checked the certificates, or an earlier one. */
  readonly sinceMs: number;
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
  take(port: number, settings: TlsSettings, nowMs: number): Entry | undefined {
    const entry = this.#remove(port, settings);
    if (entry === undefined || Math.abs(nowMs - entry.sinceMs) < LONGEST_AGE_MS) return entry;
    entry.session.fill(0);
    return undefined;
  }

  keep(entry: Entry): void {
    this.#remove(entry.port, entry.settings)?.session.fill(0);
    this.#entries.push(entry);
    if (this.#entries.length > this.#capacity) this.#entries.shift()?.session.fill(0);
  }

  #remove(port: number, settings: TlsSettings): Entry | undefined {
    const index = this.#entries.findIndex(
      (entry) => entry.port === port && trustsAlike(entry.settings, settings),
    );
    return index < 0 ? undefined : this.#entries.splice(index, 1)[0];
  }
}
