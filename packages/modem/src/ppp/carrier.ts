import type { PointToPointSettings } from "@solder-os/netsocket-port";
import type { PppStatistics } from "./config.js";

/** As much of a `Session` as is used here, which keeps the rest out of the package's types. */
interface Link {
  readonly isLinkUp: boolean;
  readonly settings: PointToPointSettings;
  readonly mtu: number;
  readonly detail: string;
  readonly wire: { readonly counters: PppStatistics; takePacket(buffer: Uint8Array): number };
  handler: () => void;
  send(packet: Uint8Array, length: number): number;
}

/** What a `PointToPointPort` on PPP does, however its line is brought up. */
export abstract class PppCarrier {
  readonly #session: Link;

  constructor(session: Link) {
    this.#session = session;
  }

  get isLinkUp(): boolean {
    return this.#session.isLinkUp;
  }

  get settings(): PointToPointSettings {
    return this.#session.settings;
  }

  get mtu(): number {
    return this.#session.mtu;
  }

  get detail(): string {
    return this.#session.detail;
  }

  get statistics(): PppStatistics {
    return { ...this.#session.wire.counters };
  }

  setHandler(handler: () => void): void {
    this.#session.handler = handler;
  }

  /** A packet that is longer than `mtu` gives `parameter`. */
  send(packet: Uint8Array, length: number): number {
    return this.#session.send(packet, length);
  }

  receive(buffer: Uint8Array): number {
    return this.#session.wire.takePacket(buffer);
  }

  /** Drops the link at once, and stops reading, so that the program can end. The stream stays open. */
  abstract close(): void;

  [Symbol.dispose](): void {
    this.close();
  }
}
