import { assertBetween, assertEqual, skip, test } from "@solder-os/testing";
import { NetError, type NetErrorCode } from "../error.js";
import type { NetworkInterface } from "../interface.js";
import type { Socket } from "../socket.js";
import type { StreamSocket } from "../stream-socket.js";
import { TcpSocket } from "../tcp-socket.js";
import { TlsSocket } from "../tls-socket.js";
import { UdpSocket } from "../udp-socket.js";

export interface SocketRig {
  /** Connected, with the default limit of five lookups. */
  readonly network: NetworkInterface;
  /** The name of the server. */
  readonly host: string;
  /** The services of RFCs 862, 863, 864 and 867. Echo and discard are for UDP too. */
  readonly ports: {
    readonly echo: number;
    readonly discard: number;
    readonly chargen: number;
    readonly daytime: number;
  };
  readonly tlsPorts: { readonly echo: number; readonly discard: number; readonly daytime: number };
  /** In PEM: the authority, of no public store, that signed the certificate for `host`. */
  readonly rootCertificates: string;
  /** Another name of the server, which its certificate lacks. */
  readonly strangerHost: string;
  /** Six names that have an IPv4 address, and a TTL of a minute or more. */
  readonly knownHosts: readonly string[];
  /** Three that do not exist. */
  readonly missingHosts: readonly string[];
  /** A local port that is free for UDP and TCP. */
  readonly freePort: number;
  /** Added to each of the plan's time limits, for a computer that is busy with other work. */
  readonly slackMs: number;
}

export type Kind = "UDP" | "TCP" | "TLS";

/** One run of a case. Its sockets are closed when it ends. */
export class Bench {
  readonly rig: SocketRig;
  readonly #sockets: Socket[] = [];
  #seed = 1;

  constructor(rig: SocketRig) {
    this.rig = rig;
  }

  /** A wait that has no limit in the plan gets this one, so that a case fails and does not hang. */
  get patienceMs(): number {
    return 20_000 + this.rig.slackMs;
  }

  keep<Kept extends Socket>(socket: Kept): Kept {
    socket.timeout = this.patienceMs;
    this.#sockets.push(socket);
    return socket;
  }

  unopened(kind: Kind): Socket {
    return kind === "UDP" ? new UdpSocket() : this.#unopenedStream(kind);
  }

  open(kind: Kind): Socket {
    return kind === "UDP" ? this.udp() : this.stream(kind);
  }

  udp(): UdpSocket {
    return this.keep(new UdpSocket(this.rig.network));
  }

  stream(kind: Kind): StreamSocket {
    const socket = this.keep(this.#unopenedStream(kind));
    socket.open(this.rig.network);
    return socket;
  }

  service(kind: Kind, name: "echo" | "discard" | "daytime"): { host: string; port: number } {
    return { host: this.rig.host, port: (kind === "TLS" ? this.rig.tlsPorts : this.rig.ports)[name] };
  }

  async connected(kind: Kind, name: "echo" | "discard" | "daytime"): Promise<StreamSocket> {
    const socket = this.stream(kind);
    await socket.connect(this.service(kind, name));
    return socket;
  }

  packet(length: number): Uint8Array {
    return new Uint8Array(length).map(() => {
      this.#seed = (Math.imul(this.#seed, 1_664_525) + 1_013_904_223) | 0;
      return this.#seed >>> 24;
    });
  }

  /** Checks how long the action takes. */
  async timed<Result>(
    leastMs: number,
    mostMs: number,
    action: () => Result | Promise<Result>,
  ): Promise<Result> {
    const { clock } = this.rig.network;
    const startUs = clock.nowUs();
    const result = await action();
    assertBetween(
      (clock.nowUs() - startUs) / 1000,
      leastMs,
      mostMs + this.rig.slackMs,
      "the milliseconds taken",
    );
    return result;
  }

  /** Each call must give bytes, or else WOULD_BLOCK after 100 to 200 ms. Returns the count of the bytes. */
  async receiveOrTimeOut(calls: number, receive: (buffer: Uint8Array) => Promise<number>): Promise<number> {
    const { clock } = this.rig.network;
    let received = 0;
    for (let call = 0; call < calls; call++) {
      const startUs = clock.nowUs();
      const code = await codeFrom(async () => {
        received += await receive(new Uint8Array(100));
      });
      if (code === "OK") continue;
      assertEqual(code, "WOULD_BLOCK", "the outcome");
      assertBetween(
        (clock.nowUs() - startUs) / 1000,
        100,
        200 + this.rig.slackMs,
        "the milliseconds to time out",
      );
    }
    return received;
  }

  /** Repeats a `try` method at each `onReady`, and at no other time. It gives undefined if it waits that long. */
  async whenReady<Result>(
    socket: Socket,
    waitMs: number,
    attempt: () => Result | undefined,
  ): Promise<Result | undefined> {
    const { clock } = this.rig.network;
    const endUs = clock.nowUs() + waitMs * 1000;
    for (;;) {
      const result = attempt();
      if (result !== undefined) return result;
      const isReady = await new Promise<boolean>((resolve) => {
        const alarm = clock.createAlarm(() => resolve(false));
        alarm.set(endUs);
        socket.onReady = () => {
          alarm.cancel();
          resolve(true);
        };
      });
      if (!isReady) return undefined;
    }
  }

  [Symbol.dispose](): void {
    for (const socket of this.#sockets) socket.close();
  }

  #unopenedStream(kind: Kind): StreamSocket {
    return kind === "TLS"
      ? new TlsSocket(undefined, { rootCertificates: this.rig.rootCertificates })
      : new TcpSocket();
  }
}

type Body = (bench: Bench) => void | Promise<void>;

export class Plan {
  readonly #getRig: () => SocketRig;
  readonly #skipsUnsupported: boolean;

  constructor(getRig: () => SocketRig, skipsUnsupported: boolean) {
    this.#getRig = getRig;
    this.#skipsUnsupported = skipsUnsupported;
  }

  must(name: string, body: Body): void {
    this.add(name, true, body);
  }

  should(name: string, body: Body): void {
    this.add(name, false, body);
  }

  add(name: string, isRequired: boolean, body: Body): void {
    test(name, async () => {
      try {
        using bench = new Bench(this.#getRig());
        await body(bench);
      } catch (error) {
        const isExcused = !isRequired && this.#skipsUnsupported;
        if (isExcused && error instanceof NetError && error.code === "UNSUPPORTED") skip(error.message);
        throw error;
      }
    });
  }
}

/** Gives the code of the action's error, or "OK". UNSUPPORTED is thrown on. */
export async function codeFrom(action: () => unknown): Promise<NetErrorCode | "OK"> {
  try {
    await action();
    return "OK";
  } catch (error) {
    if (!(error instanceof NetError) || error.code === "UNSUPPORTED") throw error;
    return error.code;
  }
}

export async function assertCode(expected: NetErrorCode | "OK", action: () => unknown): Promise<void> {
  assertEqual(await codeFrom(action), expected, "the outcome");
}

export function isSame(left: Uint8Array, right: Uint8Array): boolean {
  return left.length === right.length && left.every((byte, index) => byte === right[index]);
}
