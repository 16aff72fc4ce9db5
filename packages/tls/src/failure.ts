import { NetStatus } from "@solder-os/netsocket-port";
import { Transport } from "./library.js";

/** A `NetStatus`, and its cause in a few words. */
export class Failure {
  readonly status: number;
  readonly detail: string;

  constructor(status: number, detail: string) {
    this.status = status;
    this.detail = detail;
  }
}

/** Mbed TLS's `MBEDTLS_ERR_` numbers, without their sign. An error may be the sum of a module's and a primitive's. */
const ERR = {
  module: 0x7f80,
  primitive: 0x007f,
  certificateRefused: 0x2700,
  unsupportedVersion: 0x6e80,
  bufferTooSmall: 0x6a00,
  badInput: 0x7100,
  invalidMac: 0x7180,
  invalidRecord: 0x7200,
  noRoots: 0x7680,
  unexpectedMessage: 0x7700,
  fatalAlert: 0x7780,
  badCertificate: 0x7a00,
} as const;
/** Those of the modules PEM, X509, PK, ECP, MD, cipher and SSL, and the primitives MPI and ASN1. */
const OUT_OF_MEMORY = [0x1180, 0x2880, 0x3f80, 0x4d80, 0x5180, 0x6180, 0x7f00, 0x0010, 0x006a];

/** `MBEDTLS_X509_BADCERT_` flags. */
const BADCERT = {
  expired: 0x01,
  wrongName: 0x04,
  notTrusted: 0x08,
  future: 0x200,
  usage: 0x3800,
  weak: 0x1_c000,
} as const;

/** RFC 8446, section 6. */
const ALERT = {
  badRecordMac: 20,
  handshakeFailure: 40,
  firstOfCertificates: 42,
  illegalParameter: 47,
  accessDenied: 49,
  decryptError: 51,
  protocolVersion: 70,
  unknownIdentity: 115,
  certificateRequired: 116,
  noProtocol: 120,
} as const;

export const NO_MEMORY = new Failure(
  NetStatus.noMemory,
  "TLS is out of memory: raise the option tls.memoryBytes",
);

function isOutOfMemory(error: number): boolean {
  return OUT_OF_MEMORY.includes(-error & ERR.module) || OUT_OF_MEMORY.includes(-error & ERR.primitive);
}

function numbered(what: string, error: number): string {
  return `${what} (Mbed TLS error -0x${(-error & 0xffff).toString(16)})`;
}

function certificateFault(flags: number): string {
  if (flags & BADCERT.notTrusted) return "does not lead to a known root";
  if (flags & BADCERT.wrongName) return "is for another name";
  if (flags & BADCERT.expired) return "has expired";
  if (flags & BADCERT.future) return "is not valid yet";
  return flags & BADCERT.weak ? "has too weak a key or hash" : "is not for a TLS server";
}

function alertFailure(alert: number): Failure {
  const said = (status: number, what: string): Failure =>
    new Failure(status, `the server ${what} (alert ${alert})`);
  if (alert === ALERT.certificateRequired) return said(NetStatus.authFailure, "wants a client certificate");
  if (alert === ALERT.illegalParameter) return said(NetStatus.authFailure, "refused our key, or a message");
  if (alert >= ALERT.firstOfCertificates && alert <= ALERT.accessDenied)
    return said(NetStatus.authFailure, "refused our certificate");
  if (alert === ALERT.badRecordMac || alert === ALERT.decryptError || alert === ALERT.unknownIdentity)
    return said(NetStatus.authFailure, "refused our key, or got an altered record");
  if (alert === ALERT.handshakeFailure)
    return said(NetStatus.authFailure, "shares no cipher with us, or wants a client certificate");
  if (alert === ALERT.protocolVersion) return said(NetStatus.noConnection, "has another version of TLS");
  if (alert === ALERT.noProtocol) return said(NetStatus.noConnection, "has none of our ALPN protocols");
  return said(NetStatus.connectionLost, "ended the connection");
}

/** For an error in what the app gave. */
export function credentialFailure(what: string, error: number): Failure {
  if (isOutOfMemory(error)) return NO_MEMORY;
  return new Failure(
    NetStatus.parameter,
    numbered(`cannot use ${what}: damaged, or of a kind that is not linked`, error),
  );
}

/** For an error in a handshake or a record. */
export function protocolFailure(error: number, certificateFaults: number, alert: number): Failure {
  if (error === Transport.ended)
    return new Failure(NetStatus.connectionLost, "the stream was cut: it ended with no close_notify");
  if (isOutOfMemory(error)) return NO_MEMORY;
  if (
    -error === ERR.certificateRefused ||
    (-error === ERR.badCertificate && certificateFaults & BADCERT.usage)
  )
    return new Failure(
      NetStatus.authFailure,
      `the server's certificate ${certificateFault(certificateFaults)}`,
    );
  switch (-error) {
    case ERR.fatalAlert:
      return alertFailure(alert);
    case ERR.invalidMac:
      return new Failure(NetStatus.authFailure, "a record was altered on its way");
    case ERR.noRoots:
      return new Failure(NetStatus.authFailure, "the server did not take the pre-shared key");
    case ERR.unsupportedVersion:
      return new Failure(NetStatus.noConnection, "the server has another version of TLS");
    case ERR.invalidRecord:
    case ERR.badInput:
      return new Failure(NetStatus.connectionLost, "the server sent what is not TLS, or too long a record");
    case ERR.unexpectedMessage:
      return new Failure(
        NetStatus.connectionLost,
        "the server sent a message out of turn, or a KeyUpdate, which Mbed TLS lacks",
      );
    case ERR.bufferTooSmall:
      return new Failure(NetStatus.noMemory, "a message does not fit: raise the option tls.sendRecordBytes");
    default:
      return new Failure(
        NetStatus.authFailure,
        numbered("the server's message or certificate is wrong, or of a kind that is not linked", error),
      );
  }
}
