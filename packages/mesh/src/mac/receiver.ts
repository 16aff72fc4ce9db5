import { RadioLimits } from "@solder-os/hal";
import { Count, Verdict } from "@solder-os/netstack/link";
import type { Node } from "../node.js";
import { MacHeader, readMacHeader, tagLengthOf } from "../wire/mac.js";
import { Freshness, Senders } from "./senders.js";

/** The receiving half of the MAC. It lets through what is from our network, genuine and new. */
export class Receiver {
  readonly frame = new Uint8Array(RadioLimits.longestFrame);
  readonly header = new MacHeader();
  readonly #node: Node;
  readonly #senders: Senders;

  constructor(node: Node) {
    this.#node = node;
    this.#senders = new Senders(node.settings.neighbours);
  }

  /** Gives false if the radio had no frame. */
  poll(): boolean {
    const node = this.#node;
    const { header } = this;
    const length = node.radio.receive(this.frame) | 0;
    if (length < 0) return false;
    node.services.recordFrame(Count.received, this.frame, length);
    const verdict = readMacHeader(this.frame, length, header);
    if (verdict !== Verdict.ok) node.drop(verdict);
    else if (this.#admits(length)) node.lowpan.receive(header, length - tagLengthOf(header.securityLevel));
    return true;
  }

  #admits(length: number): boolean {
    const node = this.#node;
    const { header } = this;
    const { security, counts, services } = node;
    // Our own address comes only in a replay.
    if (header.panId !== node.settings.panId || header.source.equals(node.addresses.eui64)) {
      node.drop(Verdict.unsupported);
      return false;
    }
    if (security === undefined ? header.securityLevel !== 0 : !security.open(this.frame, header, length)) {
      counts.unauthentic++;
      return false;
    }
    const freshness = this.#senders.admit(header, services.timers.nowMs());
    if (freshness === Freshness.repeated) counts.repeated++;
    if (freshness === Freshness.noRoom) services.count(Count.overflowed);
    return freshness === Freshness.fresh;
  }
}
