import type { CanFrame } from "@solder-os/hal";
import type { VirtualTime } from "../time.js";

/** All of a frame but its data and its stuffed bits, with the gap after it. */
const OVERHEAD_BITS = { standard: 47, extended: 67 } as const;

export interface CanNode {
  /** Undefined while it is off the bus. Nodes hear each other only at the same rate. */
  readonly bitRate: number | undefined;
  /** The frame that it wants to send. */
  next(): CanFrame | undefined;
  sent(frame: CanFrame, isAcknowledged: boolean): void;
  /** Returns whether it acknowledges the frame. */
  receive(frame: CanFrame): boolean;
}

export function canFrameNs({ isExtended, isRemote, length }: CanFrame, bitRate: number): number {
  return (
    ((OVERHEAD_BITS[isExtended ? "extended" : "standard"] + (isRemote ? 0 : 8 * length)) * 1e9) / bitRate
  );
}

/** The lowest wins the arbitration. */
function rankOf({ id, isExtended, isRemote }: CanFrame): number {
  return (isExtended ? id * 4 + 2 : id * 2 ** 20) + Number(isRemote);
}

/** It carries whole frames, in the time that they take. Nothing shows on the pins. */
export class CanBus {
  readonly #time: VirtualTime;
  readonly #nodes: CanNode[] = [];
  #isBusy = false;

  constructor(time: VirtualTime) {
    this.#time = time;
  }

  join(node: CanNode): void {
    this.#nodes.push(node);
  }

  /** A node calls this when it has a frame to send. */
  arbitrate(): void {
    if (this.#isBusy) return;
    const offers = this.#nodes.flatMap((node) => {
      const [frame, bitRate] = [node.next(), node.bitRate];
      return frame && bitRate ? [{ node, frame, bitRate }] : [];
    });
    if (offers.length === 0) return;
    const [{ node, frame, bitRate }] = offers.sort((a, b) => rankOf(a.frame) - rankOf(b.frame));
    this.#isBusy = true;
    this.#time.after(canFrameNs(frame, bitRate), () => {
      const hearers = this.#nodes.filter((other) => other !== node && other.bitRate === bitRate);
      node.sent(frame, hearers.map((other) => other.receive(frame)).includes(true));
      this.#isBusy = false;
      this.arbitrate();
    });
  }
}

/** Another node on the bus. It sends each frame once, as if a third node acknowledged it. */
export class CanPeer implements CanNode {
  readonly bitRate: number;
  readonly received: CanFrame[] = [];
  readonly #bus: CanBus;
  readonly #queue: CanFrame[] = [];

  constructor(bus: CanBus, bitRate: number) {
    this.bitRate = bitRate;
    this.#bus = bus;
    bus.join(this);
  }

  send(frame: CanFrame): void {
    this.#queue.push({ ...frame, data: frame.data.slice() });
    this.#bus.arbitrate();
  }

  next(): CanFrame | undefined {
    return this.#queue[0];
  }

  sent(): void {
    this.#queue.shift();
  }

  receive(frame: CanFrame): boolean {
    this.received.push(frame);
    return true;
  }
}
