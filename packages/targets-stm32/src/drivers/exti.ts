import type { InterruptPriority, PinInterrupt, Pull } from "@solder-os/hal";
import type { Claim, Resources } from "../resources.js";
import type { ExtiLines } from "./exti-lines.js";
import type { Stm32Pin } from "./gpio.js";

class EdgeInput implements PinInterrupt {
  priority: InterruptPriority = 0;
  readonly #exti: Stm32Exti;
  readonly #resources: Resources;
  readonly #pin: Stm32Pin;
  readonly #claim: Claim;
  #handler: ((rising: boolean) => void) | undefined = undefined;
  #rising = false;
  #falling = false;
  #hasPriority = false;

  constructor(exti: Stm32Exti, resources: Resources, pin: Stm32Pin, claim: Claim) {
    this.#exti = exti;
    this.#resources = resources;
    this.#pin = pin;
    this.#claim = claim;
  }

  read(): boolean {
    return this.#claim.held && this.#pin.read();
  }

  setHandler(handler: (rising: boolean) => void): void {
    this.#handler = handler;
  }

  watch(rising: boolean, falling: boolean): void {
    if (!this.#claim.held) return;
    const state = this.#resources.interrupts.mask();
    this.#rising = rising;
    this.#falling = falling;
    this.#exti.lines.watch(this.#pin.line, rising, falling);
    this.#resources.interrupts.restore(state);
  }

  setPriority(priority: InterruptPriority): void {
    if (!this.#claim.held) return;
    this.#hasPriority = true;
    this.priority = priority;
    this.#exti.applyPriority(this.#pin.line);
  }

  close(): void {
    if (!this.#claim.held) return;
    this.watch(false, false);
    if (this.#hasPriority) this.setPriority(0);
    this.#pin.disconnect();
    this.#claim.held = false;
  }

  /** Most chips do not say which edge came, so with both watched the level stands for it. */
  serve(): void {
    const handler = this.#handler;
    if (handler !== undefined) handler(this.#rising && this.#falling ? this.read() : this.#rising);
  }
}

/** The pins' 16 interrupt lines. Pins with the same number, such as PA3 and PB3, compete for one. */
export class Stm32Exti {
  readonly lines: ExtiLines;
  readonly #resources: Resources;
  readonly #inputs: (EdgeInput | undefined)[] = [];

  constructor(resources: Resources, lines: ExtiLines) {
    this.lines = lines;
    this.#resources = resources;
    for (let line = 0; line < 16; line++) this.#inputs.push(undefined);
  }

  open(name: string, pull: Pull): PinInterrupt {
    const resources = this.#resources;
    const pin = resources.pin(name);
    const input = new EdgeInput(this, resources, pin, resources.claim([name, `EXTI${pin.line}`]));
    this.#inputs[pin.line] = input;
    pin.configureInput(pull);
    this.lines.select(pin.line, pin.port);
    const group = this.#groupOf(pin.line);
    resources.interrupts.setHandler(this.lines.interruptOf(pin.line), () => this.#serve(group));
    resources.interrupts.enable(this.lines.interruptOf(pin.line));
    return input;
  }

  /** Gives the line's interrupt the highest priority of the inputs that share it. */
  applyPriority(line: number): void {
    const group = this.#groupOf(line);
    let highest: InterruptPriority = 0;
    for (let other = 0; other < 16; other++) {
      const priority = this.#inputs[other]?.priority ?? 0;
      if ((group & (1 << other)) !== 0 && priority > highest) highest = priority;
    }
    this.#resources.interrupts.setPriority?.(this.lines.interruptOf(line), highest);
  }

  /** The mask of the lines that share this one's interrupt. */
  #groupOf(line: number): number {
    let group = 0;
    for (let other = 0; other < 16; other++) {
      if (this.lines.interruptOf(other) === this.lines.interruptOf(line)) group |= 1 << other;
    }
    return group;
  }

  /** One line at a time, since a handler may stop another input. A line that is left over interrupts again. */
  #serve(group: number): void {
    const pending = this.lines.pending() & group;
    if (pending === 0) return;
    const line = 31 - Math.clz32(pending & -pending);
    this.lines.clear(line);
    this.#inputs[line]?.serve();
  }
}
