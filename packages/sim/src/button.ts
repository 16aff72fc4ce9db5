import type { Machine } from "./machine.js";
import type { Scheduled, Waveform } from "./time.js";
import type { Terminal } from "./wire.js";

export interface PushButtonOptions {
  /** Whether it closes to ground. Defaults to true. */
  readonly activeLow?: boolean;
  /** How long the contacts chatter, at times drawn from the machine's seed. Defaults to 0. */
  readonly bounceNs?: number;
}

/** A switch with no resistor of its own. */
export class PushButton {
  readonly #machine: Machine;
  readonly #terminal: Terminal;
  readonly #options: PushButtonOptions;
  #moving: Scheduled | undefined;

  constructor(machine: Machine, pin: string, options: PushButtonOptions = {}) {
    this.#machine = machine;
    this.#terminal = machine.pin(pin).connect("the button");
    this.#options = options;
  }

  press(): void {
    this.#move(true);
  }

  release(): void {
    this.#move(false);
  }

  #move(closed: boolean): void {
    this.#moving?.cancel();
    this.#moving = this.#machine.time.play(this.#bounce(closed));
  }

  *#bounce(closed: boolean): Waveform {
    const { activeLow = true, bounceNs = 0 } = this.#options;
    const flips = bounceNs > 0 ? 6 : 0;
    for (let flip = 0; flip <= flips; flip++) {
      if (flip > 0) yield (this.#machine.random.fraction() * bounceNs) / flips;
      this.#terminal.drive(closed === (flip % 2 === 0) ? !activeLow : undefined);
    }
  }
}
