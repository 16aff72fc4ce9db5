// DNS over HTTPS: RFC 8484.
import type { DnsExchange, DnsListener, DnsTransport } from "@solder-os/dns-port";
import type { ResolverOptions } from "./resolver/options.js";
import { Resolver } from "./resolver/resolver.js";
import { parseUrl, toAscii } from "./to-ascii.js";
import { LONGEST_MESSAGE } from "./wire/limits.js";

export interface HttpsResolverOptions extends Omit<ResolverOptions, "transport"> {
  /** URLs, such as "https://dns.example/dns-query". Plain HTTP is allowed only to this computer. */
  readonly servers: readonly string[];
  readonly fetch?: typeof fetch;
}

const MEDIA_TYPE = "application/dns-message";
const LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"];

async function readBody(response: Response): Promise<Uint8Array> {
  if (!response.ok || response.body === null) throw new Error(`HTTP status ${response.status}`);
  if (!response.headers.get("content-type")?.toLowerCase().startsWith(MEDIA_TYPE))
    throw new Error(`the response is not of the type ${MEDIA_TYPE}`);
  const reader = response.body.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    length += part.value.length;
    if (length > LONGEST_MESSAGE) throw new Error(`the response is longer than ${LONGEST_MESSAGE} bytes`);
    chunks.push(part.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function post(send: typeof fetch, url: string, query: Uint8Array, listener: DnsListener): DnsExchange {
  const stopper = new AbortController();
  const { signal } = stopper;
  const headers = { accept: MEDIA_TYPE, "content-type": MEDIA_TYPE };
  const request = {
    method: "POST",
    headers,
    body: query,
    credentials: "omit",
    redirect: "error",
    signal,
  } as const;
  const fail = (reason: string): void => {
    if (!signal.aborted) listener.onError(reason);
  };
  const exchange = async (): Promise<Uint8Array> => readBody(await send(url, request));
  exchange().then(
    (reply) => {
      if (!signal.aborted) listener.onMessage(reply);
      // The listener closes the exchange once it has the reply that it wants, and no other will come.
      fail("the response does not answer the query");
    },
    (error) => fail(error?.cause?.code ?? error?.message ?? String(error)),
  );
  return { close: () => stopper.abort() };
}

/** A resolver for browsers, and for any other place that has `fetch`. */
export function createHttpsResolver(options: HttpsResolverOptions): Resolver {
  const transport: DnsTransport = {
    accepts(server) {
      const url = parseUrl(server);
      return (
        url?.protocol === "https:" || (url?.protocol === "http:" && LOOPBACK_HOSTS.includes(url.hostname))
      );
    },
    randomId: () => crypto.getRandomValues(new Uint16Array(1))[0],
    send: (server, _protocol, query, listener) => post(options.fetch ?? fetch, server, query, listener),
  };
  // A first request has a connection and a handshake to wait for.
  return new Resolver({
    ...options,
    transport,
    retryMs: options.retryMs ?? 3000,
    toAscii: options.toAscii ?? toAscii,
  });
}
