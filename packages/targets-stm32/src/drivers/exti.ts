import type { PinInterrupt, Pull } from "@solder-os/hal";
import { enableClock, modify } from "../rcc.js";
import { BASE, EXTI, IRQ, RCC, RCC_APB2ENR, SYSCFG } from "../registers.js";
import type { Claim, Resources } from "../resources.js";
import type { Stm32Pin } from "./gpio.js";

/** The lines above the pins' that the RTC drives. */
export const RtcLine = { alarm: 17, wakeUp: 22 } as const;

export function interruptOfLine(line: number): number {
  if (line < 5) return IRQ.EXTI0 + line;
  return line < 10 ? IRQ.EXTI9_5 : IRQ.EXTI15_10;
}

export function clearLine(resources: Resources, line: number): void {
  resources.bus.write32(BASE.EXTI + EXTI.PR, 1 << line);
}

/** Chooses a line's edges, and forgets any from before. */
export function watchLine(resources: Resources, line: number, rising: boolean, falling: boolean): void {
  const bit = 1 << line;
  const state = resources.interrupts.mask();
  modify(resources.bus, BASE.EXTI + EXTI.RTSR, bit, rising ? bit : 0);
  modify(resources.bus, BASE.EXTI + EXTI.FTSR, bit, falling ? bit : 0);
  clearLine(resources, line);
  modify(resources.bus, BASE.EXTI + EXTI.IMR, bit, rising || falling ? bit : 0);
  resources.interrupts.restore(state);
}

class EdgeInput implements PinInterrupt {
  readonly #resources: Resources;
  readonly #pin: Stm32Pin;
  readonly #claim: Claim;
  #handler: ((rising: boolean) => void) | undefined = undefined;
  #rising = false;
  #falling = false;

  constructor(resources: Resources, pin: Stm32Pin, claim: Claim) {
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
    watchLine(this.#resources, this.#pin.line, rising, falling);
    this.#resources.interrupts.restore(state);
  }

  close(): void {
    if (!this.#claim.held) return;
    this.watch(false, false);
    this.#pin.disconnect();
    this.#claim.held = false;
  }

  /** The chip does not say which edge came, so with both watched the level stands for it. */
  serve(): void {
    const handler = this.#handler;
    if (handler !== undefined) handler(this.#rising && this.#falling ? this.read() : this.#rising);
  }
}

/** The pins' 16 interrupt lines. Pins with the same number, such as PA3 and PB3, compete for one. */
export class Stm32Exti {
  readonly #resources: Resources;
  readonly #inputs: (EdgeInput | undefined)[] = [];

  constructor(resources: Resources) {
    this.#resources = resources;
    for (let line = 0; line < 16; line++) this.#inputs.push(undefined);
  }

  open(name: string, pull: Pull): PinInterrupt {
    const resources = this.#resources;
    const pin = resources.pin(name);
    const input = new EdgeInput(resources, pin, resources.claim([name, `EXTI${pin.line}`]));
    this.#inputs[pin.line] = input;
    pin.configureInput(pull);
    enableClock(resources.bus, RCC.APB2ENR, RCC_APB2ENR.SYSCFGEN);
    const shift = (pin.line & 3) * 4;
    modify(resources.bus, BASE.SYSCFG + SYSCFG.EXTICR1 + (pin.line >> 2) * 4, 15 << shift, pin.port << shift);
    resources.interrupts.setHandler(interruptOfLine(pin.line), () => this.#serve());
    resources.interrupts.enable(interruptOfLine(pin.line));
    return input;
  }

  /** One line at a time, since a handler may stop another input. A line that is left over interrupts again. */
  #serve(): void {
    const pending = this.#resources.bus.read32(BASE.EXTI + EXTI.PR) & 0xffff;
    if (pending === 0) return;
    const line = 31 - Math.clz32(pending & -pending);
    clearLine(this.#resources, line);
    this.#inputs[line]?.serve();
  }
}
