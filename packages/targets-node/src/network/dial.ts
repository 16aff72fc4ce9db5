import { connect as connectTcp, isIP, type Socket } from "node:net";
import { checkServerIdentity, connect as connectTls } from "node:tls";
import { domainToASCII } from "node:url";
import type { Endpoint, TlsSettings } from "@solder-os/netsocket-port";
import type { Inbox } from "./inbox.js";

/** Starts a connection, which emits "connect" or, with TLS, "secureConnect". It throws for a bad certificate or key. */
export function dial(
  to: Readonly<Endpoint>,
  from: Partial<Endpoint>,
  tls: TlsSettings | undefined,
  inbox: Inbox,
): Socket {
  const options = {
    host: to.address,
    port: to.port,
    localAddress: from.address,
    localPort: from.port,
    allowHalfOpen: true,
  };
  if (tls === undefined) return connectTcp({ ...options, onread: inbox.reader() });
  const isAscii = /^\p{ASCII}*$/u.test(tls.serverName);
  const serverName = isAscii ? tls.serverName : domainToASCII(tls.serverName) || tls.serverName;
  return connectTls({
    ...options,
    // RFC 6066 forbids an address there.
    servername: isIP(serverName) === 0 ? serverName : undefined,
    checkServerIdentity: (_host, certificate) => checkServerIdentity(serverName, certificate),
    // Given in every case, so that no variable of the environment can turn it off.
    rejectUnauthorized: tls.verify,
    ca: tls.rootCertificates,
    cert: tls.clientCertificate,
    key: tls.clientKey,
    ALPNProtocols: tls.alpn && [...tls.alpn],
  });
}
