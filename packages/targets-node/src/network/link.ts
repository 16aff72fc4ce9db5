import { randomInt } from "node:crypto";
import dns from "node:dns";
import { networkInterfaces } from "node:os";
import {
  type LinkState,
  NetStatus,
  type NetworkLink,
  type NetworkSettings,
  type NetworkStack,
  type StaticAddress,
} from "@solder-os/netsocket-port";
import { HostDatagram } from "./datagram.js";
import type { SocketTable } from "./socket.js";
import { HostStream } from "./stream.js";

export interface HostLinkOptions {
  /** The default is 16,384. The system may allow fewer. */
  readonly maximumSockets?: number;
}

/** This computer's network, through Node's sockets. Connecting and disconnecting change nothing outside the program. */
export class HostLink implements NetworkLink {
  readonly name = "host";
  readonly detail = "";
  readonly stack: NetworkStack;
  readonly #table: SocketTable;
  #handler: (() => void) | undefined;

  constructor({ maximumSockets = 16_384 }: HostLinkOptions = {}) {
    const table: SocketTable = { isUp: false, open: new Set(), limit: maximumSockets };
    const hasRoom = (): boolean => table.open.size < table.limit;
    this.#table = table;
    this.stack = {
      families: [4, 6],
      openDatagram: () => (hasRoom() ? new HostDatagram(table) : NetStatus.noSocket),
      openStream: () => (hasRoom() ? new HostStream(table) : NetStatus.noSocket),
      randomId: () => randomInt(0x1_0000),
    };
  }

  /** Node cannot see the routes, so it is never "local". */
  get state(): LinkState {
    return this.#table.isUp ? "global" : "disconnected";
  }

  /** Those of the first IPv4 interface that is not loopback, if there is one. */
  get settings(): NetworkSettings {
    const all = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
    const ipv4 = all.filter(({ family }) => family === "IPv4");
    const { address = "", netmask = "", mac = "" } = ipv4.find(({ internal }) => !internal) ?? ipv4[0] ?? {};
    return { address, netmask, gateway: "", macAddress: mac, dnsServers: dns.getServers() };
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  setAddress(address: StaticAddress | undefined): number {
    return address === undefined ? NetStatus.ok : NetStatus.unsupported;
  }

  async connect(): Promise<number> {
    this.#table.isUp = true;
    this.#handler?.();
    return NetStatus.ok;
  }

  async disconnect(): Promise<number> {
    this.#table.isUp = false;
    for (const socket of this.#table.open) socket.cut();
    this.#handler?.();
    return NetStatus.ok;
  }
}
