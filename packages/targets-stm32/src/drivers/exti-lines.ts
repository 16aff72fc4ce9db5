import type { Bus } from "@solder-os/hal";
import { enableClock, modify } from "../rcc.js";
import { EXTI, IRQ, SYSCFG } from "../registers.js";

/** The lines from 0 to 15 are the pins', and those above them belong to peripherals. */
export const PIN_LINES = 0xffff;

export interface ExtiLines {
  /** A mask of the lines that have had an edge. */
  pending(): number;
  clear(line: number): void;
  /** Chooses a line's edges, and forgets any from before. Interrupts must be masked, if a handler may do so too. */
  watch(line: number, rising: boolean, falling: boolean): void;
  /** Gives a pin's line to its port. */
  select(line: number, port: number): void;
  /** Of a pin's line. Several may share one. */
  interruptOf(line: number): number;
}

export interface ExtiLayout {
  readonly base: number;
  /** The base of the unit that chooses ports: SYSCFG, or an F1's AFIO. And the gate of its clock. */
  readonly selector: number;
  readonly clockRegister: number;
  readonly clockMask: number;
}

export function interruptOfLine(line: number): number {
  if (line < 5) return IRQ.EXTI0 + line;
  return line < 10 ? IRQ.EXTI9_5 : IRQ.EXTI15_10;
}

/** Those of the F1, the F4 and the L4. */
export class ExtiV1 implements ExtiLines {
  readonly #bus: Bus;
  readonly #layout: ExtiLayout;

  constructor(bus: Bus, layout: ExtiLayout) {
    this.#bus = bus;
    this.#layout = layout;
  }

  pending(): number {
    return this.#bus.read32(this.#layout.base + EXTI.PR);
  }

  clear(line: number): void {
    this.#bus.write32(this.#layout.base + EXTI.PR, 1 << line);
  }

  watch(line: number, rising: boolean, falling: boolean): void {
    const { base } = this.#layout;
    const bit = 1 << line;
    modify(this.#bus, base + EXTI.RTSR, bit, rising ? bit : 0);
    modify(this.#bus, base + EXTI.FTSR, bit, falling ? bit : 0);
    this.clear(line);
    modify(this.#bus, base + EXTI.IMR, bit, rising || falling ? bit : 0);
  }

  select(line: number, port: number): void {
    const { selector, clockRegister, clockMask } = this.#layout;
    const shift = (line & 3) * 4;
    enableClock(this.#bus, clockRegister, clockMask);
    modify(this.#bus, selector + SYSCFG.EXTICR1 + (line >> 2) * 4, 15 << shift, port << shift);
  }

  interruptOf(line: number): number {
    return interruptOfLine(line);
  }
}
