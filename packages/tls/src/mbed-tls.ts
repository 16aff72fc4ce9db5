import type { TlsLayer } from "@solder-os/netsocket-port";
import { Client } from "./client.js";
import { loadLibrary } from "./library.js";
import { checkOptions, type MbedTlsOptions } from "./options.js";
import { SecureStream } from "./secure-stream.js";

/** TLS for the sockets of any interface: `network.tls = mbedTls({ roots })`. */
export function mbedTls(options: MbedTlsOptions = {}): TlsLayer {
  checkOptions(options);
  const client = new Client(options);
  return { secure: (port) => new SecureStream(client, port) };
}

export interface TlsMemory {
  readonly bytes: number;
  readonly peakBytes: number;
}

/** What all connections hold of C's memory, less what `malloc` itself takes. */
export function tlsMemory(): TlsMemory {
  const c = loadLibrary();
  return { bytes: c.tls_bytes_in_use(), peakBytes: c.tls_most_bytes_in_use() };
}
