import type { StreamPort, TlsInfo, TlsLayer, TlsSettings } from "@solder-os/netsocket-port";
import { NetError } from "./error.js";
import type { NetworkInterface } from "./interface.js";
import { StreamSocket } from "./stream-socket.js";

export interface TlsOptions {
  /** In PEM. Without them, the stack's own roots are trusted. */
  readonly rootCertificates?: string;
  /** In PEM, both or neither. */
  readonly clientCertificate?: string;
  readonly clientKey?: string;
  /** What the certificate must be for. The default is the host that `connect` is given. */
  readonly serverName?: string;
  readonly alpn?: readonly string[];
  /** Takes any certificate, so anyone on the path can read and change all that is sent. */
  readonly dangerouslySkipVerification?: boolean;
  /** In place of the interface's `tls`. */
  readonly tls?: TlsLayer;
}

/** A TLS client. The interface's `tls`, or else its stack, does the TLS, and checks the server's certificate and name. */
export class TlsSocket extends StreamSocket {
  readonly #options: TlsOptions;

  /** With an interface, it is opened on that. */
  constructor(network?: NetworkInterface, options: TlsOptions = {}) {
    super();
    const { rootCertificates, clientCertificate, clientKey, serverName } = options;
    if (rootCertificates !== undefined && !isPem(rootCertificates))
      throw new NetError("PARAMETER", "rootCertificates must be text in PEM, with at least one certificate");
    if ((clientCertificate === undefined) !== (clientKey === undefined))
      throw new NetError("PARAMETER", "give both clientCertificate and clientKey, or neither");
    if (serverName === "") throw new NetError("PARAMETER", "serverName is empty");
    this.#options = options;
    if (network !== undefined) this.open(network);
  }

  /** What the handshake agreed on. Undefined before that, or if the stack does not tell. */
  get info(): TlsInfo | undefined {
    return this.session.port.getTlsInfo?.();
  }

  protected override adopt(network: NetworkInterface, port: StreamPort): void {
    const layer = this.#options.tls ?? network.tls;
    super.adopt(network, layer === undefined ? port : layer.secure(port));
  }

  protected tlsFor(host: string): TlsSettings {
    const { rootCertificates, clientCertificate, clientKey, alpn, serverName = host } = this.#options;
    return {
      serverName: serverName.endsWith(".") ? serverName.slice(0, -1) : serverName,
      verify: this.#options.dangerouslySkipVerification !== true,
      rootCertificates,
      clientCertificate,
      clientKey,
      alpn,
    };
  }
}

function isPem(text: string): boolean {
  return typeof text === "string" && text.includes("-----BEGIN CERTIFICATE-----");
}
