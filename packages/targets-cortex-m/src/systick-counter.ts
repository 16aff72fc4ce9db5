import type { Bus } from "@solder-os/hal";
import { SYST, SYST_CSR } from "./registers.js";

const SYSTICK_BITS = 24;

/** SysTick as a free-running 1 MHz counter, on the core's clock. For a chip whose timers cannot be read. */
export class SysTickCounter {
  /** The counter's width: what is left of SysTick's once the clock is divided down. */
  readonly bits: number;
  readonly #bus: Bus;
  readonly #cyclesPerUs: number;
  readonly #reload: number;

  constructor(bus: Bus, cyclesPerUs: number) {
    this.#bus = bus;
    this.#cyclesPerUs = cyclesPerUs;
    this.bits = SYSTICK_BITS - (32 - Math.clz32(cyclesPerUs - 1));
    this.#reload = (cyclesPerUs << this.bits) - 1;
  }

  /** Starting again keeps the count. */
  start(): void {
    if ((this.#bus.read32(SYST.CSR) & SYST_CSR.ENABLE) !== 0) return;
    this.#bus.write32(SYST.RVR, this.#reload);
    this.#bus.write32(SYST.CVR, 0);
    this.#bus.write32(SYST.CSR, SYST_CSR.ENABLE | SYST_CSR.CLKSOURCE);
  }

  read(): number {
    return ((this.#reload - this.#bus.read32(SYST.CVR)) / this.#cyclesPerUs) | 0;
  }
}
