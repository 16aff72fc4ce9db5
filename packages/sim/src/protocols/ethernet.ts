import { SimError } from "../error.js";
import type { Scheduled, VirtualTime } from "../time.js";

/** The preamble, the checksum and the gap between frames. */
const OVERHEAD_BYTES = 24;
const SHORTEST_FRAME = 60;
/** Less than a real negotiation takes, to keep tests quick. */
const NEGOTIATION_NS = 30e6;
const Control = { restart: 1 << 9, powerDown: 1 << 11, negotiate: 1 << 12, reset: 1 << 15 } as const;
const Status = { abilities: 0x7809, link: 1 << 2, negotiated: 1 << 5 } as const;
const Cause = { linkDown: 1 << 4, negotiated: 1 << 6 } as const;

/** A cable, as the switch at its far end sees it. It starts plugged in. */
export class EthernetCable {
  /** What the switch offers. A change counts from the next time that the cable is plugged in. */
  mode = { megabits: 100 as 10 | 100, fullDuplex: true };
  /** The frames that the board has sent, without their checksums. */
  readonly received: Uint8Array[] = [];
  /** Takes each frame in place of `received`. */
  onFrame: ((frame: Uint8Array) => void) | undefined;
  /** The board's end, for its model of a MAC. */
  readonly phy: EthernetPhy;
  readonly #time: VirtualTime;
  #plugged = true;
  #freeNs = 0;

  constructor(time: VirtualTime) {
    this.#time = time;
    this.phy = new EthernetPhy(time, this);
  }

  get isPlugged(): boolean {
    return this.#plugged;
  }

  setPlugged(isPlugged: boolean): void {
    if (isPlugged === this.#plugged) return;
    this.#plugged = isPlugged;
    this.phy.negotiate();
  }

  /** Pads the frame, and queues it for the board. It is lost if there is no link when it arrives. */
  send(frame: Uint8Array, isDamaged = false): void {
    const padded = new Uint8Array(Math.max(frame.length, SHORTEST_FRAME));
    padded.set(frame);
    this.#freeNs = Math.max(this.#freeNs, this.#time.nowNs) + this.phy.durationNs(padded);
    this.#time.after(this.#freeNs - this.#time.nowNs, () => {
      if (this.phy.isLinkUp) this.phy.onFrame(padded, isDamaged);
    });
  }
}

/** The standard PHY registers, and the two with which SMSC's PHYs interrupt. */
export class EthernetPhy {
  isLinkUp = false;
  onFrame: (frame: Uint8Array, isDamaged: boolean) => void = () => {};
  /** Called when `isInterrupting` may have changed. */
  onChange: () => void = () => {};
  readonly #time: VirtualTime;
  readonly #cable: EthernetCable;
  #control: number = Control.negotiate;
  #wasLost = false;
  #causes = 0;
  #mask = 0;
  #negotiation: Scheduled | undefined;

  constructor(time: VirtualTime, cable: EthernetCable) {
    this.#time = time;
    this.#cable = cable;
  }

  get isInterrupting(): boolean {
    return (this.#causes & this.#mask) !== 0;
  }

  read(register: number): number {
    if (register === 0) return this.#control;
    if (register === 1) {
      const link = this.isLinkUp ? Status.negotiated | (this.#wasLost ? 0 : Status.link) : 0;
      this.#wasLost = false;
      return Status.abilities | link;
    }
    if (register === 5) {
      const { megabits, fullDuplex } = this.#cable.mode;
      return 1 | ((megabits === 100 ? 0x80 : 0x20) << Number(fullDuplex));
    }
    if (register !== 29) throw new SimError(`the model cannot read PHY register ${register}`);
    const causes = this.#causes;
    this.#causes = 0;
    this.onChange();
    return causes;
  }

  write(register: number, value: number): void {
    if (register === 0) {
      if (value & Control.reset) this.#mask = 0;
      this.#control = value & Control.reset ? Control.negotiate : value & ~Control.restart;
      this.negotiate();
    } else if (register === 30) {
      this.#mask = value;
      this.onChange();
    } else if (register !== 4) throw new SimError(`the model cannot write PHY register ${register}`);
  }

  /** Drops the link, and brings it up again if it can. */
  negotiate(): void {
    this.#negotiation?.cancel();
    if (this.isLinkUp) this.#setLink(false);
    const isWilling = (this.#control & (Control.negotiate | Control.powerDown)) === Control.negotiate;
    if (isWilling && this.#cable.isPlugged)
      this.#negotiation = this.#time.after(NEGOTIATION_NS, () => this.#setLink(true));
  }

  durationNs(frame: Uint8Array): number {
    return ((Math.max(frame.length, SHORTEST_FRAME) + OVERHEAD_BYTES) * 8000) / this.#cable.mode.megabits;
  }

  /** Pads and sends a frame. The MAC gives its own settings, which must be those that were negotiated. */
  transmit(frame: Uint8Array, mac: { fullDuplex: boolean; megabits?: number }, done: () => void): Scheduled {
    const cable = this.#cable;
    const { fullDuplex, megabits } = cable.mode;
    if (this.isLinkUp && (mac.fullDuplex !== fullDuplex || (mac.megabits ?? megabits) !== megabits))
      throw new SimError("the MAC's speed or duplex is not the link's");
    const padded = new Uint8Array(Math.max(frame.length, SHORTEST_FRAME));
    padded.set(frame);
    return this.#time.after(this.durationNs(padded), () => {
      if (this.isLinkUp && cable.onFrame) cable.onFrame(padded);
      else if (this.isLinkUp) cable.received.push(padded);
      done();
    });
  }

  #setLink(isUp: boolean): void {
    this.isLinkUp = isUp;
    this.#wasLost ||= !isUp;
    this.#causes |= isUp ? Cause.negotiated : Cause.linkDown;
    this.onChange();
  }
}
