import { type Alarm, RadioLimits, Status } from "@solder-os/hal";
import { BlockPool, Count, PacketQueue, read8, read32, write8, write32 } from "@solder-os/netstack/link";
import type { Node } from "../node.js";
import type { LinkAddress } from "../wire/link-address.js";
import { MacHeader, overheadOf, writeMacHeader } from "../wire/mac.js";

/** What the queue keeps ahead of each payload. */
export const Envelope = { high: 0, low: 4, kind: 8, length: 9 } as const;
/**
 * What becomes of a payload if a frame does not get through. One that is for `anyRouter` gets a try through another, and a
 * later fragment is dropped with the one before it.
 */
export const Kind = { plain: 0, anyRouter: 1, laterFragment: 2 } as const;

/** Unslotted CSMA-CA, with the standard's defaults. */
const BACKOFF_PERIOD_US = 320;
const LEAST_EXPONENT = 3;
const GREATEST_EXPONENT = 5;
const MOST_BACKOFFS = 4;
/** The gap that a long frame needs after it. */
const SPACING_US = 640;
/** The most that the standard allows: 7 retries. */
const MOST_ATTEMPTS = 8;
/** Two senders that cannot hear each other collide again, unless their retries spread over more than a frame's 4 ms. */
const GREATEST_RETRY_EXPONENT = 7;

/** The sending half of the MAC: a queue of payloads, which leave one at a time, in order. */
export class Transmitter {
  readonly pool: BlockPool;
  readonly #node: Node;
  readonly #queue: PacketQueue;
  readonly #alarm: Alarm;
  readonly #header = new MacHeader();
  readonly #frame = new Uint8Array(RadioLimits.longestFrame);
  readonly #envelope = new Uint8Array(Envelope.length);
  #state: "idle" | "waiting" | "sending" = "idle";
  #isDetour = false;
  #length = 0;
  #backoffs = 0;
  #attempts = 0;
  #transmissions = 0;

  constructor(node: Node) {
    this.#node = node;
    this.pool = new BlockPool(node.settings.queueBytes);
    this.#queue = new PacketQueue(this.pool);
    this.#alarm = node.services.timers.clock.createAlarm(() => this.#transmit());
    this.#header.sequence = node.services.randomBelow(256);
  }

  /** A secured frame's nonce needs the long address, which a short one would not tell the receiver. */
  get source(): LinkAddress {
    const { addresses, security } = this.#node;
    return security === undefined ? addresses.link : addresses.eui64;
  }

  /** The longest payload of a frame to that neighbour. */
  roomFor(destination: LinkAddress): number {
    return RadioLimits.longestFrame - overheadOf(destination, this.source, this.#node.security?.level ?? 0);
  }

  /** The pool must have room for it. */
  enqueue(destination: LinkAddress, payload: Uint8Array, length: number, kind: number): void {
    const envelope = this.#envelope;
    write32(envelope, Envelope.high, destination.high);
    write32(envelope, Envelope.low, destination.low);
    write8(envelope, Envelope.kind, kind);
    this.#queue.push(Envelope.length + length, 0);
    this.#queue.write(envelope, 0, Envelope.length);
    this.#queue.write(payload, 0, length);
    if (this.#state === "idle") this.#begin();
  }

  stop(): void {
    this.#alarm.cancel();
    this.#queue.clear();
    this.#isDetour = false;
    this.#state = "idle";
  }

  /** Goes on, if the radio has ended a send. */
  poll(): void {
    const status = this.#node.radio.sendStatus;
    if (this.#state !== "sending" || status === Status.wouldBlock) return;
    if (status === Status.busy && this.#backoffs < MOST_BACKOFFS) {
      this.#backoffs = (this.#backoffs + 1) | 0;
      this.#backOff(Math.min(LEAST_EXPONENT + this.#backoffs, GREATEST_EXPONENT));
      return;
    }
    if (status !== Status.busy) {
      this.#transmissions = (this.#transmissions + 1) | 0;
      this.#node.services.recordFrame(Count.sent, this.#frame, this.#length);
    }
    this.#backoffs = 0;
    this.#attempts = (this.#attempts + 1) | 0;
    if (status === Status.ok || this.#attempts === MOST_ATTEMPTS) this.#end(status === Status.ok);
    else this.#backOff(Math.min(LEAST_EXPONENT + this.#attempts, GREATEST_RETRY_EXPONENT));
  }

  #begin(): void {
    this.#length = 0;
    this.#backoffs = 0;
    this.#attempts = 0;
    this.#transmissions = 0;
    this.#backOff(LEAST_EXPONENT);
  }

  #backOff(exponent: number): void {
    const { services } = this.#node;
    this.#state = "waiting";
    this.#alarm.set(
      services.timers.clock.nowUs() + SPACING_US + services.randomBelow(1 << exponent) * BACKOFF_PERIOD_US,
    );
  }

  #transmit(): void {
    const node = this.#node;
    try {
      if (this.#length === 0) this.#compose();
    } catch (error) {
      node.failSecurity(error);
      return;
    }
    this.#state = "sending";
    if (node.radio.send(this.#frame, this.#length) < 0) node.fail("the radio has stopped");
  }

  #compose(): void {
    const { security, settings } = this.#node;
    const header = this.#header;
    const payloadLength = this.#openOldest();
    header.source.copy(this.source);
    if (!this.#isDetour)
      header.destination.set(read32(this.#envelope, Envelope.high), read32(this.#envelope, Envelope.low));
    header.panId = settings.panId;
    header.sequence = (header.sequence + 1) & 0xff;
    header.securityLevel = security?.level ?? 0;
    header.keyIndex = security?.keyIndex ?? 0;
    header.frameCounter = security?.counter.take() ?? 0;
    const frame = this.#frame;
    writeMacHeader(frame, header);
    this.#queue.read(frame, payloadLength, header.length);
    this.#length = security?.seal(frame, header, payloadLength) ?? (header.length + payloadLength) | 0;
  }

  /** Reads its envelope, and gives the length of its payload. */
  #openOldest(): number {
    const length = this.#queue.open();
    this.#queue.read(this.#envelope, Envelope.length);
    return (length - Envelope.length) | 0;
  }

  #end(isDelivered: boolean): void {
    const node = this.#node;
    const { destination } = this.#header;
    // A channel that was never clear says nothing of the neighbour.
    if (!destination.isBroadcast && this.#transmissions > 0)
      node.role.noteDelivery(destination, this.#transmissions, isDelivered);
    if (!isDelivered) node.counts.undelivered++;
    this.#isDetour = !isDelivered && !this.#isDetour && this.#findDetour();
    if (!this.#isDetour) this.#discard(isDelivered);
    this.#state = "idle";
    if (this.#queue.size > 0) this.#begin();
  }

  #findDetour(): boolean {
    const { destination } = this.#header;
    const length = this.#openOldest();
    const other =
      read8(this.#envelope, Envelope.kind) === Kind.anyRouter
        ? this.#node.role.detour(destination)
        : undefined;
    if (other === undefined || length > this.roomFor(other)) return false;
    destination.copy(other);
    return true;
  }

  #discard(isDelivered: boolean): void {
    const queue = this.#queue;
    queue.shift();
    while (!isDelivered && queue.size > 0) {
      this.#openOldest();
      if (read8(this.#envelope, Envelope.kind) !== Kind.laterFragment) break;
      queue.shift();
    }
  }
}
