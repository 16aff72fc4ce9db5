import { createSocket, type Socket as UdpSocket } from "node:dgram";
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { createInterface } from "node:readline";
import { decodeMessage, encodeMessage, RecordType } from "@solder-os/dns";
import type { Reading } from "../src/backlog.js";

export const LOOPBACK = "127.0.0.1";
const DNS_PORT = 53;
const COLLECTOR_PORT = 7000;
const TTL_SECONDS = 3600;

/** A name server and the collector of readings, on ports of loopback that the system picks. */
export class Servers {
  /** A collector that is "down" resets each connection, and one that is "stuck" never answers. */
  collector: "up" | "down" | "stuck" = "up";
  /** From the ports that the node asks for, to the real ones. */
  readonly ports = new Map<number, number>();
  readonly #say: (who: string, text: string) => void;
  readonly #dns: UdpSocket = createSocket("udp4");
  readonly #tcp = createServer({ noDelay: true }, (socket) => this.#collect(socket));

  constructor(say: (who: string, text: string) => void) {
    this.#say = say;
    this.#dns.on("message", (query, from) => this.#dns.send(this.#answer(query), from.port, from.address));
  }

  async listen(): Promise<void> {
    await once(this.#dns.bind(0, LOOPBACK), "listening");
    await once(this.#tcp.listen(0, LOOPBACK), "listening");
    this.ports.set(DNS_PORT, this.#dns.address().port);
    this.ports.set(COLLECTOR_PORT, (this.#tcp.address() as AddressInfo).port);
  }

  close(): void {
    this.#dns.close();
    this.#tcp.close();
  }

  #answer(query: Uint8Array): Uint8Array {
    const { id, questions } = decodeMessage(query);
    const [{ name }] = questions;
    this.#say("dns", `${name} is ${LOOPBACK}`);
    const answers = [{ name, type: RecordType.A, ttl: TTL_SECONDS, data: LOOPBACK }];
    return encodeMessage({ id, flags: { qr: true, ra: true }, questions, answers });
  }

  #collect(socket: Socket): void {
    const lines = createInterface({ input: socket });
    lines.on("error", () => socket.destroy());
    lines.on("line", (line) => {
      if (this.collector === "down") socket.resetAndDestroy();
      if (this.collector !== "up") return;
      const { minute, celsius }: Reading = JSON.parse(line);
      this.#say("server", `${celsius} °C at minute ${minute}`);
      socket.write("\n");
    });
  }
}
