import type { Alarm, Clock } from "@solder-os/hal";
import { type Scheduled, SeededRandom, SimError, VirtualTime } from "@solder-os/sim";
import { SimulatedEmac } from "./emac.js";

/** The share of frames, from 0 to 1, that meets each fault. */
export interface Faults {
  loss: number;
  /** Such a frame takes up to four times as long. */
  reordering: number;
  duplication: number;
}

export interface SimulatedNetworkOptions extends Partial<Faults> {
  /** One seed always gives the same run. The default is 1. */
  readonly seed?: number;
  /** One way. The default is 1. */
  readonly latencyMs?: number;
}

const NS_PER_MS = 1e6;
const DEFAULT_PATIENCE_MS = 3_600_000;

function checkShare(name: string, share = 0): number {
  if (typeof share === "number" && share >= 0 && share <= 1) return share;
  throw new SimError(`${name} must be from 0 to 1, but is ${share}`);
}

function alarmOn(time: VirtualTime, callback: () => void): Alarm {
  let scheduled: Scheduled | undefined;
  return {
    set(timeUs) {
      scheduled?.cancel();
      scheduled = time.after(Math.max(timeUs * 1000 - time.nowNs, 0), callback);
    },
    cancel: () => scheduled?.cancel(),
  };
}

/** Lets every promise get as far as it can. */
const settle = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** An Ethernet segment on virtual time, which loses, reorders and duplicates frames. It can be a stack's options. */
export class SimulatedNetwork {
  readonly clock: Clock;
  /** Other models may share it. */
  readonly time = new VirtualTime();
  /** They may be changed at any time. */
  readonly faults: Faults;
  /** Sees each frame that is sent, before the faults. If it gives false, the frame is lost. */
  filter: ((frame: Uint8Array, from: SimulatedEmac) => unknown) | undefined = undefined;
  readonly #noise: SeededRandom;
  readonly #latencyNs: number;
  readonly #emacs: SimulatedEmac[] = [];

  constructor({ seed = 1, latencyMs = 1, loss, reordering, duplication }: SimulatedNetworkOptions = {}) {
    if (!(latencyMs >= 0 && latencyMs < Infinity))
      throw new SimError(`latencyMs must be 0 or more, but is ${latencyMs}`);
    this.faults = {
      loss: checkShare("loss", loss),
      reordering: checkShare("reordering", reordering),
      duplication: checkShare("duplication", duplication),
    };
    this.#noise = new SeededRandom(seed);
    this.#latencyNs = latencyMs * NS_PER_MS;
    this.clock = {
      nowUs: () => Math.floor(this.time.nowNs / 1000),
      createAlarm: (callback) => alarmOn(this.time, callback),
    };
  }

  /** For a stack's key. It follows from the seed. */
  readonly random = (bytes: Uint8Array): void => {
    for (let index = 0; index < bytes.length; index++) bytes[index] = this.#noise.uint32();
  };

  /** Plugs in a new controller. The first has the address 02:00:00:00:00:01. */
  attach(): SimulatedEmac {
    const number = this.#emacs.length + 1;
    const mac = Uint8Array.of(2, 0, 0, 0, number >> 8, number);
    const emac: SimulatedEmac = new SimulatedEmac(this.time, mac, (frame) => this.#carry(frame, emac));
    this.#emacs.push(emac);
    return emac;
  }

  /** Passes time until the work has ended, and gives its outcome. It throws if that cannot be, or takes too long. */
  async run<Result>(work: Promise<Result>, patienceMs = DEFAULT_PATIENCE_MS): Promise<Result> {
    const endNs = this.time.nowNs + patienceMs * NS_PER_MS;
    let hasEnded = false;
    const end = (): void => {
      hasEnded = true;
    };
    work.then(end, end);
    for (await settle(); !hasEnded; await settle()) {
      if (this.time.nowNs > endNs) throw new SimError(`the work has not ended in ${patienceMs} ms`);
      if (!this.time.step()) throw new SimError("the work has not ended, and nothing more will happen");
    }
    return work;
  }

  /** Passes that much time. */
  advance(durationMs: number): Promise<void> {
    return this.run(new Promise((resolve) => this.time.after(durationMs * NS_PER_MS, resolve)), Infinity);
  }

  #carry(frame: Uint8Array, from: SimulatedEmac): void {
    if (this.filter?.(frame, from) === false || this.#happens(this.faults.loss)) return;
    for (let copies = this.#happens(this.faults.duplication) ? 2 : 1; copies > 0; copies--) {
      const stretch = this.#happens(this.faults.reordering) ? 1 + 3 * this.#noise.fraction() : 1;
      this.time.after(Math.round(this.#latencyNs * stretch), () => {
        for (const emac of this.#emacs) if (emac !== from) emac.inject(frame);
      });
    }
  }

  #happens(share: number): boolean {
    return this.#noise.fraction() < share;
  }
}
