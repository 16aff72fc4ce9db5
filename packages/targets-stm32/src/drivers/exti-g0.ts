import type { Bus } from "@solder-os/hal";
import { BASE, EXTI, IRQ } from "../families/g0/registers.js";
import { modify } from "../rcc.js";
import { type ExtiLines, PIN_LINES } from "./exti-lines.js";

export function interruptOfLine(line: number): number {
  if (line < 2) return IRQ.EXTI0_1;
  return line < 4 ? IRQ.EXTI2_3 : IRQ.EXTI4_15;
}

/** A peripheral's line has no edges and no flag here. It only lets the peripheral's own interrupt wake the chip. */
export class G0Exti implements ExtiLines {
  readonly #bus: Bus;

  constructor(bus: Bus) {
    this.#bus = bus;
  }

  pending(): number {
    return this.#bus.read32(BASE.EXTI + EXTI.RPR1) | this.#bus.read32(BASE.EXTI + EXTI.FPR1);
  }

  clear(line: number): void {
    const bit = (1 << line) & PIN_LINES;
    this.#bus.write32(BASE.EXTI + EXTI.RPR1, bit);
    this.#bus.write32(BASE.EXTI + EXTI.FPR1, bit);
  }

  watch(line: number, rising: boolean, falling: boolean): void {
    const bit = 1 << line;
    modify(this.#bus, BASE.EXTI + EXTI.RTSR1, bit, rising ? bit & PIN_LINES : 0);
    modify(this.#bus, BASE.EXTI + EXTI.FTSR1, bit, falling ? bit & PIN_LINES : 0);
    this.clear(line);
    modify(this.#bus, BASE.EXTI + EXTI.IMR1, bit, rising || falling ? bit : 0);
  }

  select(line: number, port: number): void {
    const shift = (line & 3) * 8;
    modify(this.#bus, BASE.EXTI + EXTI.EXTICR1 + (line >> 2) * 4, 0xff << shift, port << shift);
  }

  interruptOf(line: number): number {
    return interruptOfLine(line);
  }
}
