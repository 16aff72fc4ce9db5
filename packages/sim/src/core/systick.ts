import { RegisterBlock } from "../registers.js";
import type { Scheduled, VirtualTime } from "../time.js";

const CSR = { ENABLE: 1 << 0, TICKINT: 1 << 1, CLKSOURCE: 1 << 2, COUNTFLAG: 1 << 16 } as const;
const COUNT_MASK = 0xff_ffff;

export class SysTickModel {
  readonly registers: RegisterBlock<"CSR" | "RVR" | "CVR">;
  readonly #time: VirtualTime;
  readonly #interrupt: () => void;
  #cycleNs = 0;
  /** The count at `#sinceNs`. */
  #count = 0;
  #sinceNs = 0;
  #next: Scheduled | undefined;

  /** `clockHz` is asked for the core's clock or the reference clock whenever CSR is written. */
  constructor(time: VirtualTime, clockHz: (core: boolean) => number, interrupt: () => void) {
    this.#time = time;
    this.#interrupt = interrupt;
    this.registers = new RegisterBlock({
      name: "SYST",
      base: 0xe000_e010,
      size: 0x10,
      registers: {
        CSR: {
          offset: 0,
          bits: CSR.ENABLE | CSR.TICKINT | CSR.CLKSOURCE | CSR.COUNTFLAG,
          readOnlyBits: CSR.COUNTFLAG,
          read: (stored) => {
            this.registers.setBits("CSR", CSR.COUNTFLAG, false);
            return stored;
          },
          write: (value) => {
            const count = this.#current();
            this.#cycleNs = 1e9 / clockHz((value & CSR.CLKSOURCE) !== 0);
            this.#countFrom(count);
          },
        },
        RVR: { offset: 4, bits: COUNT_MASK },
        CVR: {
          offset: 8,
          read: () => this.#current(),
          write: () => {
            this.registers.setBits("CSR", CSR.COUNTFLAG, false);
            this.#countFrom(0);
          },
        },
      },
    });
  }

  #current(): number {
    if (this.#next === undefined) return this.#count;
    return Math.max(0, this.#count - Math.floor((this.#time.nowNs - this.#sinceNs) / this.#cycleNs));
  }

  #countFrom(count: number): void {
    this.#next?.cancel();
    this.#next = undefined;
    this.#count = count;
    this.#sinceNs = this.#time.nowNs;
    if (!this.registers.has("CSR", CSR.ENABLE)) return;
    if (count === 0)
      this.#next = this.#time.after(this.#cycleNs, () => this.#countFrom(this.registers.get("RVR")));
    else this.#next = this.#time.after(count * this.#cycleNs, () => this.#reachZero());
  }

  #reachZero(): void {
    this.registers.setBits("CSR", CSR.COUNTFLAG);
    if (this.registers.has("CSR", CSR.TICKINT)) this.#interrupt();
    this.#countFrom(0);
  }
}
