import type { Pointer } from "@solder-os/foreign";
import type { Clock } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import { NetStatus, type TlsSettings } from "@solder-os/netsocket-port";
import { credentialFailure, Failure, NO_MEMORY } from "./failure.js";
import { type Library, loadLibrary, SEED_BYTES } from "./library.js";
import { type Certificates, type Identity, isName, type MbedTlsOptions } from "./options.js";
import { SessionCache } from "./session-cache.js";

/** The start of 2025. A board that has not been told the time counts from 1970, and an unset RTC from 2000. */
const EARLIEST_MS = 1_735_689_600_000;
const MOST_PROTOCOLS = 8;
const SCRATCH_BYTES = 1024;

function bytesOf(value: string | Uint8Array): Uint8Array {
  return typeof value === "string" ? new TextEncoder().encode(value) : value;
}

function listOf(certificates: Certificates): readonly Uint8Array[] {
  return typeof certificates === "string" || certificates instanceof Uint8Array
    ? [bytesOf(certificates)]
    : certificates.map(bytesOf);
}

/** Gives false if there is no source, or it has failed. */
function fillRandom(bytes: Uint8Array, random: MbedTlsOptions["random"]): boolean {
  try {
    if (random !== undefined) {
      const status = random(bytes);
      if (typeof status === "number" && status < 0) return false;
    } else if (typeof crypto !== "undefined") {
      crypto.getRandomValues(bytes);
    }
  } catch {
    return false;
  }
  return bytes.some((byte) => byte !== bytes[0]);
}

/** What the connections of one layer share. It sets each up. */
export class Client {
  readonly c: Library = loadLibrary();
  readonly clock: Clock;
  readonly sessions: SessionCache;
  /** Bytes pass through it between C and a port, within one call. */
  readonly scratch = new Uint8Array(SCRATCH_BYTES);
  readonly #options: MbedTlsOptions;

  constructor(options: MbedTlsOptions) {
    this.clock = options.clock ?? standardClock;
    this.sessions = new SessionCache(options.sessions ?? 2);
    this.#options = options;
  }

  /** Mbed TLS reads the time for certificates and tickets. */
  passTime(): void {
    const nowMs = this.nowMs();
    this.c.tls_set_time(Math.floor(nowMs / 1000), nowMs % 1000);
  }

  /** Gives a connection that is ready for its handshake. */
  open(settings: TlsSettings): Pointer | Failure {
    const refusal = this.#check(settings);
    if (refusal !== undefined) return refusal;
    const { c } = this;
    const { random, version } = this.#options;
    const seed = new Uint8Array(SEED_BYTES);
    if (!fillRandom(seed, random))
      return new Failure(
        NetStatus.deviceError,
        "there is no true random source, or it has failed: give mbedTls one as `random`",
      );
    const wireVersion = version === undefined ? 0 : version === "1.2" ? 0x0303 : 0x0304;
    const connection = c.tls_open(seed, wireVersion, settings.verify !== false);
    seed.fill(0);
    if (connection === 0) return NO_MEMORY;
    const failure = this.#giveCredentials(connection, settings) ?? this.#start(connection, settings);
    if (failure === undefined) return connection;
    c.tls_close(connection);
    return failure;
  }

  nowMs(): number {
    const { now } = this.#options;
    return Math.floor(now === undefined ? Date.now() : now());
  }

  #check({ serverName, verify, rootCertificates, alpn = [] }: TlsSettings): Failure | undefined {
    if (!isName(serverName) || alpn.length > MOST_PROTOCOLS || !alpn.every(isName))
      return new Failure(
        NetStatus.parameter,
        "the server's name, and each of up to 8 ALPN protocols, has 1 to 255 characters and no NUL",
      );
    if (verify === false || this.#options.preSharedKey !== undefined) return undefined;
    if (listOf(rootCertificates ?? this.#options.roots ?? []).length === 0)
      return new Failure(
        NetStatus.authFailure,
        "no root is trusted: give the socket `rootCertificates`, or mbedTls `roots`",
      );
    if (!(this.nowMs() >= EARLIEST_MS))
      return new Failure(
        NetStatus.authFailure,
        "the date is not known: call syncTime first, or give mbedTls `now`",
      );
    return undefined;
  }

  #giveCredentials(connection: Pointer, settings: TlsSettings): Failure | undefined {
    const { preSharedKey, roots, identity } = this.#options;
    if (preSharedKey !== undefined) {
      const { key } = preSharedKey;
      const error = this.c.tls_set_shared_key(connection, key, key.length, preSharedKey.identity);
      return error < 0 ? credentialFailure("the pre-shared key", error) : undefined;
    }
    const { verify, rootCertificates, clientCertificate, clientKey } = settings;
    const failure =
      verify === false ? undefined : this.#giveRoots(connection, rootCertificates ?? roots ?? []);
    const hasOwn = clientCertificate !== undefined && clientKey !== undefined;
    const chosen = hasOwn ? { certificates: clientCertificate, key: clientKey } : identity;
    return failure ?? (chosen && this.#giveIdentity(connection, chosen));
  }

  /** As in a bundle in PEM, a root that cannot be read is passed over if another can. */
  #giveRoots(connection: Pointer, roots: Certificates): Failure | undefined {
    let failure: Failure | undefined;
    let hasAny = false;
    for (const root of listOf(roots)) {
      const error = this.c.tls_add_roots(connection, root, root.length);
      if (error < 0) failure = credentialFailure("the root certificates", error);
      else hasAny = true;
      if (failure === NO_MEMORY) return failure;
    }
    return hasAny ? undefined : failure;
  }

  #giveIdentity(connection: Pointer, { certificates, key }: Identity): Failure | undefined {
    for (const certificate of listOf(certificates)) {
      const error = this.c.tls_add_certificates(connection, certificate, certificate.length);
      if (error < 0) return credentialFailure("the client's certificate", error);
    }
    let bytes: Uint8Array;
    try {
      bytes = bytesOf(typeof key === "function" ? key() : key);
    } catch (error) {
      return new Failure(NetStatus.parameter, `cannot read the client's key: ${(error as Error).message}`);
    }
    if (!(bytes instanceof Uint8Array)) return new Failure(NetStatus.parameter, "there is no client's key");
    const error = this.c.tls_set_key(connection, bytes, bytes.length);
    if (bytes !== key) bytes.fill(0);
    return error < 0 ? credentialFailure("the client's key", error) : undefined;
  }

  #start(connection: Pointer, settings: TlsSettings): Failure | undefined {
    const { c } = this;
    for (const protocol of settings.alpn ?? []) {
      const error = c.tls_add_protocol(connection, protocol);
      if (error < 0) return credentialFailure("the ALPN protocols", error);
    }
    const error = c.tls_start(connection, settings.serverName);
    return error < 0 ? credentialFailure("this version of TLS", error) : undefined;
  }
}
