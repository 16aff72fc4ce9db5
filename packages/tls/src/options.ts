import type { Clock } from "@solder-os/hal";

/** Text or bytes in PEM, the bytes of one certificate in DER, or a list of those bytes, as a `.pem` file imports. */
export type Certificates = string | Uint8Array | readonly (string | Uint8Array)[];

export interface Identity {
  /** The device's own comes first. */
  readonly certificates: Certificates;
  /** In PEM or DER, with no password. A function is called for each handshake, and the bytes that it gives are then zeroed. */
  readonly key: string | Uint8Array | (() => Uint8Array);
}

export interface PreSharedKey {
  readonly identity: string;
  /** From 16 to 64 bytes. */
  readonly key: Uint8Array;
}

export interface MbedTlsOptions {
  /** For the sockets that give no `rootCertificates`. There are no others. */
  readonly roots?: Certificates;
  /** For the sockets that give no `clientCertificate`. */
  readonly identity?: Identity;
  /** In place of all certificates. */
  readonly preSharedKey?: PreSharedKey;
  /** The only one to speak. By default it is the newest that the server has too. */
  readonly version?: "1.2" | "1.3";
  /** How many servers' sessions are kept, to resume. Defaults to 2. */
  readonly sessions?: number;
  /** Fills the bytes from a true random source, and may give a negative status. Defaults to `crypto.getRandomValues`. */
  readonly random?: (bytes: Uint8Array) => unknown;
  /** In milliseconds since 1970. Defaults to `Date.now`. */
  readonly now?: () => number;
  readonly clock?: Clock;
}

export function checkOptions(options: MbedTlsOptions): void {
  const { version, sessions = 0, preSharedKey, roots = [] } = options;
  if (!isCertificates(roots)) throw new RangeError("roots must be text in PEM, bytes, or a list of those");
  if (options.identity !== undefined && !isCertificates(options.identity.certificates))
    throw new RangeError("the identity has no certificates: give text in PEM, bytes, or a list of those");
  if (version !== undefined && version !== "1.2" && version !== "1.3")
    throw new RangeError('the version of TLS must be "1.2" or "1.3"');
  if (!(Number.isInteger(sessions) && sessions >= 0)) throw new RangeError("sessions must be a count");
  if (preSharedKey === undefined) return;
  const { identity, key } = preSharedKey;
  if (!(key instanceof Uint8Array && key.length >= 16 && key.length <= 64))
    throw new RangeError("a pre-shared key must be a Uint8Array of 16 to 64 bytes");
  if (!isName(identity))
    throw new RangeError("a pre-shared key's identity must have 1 to 255 characters, and no NUL");
}

function isCertificates(value: unknown): boolean {
  const list: unknown[] = Array.isArray(value) ? value : [value];
  return list.every((one) => typeof one === "string" || one instanceof Uint8Array);
}

/** C would take a NUL for its end. */
export function isName(text: string): boolean {
  return typeof text === "string" && text.length > 0 && text.length <= 255 && !text.includes("\0");
}
