import type { Socket as UdpSocket } from "node:dgram";
import type { Socket } from "node:net";
import { setTimeout } from "node:timers/promises";
import type { Terminal } from "./command.js";

/** The module's receive window. */
const WINDOW = 5760;
const LONGEST_PUSH = 2920;

interface Arrival {
  bytes: Buffer;
  readonly peer: string;
}

export interface LinkHost {
  readonly terminal: Terminal;
  readonly showsPeers: boolean;
  isPassive(id: number): boolean;
  onClosed(id: number): void;
}

/** What a link has received, and the notices of it. */
export abstract class ModelLink {
  protected waiting = 0;
  protected isOpen = true;
  readonly #host: LinkHost;
  readonly #id: number;
  readonly #arrivals: Arrival[] = [];
  #isAnnounced = false;
  #hasPeerClosed = false;

  constructor(host: LinkHost, id: number) {
    this.#host = host;
    this.#id = id;
  }

  /** Resolves with whether the module's stack took it. */
  abstract send(bytes: Buffer, address: string, port: number): Promise<boolean>;
  protected abstract release(isAbrupt: boolean): void;

  /** Returns false if there is nothing. Like the module, it joins datagrams, and says nothing of what is left. */
  fetch(length: number): boolean {
    if (this.waiting === 0) return false;
    const { peer } = this.#arrivals[0];
    const parts: Buffer[] = [];
    for (let left = Math.min(length, this.waiting); left > 0; ) {
      const [arrival] = this.#arrivals;
      const part = arrival.bytes.subarray(0, left);
      arrival.bytes = arrival.bytes.subarray(part.length);
      if (arrival.bytes.length === 0) this.#arrivals.shift();
      parts.push(part);
      left -= part.length;
    }
    const bytes = Buffer.concat(parts);
    this.waiting -= bytes.length;
    this.#isAnnounced = false;
    this.#print(`+CIPRECVDATA:${bytes.length}${this.#host.showsPeers ? peer : ""},`, bytes);
    if (this.#hasPeerClosed) this.peerClosed();
    return true;
  }

  close(isAbrupt: boolean): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.release(isAbrupt);
    this.#host.onClosed(this.#id);
  }

  protected arrive(bytes: Buffer, address: string | undefined, port: number | undefined): void {
    const peer = `,"${address}",${port}`;
    if (!this.isOpen || bytes.length === 0) return;
    if (this.#host.isPassive(this.#id)) {
      this.#arrivals.push({ bytes, peer });
      this.waiting += bytes.length;
      if (!this.#isAnnounced) this.#host.terminal.print(`+IPD,${this.#id},${this.waiting}\r\n`);
      this.#isAnnounced = true;
      return;
    }
    for (let start = 0; start < bytes.length; start += LONGEST_PUSH) {
      const part = bytes.subarray(start, start + LONGEST_PUSH);
      this.#print(`\r\n+IPD,${this.#id},${part.length}${this.#host.showsPeers ? peer : ""}:`, part);
    }
  }

  /** "CLOSED" comes only once all has been read. */
  protected peerClosed(): void {
    this.#hasPeerClosed = true;
    if (this.waiting === 0) this.close(false);
  }

  #print(header: string, bytes: Buffer): void {
    this.#host.terminal.print(Buffer.concat([Buffer.from(header), bytes, Buffer.from("\r\n")]));
  }
}

export class TcpLink extends ModelLink {
  readonly #socket: Socket;
  readonly #sendTimeoutMs: number;

  constructor(host: LinkHost, id: number, socket: Socket, sendTimeoutMs: number) {
    super(host, id);
    const { remoteAddress, remotePort } = socket;
    this.#socket = socket;
    this.#sendTimeoutMs = sendTimeoutMs;
    socket.setNoDelay();
    socket.on("error", () => socket.destroy());
    socket.on("close", () => this.peerClosed());
    socket.on("data", (bytes: Buffer) => {
      this.arrive(bytes, remoteAddress, remotePort);
      if (this.waiting >= WINDOW) socket.pause();
    });
  }

  override fetch(length: number): boolean {
    const hadData = super.fetch(length);
    if (this.waiting < WINDOW) this.#socket.resume();
    return hadData;
  }

  async send(bytes: Buffer): Promise<boolean> {
    if (!this.#socket.writable) return false;
    const written = new Promise<boolean>((resolve) => this.#socket.write(bytes, (error) => resolve(!error)));
    if (this.#sendTimeoutMs === 0) return written;
    const timer = new AbortController();
    const expired = setTimeout(this.#sendTimeoutMs, false, { signal: timer.signal }).catch(() => false);
    return Promise.race([written, expired]).finally(() => timer.abort());
  }

  protected release(isAbrupt: boolean): void {
    if (isAbrupt) this.#socket.destroy();
    else this.#socket.destroySoon();
  }
}

export class UdpLink extends ModelLink {
  readonly #socket: UdpSocket;
  readonly #ports: ReadonlyMap<number, number>;

  constructor(host: LinkHost, id: number, socket: UdpSocket, ports: ReadonlyMap<number, number>) {
    super(host, id);
    this.#socket = socket;
    this.#ports = ports;
    socket.on("message", (bytes, { address, port }) => {
      const seenPort = [...ports].find(([, real]) => real === port)?.[0] ?? port;
      if (this.waiting + bytes.length <= WINDOW) this.arrive(bytes, address, seenPort);
    });
  }

  async send(bytes: Buffer, address: string, port: number): Promise<boolean> {
    if (!this.isOpen) return false;
    return new Promise((resolve) => {
      this.#socket.send(bytes, this.#ports.get(port) ?? port, address, (error) => resolve(!error));
    });
  }

  protected release(): void {
    this.#socket.close();
  }
}
