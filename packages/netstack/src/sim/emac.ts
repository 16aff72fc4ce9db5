import { type EmacPort, Status } from "@solder-os/hal";
import type { VirtualTime } from "@solder-os/sim";

const SHORTEST_FRAME = 60;
const LONGEST_FRAME = 1514;
const QUEUE_FRAMES = 64;
const BROADCAST = "255,255,255,255,255,255";

/** One controller on a `SimulatedNetwork`. */
export class SimulatedEmac implements EmacPort {
  readonly macAddress: Uint8Array;
  readonly #time: VirtualTime;
  readonly #transmit: (frame: Uint8Array) => void;
  #groups: string[] = [];
  #queue: Uint8Array[] = [];
  #handler: (() => void) | undefined;
  #isPowered = false;
  #isPlugged = true;
  #isHandlerDue = false;

  constructor(time: VirtualTime, macAddress: Uint8Array, transmit: (frame: Uint8Array) => void) {
    this.#time = time;
    this.macAddress = macAddress;
    this.#transmit = transmit;
  }

  get isLinkUp(): boolean {
    return this.#isPowered && this.#isPlugged;
  }

  /** Whether the cable is in. */
  get isPlugged(): boolean {
    return this.#isPlugged;
  }

  set isPlugged(isPlugged: boolean) {
    this.#isPlugged = isPlugged;
    this.#signal();
  }

  /** Has a frame arrive now, if it passes the address filter and there is room. */
  inject(frame: Uint8Array): void {
    const to = frame.subarray(0, 6).join();
    const isWanted = to === this.macAddress.join() || to === BROADCAST || this.#groups.includes(to);
    if (!this.isLinkUp || !isWanted || this.#queue.length >= QUEUE_FRAMES) return;
    this.#queue.push(frame);
    this.#signal();
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  powerUp(): number {
    this.#isPowered = true;
    this.#signal();
    return Status.ok;
  }

  powerDown(): void {
    this.#isPowered = false;
    this.#queue = [];
    this.#groups = [];
  }

  send(frame: Uint8Array, length: number): number {
    if (length > LONGEST_FRAME) return Status.invalidArgument;
    if (!this.isLinkUp) return Status.hungUp;
    const padded = new Uint8Array(Math.max(length, SHORTEST_FRAME));
    padded.set(frame.subarray(0, length));
    this.#transmit(padded);
    return Status.ok;
  }

  receive(buffer: Uint8Array): number {
    const frame = this.#queue.shift();
    if (frame === undefined) return Status.wouldBlock;
    if (frame.length > buffer.length) return Status.overrun;
    buffer.set(frame);
    return frame.length;
  }

  setMembership(group: Uint8Array, isMember: boolean): void {
    const index = this.#groups.indexOf(group.join());
    if (isMember) this.#groups.push(group.join());
    else if (index >= 0) this.#groups.splice(index, 1);
  }

  close(): void {
    this.powerDown();
    this.#handler = undefined;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #signal(): void {
    if (this.#isHandlerDue) return;
    this.#isHandlerDue = true;
    this.#time.after(0, () => {
      this.#isHandlerDue = false;
      this.#handler?.();
    });
  }
}
