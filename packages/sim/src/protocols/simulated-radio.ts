import { isRadioChannel, isRadioFrame, RadioFilter, type RadioPort, Status } from "@solder-os/hal";
import type { Scheduled } from "../time.js";
import { type Antenna, type Position, type RadioMedium, RadioTiming } from "./radio.js";

const QUEUE_FRAMES = 7;
const SEQUENCE_AT = 2;

/** A `RadioPort` with no chip behind it, so that hundreds can share a medium. Its power does not change its range. */
export class SimulatedRadio implements RadioPort {
  readonly eui64: Uint8Array;
  readonly antenna: Antenna;
  sendStatus: number = Status.ok;
  signalDbm = 0;
  readonly #medium: RadioMedium;
  readonly #filter: RadioFilter;
  #state: "closed" | "off" | "listening" | "acknowledging" | "sending" | "awaiting" = "off";
  #channel = 0;
  #awaited = 0;
  #queue: { frame: Uint8Array; dbm: number }[] = [];
  #step: Scheduled | undefined;
  #call: Scheduled | undefined;
  #handler: (() => void) | undefined;

  constructor(medium: RadioMedium, eui64: Uint8Array, position?: Position) {
    this.#medium = medium;
    this.eui64 = eui64;
    this.#filter = new RadioFilter(eui64);
    this.antenna = medium.attach(
      { end: (frame, isIntact, dbm) => isIntact && this.#take(frame, dbm) },
      position,
    );
  }

  setHandler(handler: () => void): void {
    this.#handler = handler;
  }

  setAddress(panId: number, shortAddress: number): void {
    this.#filter.panId = panId;
    this.#filter.shortAddress = shortAddress;
  }

  powerUp(channel: number, _powerDbm: number): number {
    if (this.#state !== "off") return this.#state === "closed" ? Status.closed : Status.busy;
    if (!isRadioChannel(channel)) return Status.invalidArgument;
    this.#channel = channel;
    this.#listen("listening");
    return Status.ok;
  }

  powerDown(): void {
    if (this.#state === "closed") return;
    this.#state = "off";
    this.sendStatus = Status.ok;
    this.#queue = [];
    this.#step?.cancel();
    this.#call?.cancel();
    this.#call = undefined;
    this.antenna.listen(undefined);
  }

  send(frame: Uint8Array, length: number): number {
    if (this.#state === "closed") return Status.closed;
    if (!isRadioFrame(frame, length)) return Status.invalidArgument;
    if (this.#state === "off") return Status.hungUp;
    if (this.sendStatus === Status.wouldBlock) return Status.wouldBlock;
    if (this.#state === "acknowledging" || this.antenna.isReceiving) {
      this.#end(Status.busy);
      return Status.ok;
    }
    const copy = Uint8Array.from(frame.subarray(0, length));
    this.sendStatus = Status.wouldBlock;
    this.#state = "sending";
    this.antenna.listen(undefined);
    this.#after(RadioTiming.assessmentNs, () => {
      const isClear = this.antenna.wasQuiet(this.#channel, RadioTiming.assessmentNs);
      if (isClear) this.#transmit(copy, () => this.#awaitAck(copy));
      else this.#resume(Status.busy);
    });
    return Status.ok;
  }

  receive(buffer: Uint8Array): number {
    const next = this.#queue.shift();
    if (next === undefined) return this.#state === "closed" ? Status.closed : Status.wouldBlock;
    if (next.frame.length > buffer.length) return Status.overrun;
    buffer.set(next.frame);
    this.signalDbm = next.dbm;
    return next.frame.length;
  }

  close(): void {
    this.powerDown();
    this.#state = "closed";
  }

  #transmit(frame: Uint8Array, done: () => void): void {
    this.#after(RadioTiming.turnaroundNs, () =>
      this.#after(this.#medium.transmit(this.antenna, this.#channel, frame), done),
    );
  }

  #awaitAck(frame: Uint8Array): void {
    if (!this.#filter.needsAck(frame, 0)) {
      this.#resume(Status.ok);
      return;
    }
    this.#awaited = frame[SEQUENCE_AT];
    this.#listen("awaiting");
    this.#after(RadioTiming.ackWaitNs, () => this.#endWait(Status.timedOut));
  }

  #take(frame: Uint8Array, dbm: number): void {
    const filter = this.#filter;
    if (this.#state === "awaiting")
      this.#endWait(
        filter.acknowledged(frame, 0, frame.length) === this.#awaited ? Status.ok : Status.timedOut,
      );
    if (!filter.takes(frame, 0, frame.length) || this.#queue.length >= QUEUE_FRAMES) return;
    this.#queue.push({ frame, dbm });
    this.#signal();
    if (!filter.needsAck(frame, 0)) return;
    this.#state = "acknowledging";
    this.antenna.listen(undefined);
    this.#transmit(Uint8Array.of(2, 0, frame[SEQUENCE_AT]), () => this.#listen("listening"));
  }

  #listen(state: "listening" | "awaiting"): void {
    this.#state = state;
    this.antenna.listen(this.#channel);
  }

  #resume(status: number): void {
    this.#listen("listening");
    this.#end(status);
  }

  #endWait(status: number): void {
    this.#step?.cancel();
    this.#state = "listening";
    this.#end(status);
  }

  #end(status: number): void {
    this.sendStatus = status;
    this.#signal();
  }

  #after(delayNs: number, action: () => void): void {
    this.#step = this.#medium.time.after(delayNs, action);
  }

  #signal(): void {
    this.#call ??= this.#medium.time.after(0, () => {
      this.#call = undefined;
      this.#handler?.();
    });
  }
}
