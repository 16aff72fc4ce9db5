import type { AtValue } from "@solder-os/drivers";
import { NetStatus } from "@solder-os/netsocket-port";
import type { Channel } from "./channel.js";
import { FETCHED, PUSHED, valuesOf } from "./framer.js";
import { Link, SEND_TIMEOUT_MS } from "./link.js";

export const LINK_COUNT = 5;

const NO_LINGER = -1;
const CONNECTED = "+LINK_CONN:";

interface Fetch {
  readonly id: number;
  link: Link | undefined;
  bytes: Uint8Array | undefined;
  values: AtValue[];
}

const portOf = (value: AtValue): number => (typeof value === "number" ? value : 0);

/** Which link has which of the module's numbers. */
export class LinkTable {
  readonly channel: Channel;
  /** Whether each link has a receive mode of its own. Otherwise all are passive. */
  hasModePerLink = false;
  onAccepted: ((link: Link) => void) | undefined = undefined;
  /** Those with a number, and those that wait for one. */
  #links: Link[] = [];
  #starting: Link | undefined = undefined;
  #fetch: Fetch | undefined = undefined;
  #waiters: (() => void)[] = [];

  constructor(channel: Channel) {
    this.channel = channel;
  }

  get count(): number {
    return this.#links.length;
  }

  at(id: AtValue): Link | undefined {
    return this.#links.find((link) => link.id === id && id >= 0);
  }

  /**
   * Finds the link a number, and calls `start` in the channel's turn. With none free it waits for those that are
   * closing, or for any if `isPatient`.
   */
  async open(link: Link, isPatient: boolean, start: (id: number) => Promise<number>): Promise<number> {
    let status: number = NetStatus.wouldBlock;
    this.#links.push(link);
    while (status === NetStatus.wouldBlock) {
      if (this.#freeId() >= 0 || !this.#isWanted(link)) {
        status = await this.channel.turn(() => this.#start(link, start));
      } else if (
        (isPatient && !link.isClosing) ||
        this.#links.some((other) => other.id >= 0 && other.isClosing)
      ) {
        await this.#change();
      } else {
        status = NetStatus.noSocket;
        link.detail = `the module's ${LINK_COUNT} links are all in use`;
      }
    }
    if (status < 0) this.#remove(link);
    link.pump();
    return link.failure < 0 ? link.failure : status;
  }

  /** Makes the links that wait for a number look again. */
  wake(): void {
    const waiters = this.#waiters;
    this.#waiters = [];
    for (const resolve of waiters) resolve();
  }

  /** TCP is passive, for back-pressure. UDP is active where it can be, since only that keeps datagrams apart. */
  async setPassive(id: number, isPassive: boolean): Promise<number> {
    return this.hasModePerLink ? this.channel.send("AT+CIPRECVTYPE=", [id, isPassive ? 1 : 0]) : NetStatus.ok;
  }

  /** For the next TCP connection with that number. */
  setTcpOptions(id: number, noDelay: number): Promise<number> {
    return this.channel.send("AT+CIPTCPOPT=", [id, NO_LINGER, noDelay, SEND_TIMEOUT_MS]);
  }

  /** Returns the count. The bytes are delivered only after "OK", since a reset would put its own noise among them. */
  async fetch(id: number, length: number): Promise<number> {
    const fetch: Fetch = { id, link: undefined, bytes: undefined, values: [] };
    this.#fetch = fetch;
    const status = await this.channel.send("AT+CIPRECVDATA=", [id, length]);
    this.#fetch = undefined;
    if (fetch.link === undefined || fetch.bytes?.length === 0) return 0;
    fetch.link.deliver(status < 0 ? undefined : fetch.bytes, `${fetch.values[1]}`, portOf(fetch.values[2]));
    return fetch.bytes?.length ?? 0;
  }

  async close(link: Link): Promise<void> {
    // The server may be given this number next.
    if (link.isDatagram) await this.setPassive(link.id, true);
    if (link.id >= 0) await this.channel.send("AT+CIPCLOSE=", [link.id]);
    this.#remove(link);
  }

  /** Fails the links that are in use, and resolves once the others have sent their last bytes. */
  async drain(detail: string): Promise<void> {
    for (const link of this.#links) {
      if (!link.isClosing) link.fail(NetStatus.connectionLost, detail);
    }
    this.wake();
    while (this.#links.length > 0) await this.#change();
  }

  /** Fails and forgets every link. */
  cut(detail: string): void {
    for (const link of this.#links) {
      this.#remove(link);
      link.fail(NetStatus.connectionLost, detail);
    }
  }

  onReport(line: string): boolean {
    if (line.startsWith(PUSHED)) {
      const [id, length] = valuesOf(line, PUSHED);
      if (typeof length === "number") this.at(id)?.announce(Math.max(length, 1));
    } else if (line.startsWith(CONNECTED)) {
      this.#onConnected(valuesOf(line, CONNECTED));
    } else if (line.slice(1) === ",CLOSED") {
      const link = this.at(line.charCodeAt(0) - 0x30);
      if (link !== undefined) void this.#onClosed(link);
    } else return false;
    return true;
  }

  onPayload(header: string, bytes: Uint8Array | undefined): void {
    const fetch = this.#fetch;
    if (header.startsWith(PUSHED)) {
      const [id, , address, port] = valuesOf(header, PUSHED);
      if (typeof address === "string" && typeof port === "number") this.at(id)?.deliver(bytes, address, port);
    } else if (fetch !== undefined) {
      // Looked up now: the number may have passed to a new client of the server since the command was written.
      fetch.link = this.at(fetch.id);
      fetch.bytes = bytes;
      fetch.values = valuesOf(header, FETCHED);
    }
  }

  #isWanted(link: Link): boolean {
    return link.failure === NetStatus.ok && !(link.isClosing && link.outbox.isEmpty);
  }

  /** From the top, out of the way of the server's clients. */
  #freeId(): number {
    let id = LINK_COUNT - 1;
    while (id >= 0 && this.at(id) !== undefined) id--;
    return id;
  }

