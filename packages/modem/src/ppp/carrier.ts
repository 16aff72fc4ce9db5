import type { PointToPointSettings } from "@solder-os/netsocket-port";
import type { PppStatistics } from "./config.js";
import type { Session } from "./session.js";

/** What a `PointToPointPort` on PPP does, however its line is brought up. */
export abstract class PppCarrier {
  readonly #session: Session;

  constructor(session: Session) {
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
