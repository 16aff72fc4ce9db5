import { HalError } from "@solder-os/hal";
import type { NrfSerial, SerialLine } from "./serial.js";

interface Assignment {
  readonly port: NrfSerial;
  readonly index: number;
}

/** Assigns UART instances to serial ports. The README gives the rules. */
export class SerialInstances {
  readonly #console: NrfSerial;
  readonly #count: number;
  #assignments: Assignment[];

  constructor(console: NrfSerial, count: number) {
    this.#console = console;
    this.#count = count;
    this.#assignments = [{ port: console, index: 0 }];
  }

  choose({ tx, rx }: SerialLine, assigned: number | undefined): number {
    const highest = this.#count - 1;
    if (assigned !== undefined && !(assigned >>> 0 === assigned && assigned <= highest)) {
      throw new HalError("UNSUPPORTED", `there is no serial instance ${assigned}: the highest is ${highest}`);
    }
    // Two enabled instances must not select one pin, so ports with a pin in common have to share.
    const peers = this.#assignments.filter(
      ({ port }) => port.line.tx.number === tx.number || port.line.rx.number === rx.number,
    );
    // Instance 0 is the console's, so a port on other pins takes it last.
    for (let index = highest; index >= 0; index--) {
      if ((assigned ?? index) === index && this.#admits(index, peers)) return index;
    }
    throw new HalError("BUSY", "no instance is free for serial on these pins: close a port that uses one");
  }

  add(port: NrfSerial, index: number): void {
    const peer = this.#assignments.find((each) => each.index === index);
    if (peer !== undefined) port.instance = peer.port.instance;
    this.#assignments.push({ port, index });
  }

  remove(port: NrfSerial): void {
    this.#assignments = this.#assignments.filter((each) => each.port !== port);
  }

  /** Whether the instance has all of the peers, and no other port but the console. */
  #admits(index: number, peers: readonly Assignment[]): boolean {
    return this.#assignments.every((each) =>
      peers.includes(each) ? each.index === index : each.index !== index || each.port === this.#console,
    );
  }
}
