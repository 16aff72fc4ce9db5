import { type Pointer, readBytes, writeBytes } from "@solder-os/foreign";
import { NetStatus, type StreamPort, type TlsInfo, type TlsSettings } from "@solder-os/netsocket-port";
import type { Client } from "./client.js";
import { Failure, protocolFailure } from "./failure.js";
import { Transport } from "./library.js";

/** Mbed TLS at work on a TCP port. Each method gives a count or a `NetStatus`, and after a failure does nothing more. */
export class Connection {
  failure: Failure | undefined = undefined;
  readonly #client: Client;
  readonly #handle: Pointer;
  readonly #port: StreamPort;
  readonly #remotePort: number;
  readonly #sinceMs: number;
  readonly #settings: TlsSettings;
  /** The one that was offered to the server, until the handshake is over. */
  #session: Uint8Array | undefined;
  #isHandshaking = true;
  #hasPeerFinished = false;

  constructor(client: Client, handle: Pointer, port: StreamPort, remotePort: number, settings: TlsSettings) {
    this.#client = client;
    this.#handle = handle;
    this.#port = port;
    this.#remotePort = remotePort;
    this.#settings = settings;
    const nowMs = client.nowMs();
    const entry = client.sessions.take(remotePort, settings, nowMs);
    const session = entry?.session;
    this.#sinceMs = entry?.sinceMs ?? nowMs;
    if (session !== undefined) client.c.tls_resume(handle, session, session.length);
    this.#session = session;
  }

  get info(): TlsInfo {
    const { c } = this.#client;
    return {
      version: c.tls_version(this.#handle) ?? "",
      cipherSuite: c.tls_cipher_suite(this.#handle) ?? "",
      alpnProtocol: c.tls_protocol(this.#handle) ?? "",
    };
  }

  /** Gives 1 when the handshake is over, and 0 if it has more to do at once. */
  step(): number {
    this.#client.passTime();
    const result = this.#client.c.tls_step(this.#handle, this.#send, this.#receive);
    if (result === 1) {
      if (this.#session !== undefined) this.#keep(this.#session);
      this.#session = undefined;
      this.#isHandshaking = false;
    }
    return this.#statusOf(result);
  }

  read(buffer: Uint8Array, peeks: boolean): number {
    if (this.#hasPeerFinished) return 0;
    if (this.failure !== undefined) return this.failure.status;
    const { c } = this.#client;
    this.#client.passTime();
    const count = c.tls_read(this.#handle, buffer, buffer.length, peeks, this.#send, this.#receive);
    this.#hasPeerFinished = count === 0;
    return this.#statusOf(count);
  }

  write(bytes: Uint8Array): number {
    if (this.failure !== undefined) return this.failure.status;
    return this.#statusOf(
      this.#client.c.tls_write(this.#handle, bytes, bytes.length, this.#send, this.#receive),
    );
  }

  flush(): number {
    return this.failure?.status ?? this.#statusOf(this.#client.c.tls_flush(this.#handle, this.#send));
  }

  /** Follows a `flush` that gave `ok`. */
  finish(): number {
    return this.#statusOf(this.#client.c.tls_finish(this.#handle, this.#send));
  }

  close(): void {
    this.#session?.fill(0);
    this.#client.c.tls_close(this.#handle);
  }

  readonly #send = (source: Pointer, length: number): number => {
    const bytes = this.#client.scratch.subarray(0, length);
    readBytes(source, bytes);
    const count = this.#port.send(bytes);
    // A server that refuses a handshake hangs up at once. Its alert says why, so the next read reports the failure.
    const isCutOff = this.#isHandshaking && count < 0 && count !== NetStatus.wouldBlock;
    return isCutOff ? bytes.length : this.#moved(count);
  };

  readonly #receive = (target: Pointer, length: number): number => {
    const buffer = this.#client.scratch.subarray(0, length);
    const count = this.#port.receive(buffer);
    if (count > 0) writeBytes(target, count === buffer.length ? buffer : buffer.subarray(0, count));
    return count === 0 ? Transport.ended : this.#moved(count);
  };

  #moved(count: number): number {
    if (count >= 0) return count;
    if (count === NetStatus.wouldBlock) return Transport.blocked;
    this.failure = new Failure(count, this.#port.detail);
    return Transport.failed;
  }

  #statusOf(result: number): number {
    this.#keepSession();
    if (result >= 0) return result;
    if (result === Transport.blocked) return NetStatus.wouldBlock;
    const { c } = this.#client;
    if (result !== Transport.failed || this.failure === undefined)
      this.failure = protocolFailure(
        result,
        c.tls_certificate_faults(this.#handle),
        c.tls_alert(this.#handle),
      );
    return this.failure.status;
  }

  #keepSession(): void {
    const { c } = this.#client;
    const length = c.tls_session_length(this.#handle);
    if (length === 0) return;
    const session = new Uint8Array(length);
    c.tls_take_session(this.#handle, session);
    this.#keep(session);
  }

  #keep(session: Uint8Array): void {
    this.#client.sessions.keep({
      port: this.#remotePort,
      settings: this.#settings,
      session,
      sinceMs: this.#sinceMs,
    });
  }
}
