import type { Bus, Interrupts, Processor } from "@solder-os/hal";
import { NVIC } from "./registers.js";

export class Nvic implements Interrupts {
  readonly #bus: Bus;
  readonly #processor: Processor;

  constructor(bus: Bus, processor: Processor) {
    this.#bus = bus;
    this.#processor = processor;
  }

  setHandler(interrupt: number, handler: () => void): void {
    this.#processor.setInterruptHandler(interrupt, handler);
  }

  enable(interrupt: number): void {
    this.#writeBit(NVIC.ISER, interrupt);
  }

  disable(interrupt: number): void {
    this.#writeBit(NVIC.ICER, interrupt);
    this.#processor.synchronize();
  }

  setPending(interrupt: number): void {
    this.#writeBit(NVIC.ISPR, interrupt);
    this.#processor.synchronize();
  }

  mask(): number {
    return this.#processor.disableInterrupts();
  }

  restore(state: number): void {
    this.#processor.restoreInterrupts(state);
  }

  wait(): void {
    this.#processor.synchronize();
    this.#processor.waitForInterrupt();
  }

  #writeBit(array: number, interrupt: number): void {
    this.#bus.write32(array + (interrupt >> 5) * 4, 1 << (interrupt & 31));
  }
}
