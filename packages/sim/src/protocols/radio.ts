import { SimError } from "../error.js";
import { SeededRandom } from "../random.js";
import type { VirtualTime } from "../time.js";

/** The times of IEEE 802.15.4 at 250 kbit/s. */
export const RadioTiming = {
  byteNs: 32_000,
  assessmentNs: 128_000,
  turnaroundNs: 192_000,
  ackWaitNs: 864_000,
} as const;
/** The preamble, the delimiter, the length and the checksum. */
const OVERHEAD_BYTES = 8;
const Signal = { nearDbm: -40, farDbm: -90 } as const;

export interface Position {
  readonly x: number;
  readonly y: number;
}

export interface RadioMediumOptions {
  /** How far a frame carries, in the unit of the positions. The default is no limit. */
  readonly range?: number;
  /** The share of frames, from 0 to 1, that reach each receiver damaged. The default is 0. */
  readonly loss?: number;
  /** The default is 1. */
  readonly seed?: number;
}

export interface RadioListener {
  /** A frame has begun to arrive. */
  begin?(): void;
  /** It has ended, without its checksum. Others get the same array. */
  end(frame: Uint8Array, isIntact: boolean, signalDbm: number): void;
}

export function radioFrameNs(length: number): number {
  return (length + OVERHEAD_BYTES) * RadioTiming.byteNs;
}

interface Reception {
  isIntact: boolean;
}

/** One radio's place in a medium. It hears a frame only if it listens from its start to its end. */
export class Antenna {
  /** It may be changed at any time. */
  position: Position;
  readonly listener: RadioListener;
  readonly #time: VirtualTime;
  #channel: number | undefined;
  /** By channel. */
  readonly #quietFromNs: number[] = [];
  #reception: Reception | undefined;

  constructor(time: VirtualTime, listener: RadioListener, position: Position) {
    this.#time = time;
    this.listener = listener;
    this.position = position;
  }

  get isReceiving(): boolean {
    return this.#reception !== undefined;
  }

  /** With no channel it is deaf. A frame that was arriving is lost. */
  listen(channel: number | undefined): void {
    this.#channel = channel;
    this.#reception = undefined;
  }

  /** Whether nothing has reached it on the channel for that long. */
  wasQuiet(channel: number, durationNs: number): boolean {
    return (this.#quietFromNs[channel] ?? -Infinity) <= this.#time.nowNs - durationNs;
  }

  /** For the medium. Signals that overlap damage each other, whatever their strengths. */
  hear(
    channel: number,
    durationNs: number,
    frame: Uint8Array | undefined,
    isIntact: boolean,
    dbm: number,
  ): void {
    const isAlone = this.wasQuiet(channel, 0);
    this.#quietFromNs[channel] = Math.max(this.#quietFromNs[channel] ?? 0, this.#time.nowNs + durationNs);
    if (channel !== this.#channel) return;
    if (this.#reception !== undefined) {
      this.#reception.isIntact &&= isAlone;
      return;
    }
    if (frame === undefined) return;
    const reception = { isIntact: isIntact && isAlone };
    this.#reception = reception;
    this.listener.begin?.();
    this.#time.after(durationNs, () => {
      if (this.#reception !== reception) return;
      this.#reception = undefined;
      this.listener.end(frame, reception.isIntact, dbm);
    });
  }
}

/** The air between IEEE 802.15.4 radios. A frame takes its true time, reaches all within a range, and may collide. */
export class RadioMedium {
  readonly time: VirtualTime;
  /** These two may be changed at any time. */
  range: number;
  loss: number;
  /** Sees each frame that is sent. */
  onFrame: ((frame: Uint8Array, from: Antenna) => void) | undefined = undefined;
  /** Gives the loss of one direction of one link, in place of `loss`. */
  lossBetween: ((from: Antenna, to: Antenna) => number) | undefined = undefined;
  readonly #noise: SeededRandom;
  readonly #antennas: Antenna[] = [];

  constructor(time: VirtualTime, { range = Infinity, loss = 0, seed = 1 }: RadioMediumOptions = {}) {
    if (!(range > 0)) throw new SimError(`range must be above 0, but is ${range}`);
    if (!(loss >= 0 && loss <= 1)) throw new SimError(`loss must be from 0 to 1, but is ${loss}`);
    this.time = time;
    this.range = range;
    this.loss = loss;
    this.#noise = new SeededRandom(seed);
  }

  attach(listener: RadioListener, position: Position = { x: 0, y: 0 }): Antenna {
    const antenna = new Antenna(this.time, listener, position);
    this.#antennas.push(antenna);
    return antenna;
  }

  /** Starts to send a copy, and gives the time that it takes. The sender stops listening. */
  transmit(from: Antenna, channel: number, frame: Uint8Array, isDamaged = false): number {
    const copy = Uint8Array.from(frame);
    const durationNs = radioFrameNs(frame.length);
    from.listen(undefined);
    this.onFrame?.(copy, from);
    this.#spread(from, (to, dbm) => {
      const isLost = this.#noise.fraction() < (this.lossBetween?.(from, to) ?? this.loss);
      to.hear(channel, durationNs, copy, !isDamaged && !isLost, dbm);
    });
    return durationNs;
  }

  /** Fills the channel with noise. */
  jam(from: Antenna, channel: number, durationNs: number): void {
    this.#spread(from, (to, dbm) => to.hear(channel, durationNs, undefined, false, dbm));
  }

  #spread(from: Antenna, reach: (to: Antenna, dbm: number) => void): void {
    const { x, y } = from.position;
    for (const to of this.#antennas) {
      const share = Math.sqrt((to.position.x - x) ** 2 + (to.position.y - y) ** 2) / this.range;
      if (to !== from && share <= 1)
        reach(to, Math.round(Signal.nearDbm + share * (Signal.farDbm - Signal.nearDbm)));
    }
  }
}

/** A bare radio for tests. It hears every frame on its channel, and sends without assessing the channel. */
export class RadioPeer {
  /** `gapUs` is from the end of its own last frame to the start of this one. */
  readonly received: { readonly frame: Uint8Array; readonly gapUs: number }[] = [];
  /** What it gives is sent when an acknowledgement would be. */
  answer: ((frame: Uint8Array) => Uint8Array | undefined) | undefined = undefined;
  readonly antenna: Antenna;
  readonly #medium: RadioMedium;
  readonly #channel: number;
  #sentNs = 0;

  constructor(medium: RadioMedium, channel: number, position?: Position) {
    this.#medium = medium;
    this.#channel = channel;
    this.antenna = medium.attach({ end: (frame, isIntact) => isIntact && this.#take(frame) }, position);
    this.antenna.listen(channel);
  }

  send(frame: Uint8Array, isDamaged = false): void {
    const { time } = this.#medium;
    time.after(this.#medium.transmit(this.antenna, this.#channel, frame, isDamaged), () => {
      this.#sentNs = time.nowNs;
      this.antenna.listen(this.#channel);
    });
  }

  jam(durationUs: number): void {
    this.#medium.jam(this.antenna, this.#channel, durationUs * 1000);
  }

  #take(frame: Uint8Array): void {
    const { time } = this.#medium;
    this.received.push({ frame, gapUs: (time.nowNs - radioFrameNs(frame.length) - this.#sentNs) / 1000 });
    const answer = this.answer?.(frame);
    if (answer !== undefined) time.after(RadioTiming.turnaroundNs, () => this.send(answer));
  }
}
