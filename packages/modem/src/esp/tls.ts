import { NetStatus, type TlsSettings } from "@solder-os/netsocket-port";
import { isHostName, isIpv4, isPlainText } from "../text.js";
import { type Channel, LONGEST_DATA, REFUSED } from "./channel.js";

export interface TlsOptions {
  /** Gives the time in seconds since 1970. An ESP32 needs it to check a certificate's dates. */
  readonly unixTime?: () => number;
  /**
   * Trusts the CA in the module's slot 0 when a socket gives no roots. Set it only if you have put your own there:
   * a new module has Espressif's example.
   */
  readonly trustStoredRoot?: boolean;
}

interface Refusal {
  readonly status: number;
  readonly detail: string;
}

/** Slot 0 is the maker's, and is never written. */
const OUR_SLOT = 1;
const LONGEST_NAME = 64;
const MOST_PROTOCOLS = 5;
const SHOW_CERTIFICATE = 1;
const VERIFY_SERVER = 2;
const FLASH_MS = 5000;

const isAddress = (name: string): boolean => isIpv4(name) || name.includes(":");

/** Tells the module how to do a link's TLS. */
export class TlsSetup {
  /** Whether the firmware has AT+SYSMFG. */
  canStore = false;
  readonly #channel: Channel;
  readonly #options: TlsOptions;
  /** What was last written to each namespace of the module's flash. */
  readonly #stored = new Map<string, string>();

  constructor(channel: Channel, options: TlsOptions) {
    this.#channel = channel;
    this.#options = options;
  }

  forget(): void {
    this.#stored.clear();
  }

  /** Finds what stands against these settings, with no command sent. */
  check({
    serverName,
    verify,
    rootCertificates,
    clientCertificate,
    clientKey,
    alpn = [],
  }: TlsSettings): Refusal | undefined {
    const isVerified = verify !== false;
    const files = [isVerified ? rootCertificates : undefined, clientCertificate, clientKey];
    if (!isAddress(serverName) && !isHostName(serverName))
      return { status: NetStatus.parameter, detail: "the server's name is not a host name in ASCII" };
    if (alpn.length > MOST_PROTOCOLS || !alpn.every((name) => name !== "" && isPlainText(name)))
      return {
        status: NetStatus.parameter,
        detail: `ALPN takes up to ${MOST_PROTOCOLS} names of plain text`,
      };
    if (files.some((file) => file !== undefined && file.length > LONGEST_DATA))
      return { status: NetStatus.parameter, detail: `a PEM text may have ${LONGEST_DATA} bytes at most` };
    if (serverName.length > LONGEST_NAME || (isVerified && isAddress(serverName)))
      return {
        status: NetStatus.unsupported,
        detail: `the module checks only host names, of up to ${LONGEST_NAME} bytes`,
      };
    if (!this.canStore && files.some((file) => file !== undefined))
      return { status: NetStatus.unsupported, detail: "this firmware cannot be given certificates" };
    if (isVerified && rootCertificates === undefined && this.#options.trustStoredRoot !== true)
      return { status: NetStatus.authFailure, detail: "no root is trusted: give rootCertificates" };
    return undefined;
  }

  /** Every setting is sent each time, since the module keeps those of the link's last use. */
  async prepare(id: number, tls: TlsSettings): Promise<number> {
    const { serverName, rootCertificates, clientCertificate, clientKey, alpn = [] } = tls;
    const channel = this.#channel;
    const isVerified = tls.verify !== false;
    const mode = (isVerified ? VERIFY_SERVER : 0) | (clientCertificate === undefined ? 0 : SHOW_CERTIFICATE);
    const slots = [
      clientCertificate === undefined ? 0 : OUR_SLOT,
      rootCertificates === undefined ? 0 : OUR_SLOT,
    ];
    const steps = [
      () => this.#store("client_ca", isVerified ? rootCertificates : undefined),
      () => this.#store("client_cert", clientCertificate),
      () => this.#store("client_key", clientKey),
      () => this.#setTime(),
      () => channel.send("AT+CIPSSLCCONF=", [id, mode, ...slots]),
      () => this.#setName(id, serverName),
      () => channel.send("AT+CIPSSLCALPN=", [id, alpn.length, ...alpn]),
    ];
    for (const step of steps) {
      const status = await step();
      if (status < 0) return status;
    }
    return NetStatus.ok;
  }

  async #store(namespace: string, pem: string | undefined): Promise<number> {
    if (pem === undefined || this.#stored.get(namespace) === pem) return NetStatus.ok;
    const bytes = new TextEncoder().encode(pem);
    if (bytes.length > LONGEST_DATA) return NetStatus.parameter;
    this.#stored.delete(namespace);
    const values = [2, namespace, `${namespace}.${OUR_SLOT}`, 8, bytes.length];
    const status = await this.#channel.send("AT+SYSMFG=", values, { data: () => bytes, workMs: FLASH_MS });
    if (status === NetStatus.ok) this.#stored.set(namespace, pem);
    return status;
  }

  async #setTime(): Promise<number> {
    const seconds = this.#options.unixTime?.();
    if (seconds === undefined) return NetStatus.ok;
    if (seconds >= 0 && seconds <= 0xffff_ffff)
      return this.#channel.send("AT+SYSTIMESTAMP=", [Math.floor(seconds)]);
    this.#channel.detail = "unixTime must give seconds since 1970";
    return NetStatus.parameter;
  }

  async #setName(id: number, name: string): Promise<number> {
    if (isAddress(name)) {
      // Nothing is verified, so a firmware that will not forget the last name does no harm.
      const status = await this.#channel.send("AT+CIPSSLCSNI=", [id, ""]);
      return status === REFUSED ? NetStatus.ok : status;
    }
    const status = await this.#channel.send("AT+CIPSSLCSNI=", [id, name]);
    return status < 0 ? status : this.#channel.send("AT+CIPSSLCCN=", [id, name]);
  }
}
