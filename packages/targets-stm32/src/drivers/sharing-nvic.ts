import type { InterruptPriority } from "@solder-os/hal";
import { Nvic } from "@solder-os/targets-cortex-m";

/** Units that share an interrupt each add another multiple of this to its number. */
export const SHARER_STEP = 0x100;

const LINES = 32;

function lineOf(interrupt: number): number {
  return interrupt < 0 ? interrupt : interrupt & (LINES - 1);
}

class Sharer {
  readonly interrupt: number;
  readonly next: Sharer | undefined;
  handler: () => void;
  isEnabled = false;

  constructor(interrupt: number, handler: () => void, next: Sharer | undefined) {
    this.interrupt = interrupt;
    this.handler = handler;
    this.next = next;
  }
}

/**
 * A G0 has 32 interrupts for more units than that. Here each unit seems to have its own, but its handler also runs for
 * those that it shares with, and they have one priority.
 */
export class SharingNvic extends Nvic {
  #first: Sharer | undefined = undefined;

  override setHandler(interrupt: number, handler: () => void): void {
    if (interrupt < SHARER_STEP) {
      super.setHandler(lineOf(interrupt), handler);
      return;
    }
    const known = this.#find(interrupt);
    if (known === undefined) this.#first = new Sharer(interrupt, handler, this.#first);
    else known.handler = handler;
    const line = lineOf(interrupt);
    super.setHandler(line, () => this.#serve(line));
  }

  override enable(interrupt: number): void {
    const sharer = this.#find(interrupt);
    if (sharer !== undefined) sharer.isEnabled = true;
    super.enable(lineOf(interrupt));
  }

  override disable(interrupt: number): void {
    const line = lineOf(interrupt);
    let isWanted = false;
    for (let sharer = this.#first; sharer !== undefined; sharer = sharer.next) {
      if (sharer.interrupt === interrupt) sharer.isEnabled = false;
      isWanted ||= sharer.isEnabled && lineOf(sharer.interrupt) === line;
    }
    if (!isWanted) super.disable(line);
  }

  override setPending(interrupt: number): void {
    super.setPending(lineOf(interrupt));
  }

  override setPriority(interrupt: number, priority: InterruptPriority): void {
    super.setPriority(lineOf(interrupt), priority);
  }

  #find(interrupt: number): Sharer | undefined {
    let sharer = this.#first;
    while (sharer !== undefined && sharer.interrupt !== interrupt) sharer = sharer.next;
    return sharer;
  }

  #serve(line: number): void {
    for (let sharer = this.#first; sharer !== undefined; sharer = sharer.next) {
      const { handler } = sharer;
      if (sharer.isEnabled && lineOf(sharer.interrupt) === line) handler();
    }
  }
}
