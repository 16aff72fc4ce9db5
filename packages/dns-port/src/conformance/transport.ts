import type { DnsExchange, DnsProtocol, DnsTransport } from "../transport.js";

export interface TransportRig {
  readonly transport: DnsTransport;
  /** Sends back all that it gets, over UDP and over TCP, as the echo service of RFC 862 does. */
  readonly echoServer: string;
  /** Refuses TCP connections. */
  readonly closedServer: string;
}

const POLL_MS = 5;
const PATIENCE_MS = 10_000;
const QUIET_MS = 100;

const pause = (delayMs: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, delayMs));

function check(holds: boolean, rule: string): void {
  if (!holds) throw new Error(rule);
}

/** One exchange, and all that it has reported. */
class Probe {
  readonly query: Uint8Array;
  readonly messages: Uint8Array[] = [];
  readonly errors: string[] = [];
  readonly exchange: DnsExchange;

  constructor(transport: DnsTransport, server: string, protocol: DnsProtocol, id: number, length: number) {
    this.query = Uint8Array.from({ length }, (_, index) => id + index * 7);
    this.exchange = transport.send(server, protocol, this.query, {
      onMessage: (message) => void this.messages.push(message),
      onError: (reason) => void this.errors.push(reason),
    });
    check(this.reports === 0, "the listener was called during send");
  }

  get reports(): number {
    return this.messages.length + this.errors.length;
  }

  async waitAndClose(): Promise<void> {
    for (let waited = 0; this.reports === 0 && waited < PATIENCE_MS; waited += POLL_MS) await pause(POLL_MS);
    this.exchange.close();
  }

  checkEcho(): void {
    const { messages, query } = this;
    check(messages.length === 1, `${messages.length} messages came, not 1 ${this.errors.join()}`);
    const isSame = messages[0].length === query.length && query.every((byte, at) => byte === messages[0][at]);
    check(isSame, "the message is not the one that the server sent");
  }
}

/** Declares each case with `test`, which may be that of any test runner. */
export function transportSuite(
  test: (name: string, body: () => Promise<void>) => void,
  getRig: () => TransportRig,
): void {
  for (const protocol of ["udp", "tcp"] as const) {
    test(`${protocol}: each of two exchanges gets its own reply, whole`, async () => {
      const { transport, echoServer } = getRig();
      const lengths = [12, protocol === "udp" ? 512 : 3000];
      const probes = lengths.map((length, id) => new Probe(transport, echoServer, protocol, id, length));
      for (const probe of probes) await probe.waitAndClose();
      for (const probe of probes) probe.checkEcho();
    });

    test(`${protocol}: a closed exchange reports nothing, and frees its socket`, async () => {
      const { transport, echoServer } = getRig();
      for (let id = 0; id < 8; id++) {
        const probe = new Probe(transport, echoServer, protocol, id, 20);
        probe.exchange.close();
        probe.exchange.close();
        await pause(QUIET_MS / 4);
        check(probe.reports === 0, "the listener was called after close");
      }
      const probe = new Probe(transport, echoServer, protocol, 8, 20);
      await probe.waitAndClose();
      probe.checkEcho();
    });
  }

  test("tcp: a refused connection is one error", async () => {
    const { transport, closedServer } = getRig();
    const probe = new Probe(transport, closedServer, "tcp", 1, 20);
    await probe.waitAndClose();
    await pause(QUIET_MS);
    check(probe.errors.length === 1 && probe.reports === 1, `${probe.errors.length} errors came, not 1`);
  });

  test("accepts its servers, and refuses other text", async () => {
    const { transport, echoServer } = getRig();
    check(transport.accepts(echoServer), `${echoServer} is refused`);
    check(!transport.accepts("") && !transport.accepts("no server"), "text that names no server is accepted");
  });

  test("IDs use all 16 bits, and do not count", async () => {
    const { transport } = getRig();
    const ids = Array.from({ length: 64 }, () => transport.randomId());
    check(ids.reduce((bits, id) => bits | id) === 0xffff, "the IDs do not span 16 bits");
    const steps = new Set(ids.slice(1).map((id, index) => (id - ids[index]) & 0xffff));
    check(steps.size > 48, "the IDs follow a pattern");
  });
}