  async #start(link: Link, start: (id: number) => Promise<number>): Promise<number> {
    const id = this.#freeId();
    if (!this.#isWanted(link)) return NetStatus.noSocket;
    if (id < 0) return NetStatus.wouldBlock;
    this.#starting = link;
    let status = await this.setPassive(id, !link.isDatagram);
    if (status === NetStatus.ok) status = await start(id);
    this.#starting = undefined;
    if (status === NetStatus.ok) {
      // Should the report have been lost, the link is still the module's, and must be closed one day.
      if (link.peer.port === 0) link.id = id;
      return status;
    }
    link.detail ||= this.channel.detail;
    if (link.isDatagram) await this.setPassive(id, true);
    const wasTaken = this.at(id) !== undefined && link.id !== id;
    return wasTaken ? NetStatus.wouldBlock : status;
  }

  #onConnected([result, id, , isServer, address, port, localPort]: AtValue[]): void {
    if (result !== 0 || typeof id !== "number" || id < 0 || id >= LINK_COUNT) return;
    const earlier = this.at(id);
    if (earlier !== undefined) void this.#onClosed(earlier);
    const link = isServer === 1 ? new Link(this, false) : this.#starting;
    if (link === undefined) return;
    if (!this.#links.includes(link)) this.#links.push(link);
    link.id = id;
    link.peer.address = `${address}`;
    link.peer.port = portOf(port);
    link.localPort = portOf(localPort);
    if (isServer !== 1) link.pump();
    else if (this.onAccepted === undefined) link.close();
    else this.onAccepted(link);
  }

  async #onClosed(link: Link): Promise<void> {
    link.id = -1;
    link.canSend = false;
    this.wake();
    // The module closes its links when it loses the network too, and may say why only afterwards. After one more
    // reply that is known, so a stream that was cut short is not taken for one that has finished.
    if (link.isDatagram) link.fail(NetStatus.connectionLost, "the module closed the link");
    if (!link.isClosing) await this.channel.turn(() => this.channel.send("AT"));
    link.hasEnded = link.failure === NetStatus.ok;
    this.#remove(link);
    link.onChange?.();
  }

  #remove(link: Link): void {
    link.id = -1;
    this.#links = this.#links.filter((other) => other !== link);
    this.wake();
  }

  #change(): Promise<void> {
    return new Promise((resolve) => this.#waiters.push(resolve));
  }
}
