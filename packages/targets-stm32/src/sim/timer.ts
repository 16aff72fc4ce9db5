import {
  type Machine,
  RegisterBlock,
  registerArray,
  type Scheduled,
  SimError,
  type Terminal,
} from "@solder-os/sim";
import { TRIGGER_ON_UPDATE } from "../drivers/adc-sampler.js";
import { PWM_MODE_1 } from "../drivers/pwm.js";
import {
  TIM,
  TIM_BDTR,
  TIM_CCER,
  TIM_CCMR1,
  TIM_CR1,
  TIM_CR2,
  TIM_DIER,
  TIM_EGR,
  TIM_SR,
} from "../registers.js";
import { Trait, type Unit } from "../units.js";
import type { DmaRequests } from "./dma-requests.js";
import { setLine } from "./interrupt-lines.js";
import { bitsOf, type RccModel } from "./rcc.js";

const CHANNELS = [0, 1, 2, 3];

function channelsOf(name: string): number {
  if (/^TIM(9|12|15)$/.test(name)) return 2;
  return /^TIM1\d$/.test(name) ? 1 : 4;
}

export interface TimerOptions {
  /** Defaults to what the RCC gives. */
  readonly clockHz?: () => number;
  readonly dma?: DmaRequests;
  /** Called for each pulse of TRGO. */
  readonly onTrigger?: () => void;
}

/** A timer that counts up, with preloaded registers, PWM mode 1, and the interrupts of its channels. */
export class TimerModel {
  readonly #machine: Machine;
  readonly #registers: RegisterBlock;
  readonly #options: TimerOptions;
  readonly #clockHz: () => number;
  readonly #outputs: Terminal[];
  readonly #largest: number;
  readonly #advanced: boolean;
  #shadow = { prescaler: 0, top: 0, compares: [0, 0, 0, 0] };
  /** The count at `#sinceNs`, and the one at which something happens next. */
  #count = 0;
  #sinceNs = 0;
  #target = 1;
  #tickNs = Infinity;
  #next: Scheduled | undefined;

  constructor(machine: Machine, rcc: RccModel, unit: Unit, options: TimerOptions = {}) {
    const { clockHz = () => rcc.timerHz(unit), dma } = options;
    const { name, base } = unit;
    const bits = unit.traits & Trait.wide ? 0xffff_ffff : 0xffff;
    const channels = channelsOf(name);
    const channelBits = TIM_DIER.CC1IE * (2 ** channels - 1);
    const write = (): void => this.#refresh();
    const modeBits = bitsOf(TIM_CCMR1) * 0x101;
    this.#machine = machine;
    this.#options = options;
    this.#clockHz = clockHz;
    this.#largest = bits;
    this.#advanced = (unit.traits & Trait.gated) !== 0;
    this.#outputs = CHANNELS.slice(0, channels).map((index) =>
      machine.mux.signal(`${name}_channel${index + 1}`).connect(name),
    );
    this.#registers = new RegisterBlock<string>({
      name,
      base,
      size: 0x400,
      clocked: rcc.attach(unit, () => {
        this.#registers.reset();
        this.#restart();
      }),
      registers: {
        CR1: { offset: TIM.CR1, bits: bitsOf(TIM_CR1), write },
        DIER: {
          offset: TIM.DIER,
          bits: channelBits | (channels === 4 ? TIM_DIER.UDE : 0),
          write: (value) => {
            if (!(value & TIM_DIER.UDE)) dma?.withdraw(`${name}_UP`);
          },
        },
        ...(channels === 4 && { CR2: { offset: TIM.CR2, bits: TIM_CR2.MMS } }),
        SR: { offset: TIM.SR, clearedByZero: -1 },
        EGR: { offset: TIM.EGR, bits: TIM_EGR.UG, access: "write-only", write: () => this.#restart() },
        CCMR0: { offset: TIM.CCMR1, bits: modeBits, write },
        ...(channels === 4 && { CCMR1: { offset: TIM.CCMR2, bits: modeBits, write } }),
        CCER: { offset: TIM.CCER, bits: TIM_CCER.CC1E * (0x1111 >> (16 - channels * 4)), write },
        CNT: { offset: TIM.CNT, access: "read-only", read: () => this.#count + this.#elapsed() },
        PSC: { offset: TIM.PSC, bits: 0xffff },
        ARR: { offset: TIM.ARR, bits, reset: bits, write },
        ...registerArray("CCR", channels, (index) => ({
          offset: TIM.CCR1 + index * 4,
          bits,
          widths: [16, 32],
          write,
        })),
        ...(this.#advanced && { BDTR: { offset: TIM.BDTR, bits: TIM_BDTR.MOE, write } }),
      },
      update: () => {
        const raised = this.#registers.has("SR", this.#registers.get("DIER"));
        setLine(machine, unit.interrupt, raised);
      },
    });
    machine.bus.map(this.#registers);
    rcc.onChange(write);
    this.#load();
  }

  #elapsed(): number {
    return Math.min(
      Math.floor((this.#machine.time.nowNs - this.#sinceNs) / this.#tickNs),
      this.#target - this.#count - 1,
    );
  }

  #mode(index: number, mask: number): number {
    return this.#registers.field(`CCMR${index >> 1}`, mask << ((index & 1) * 8));
  }

  #load(): void {
    const registers = this.#registers;
    if (registers.has("CR1", TIM_CR1.UDIS)) return;
    const compares = this.#outputs.map((_, index) => registers.get(`CCR${index}`));
    this.#shadow = { prescaler: registers.get("PSC"), top: registers.get("ARR"), compares };
  }

  #restart(): void {
    this.#load();
    this.#countFrom(0, this.#machine.time.nowNs);
    const registers = this.#registers;
    if (registers.has("CR1", TIM_CR1.UDIS)) return;
    if (registers.has("DIER", TIM_DIER.UDE)) this.#options.dma?.pulse(`${registers.name}_UP`);
    const { onTrigger } = this.#options;
    if (onTrigger && registers.field("CR2", TIM_CR2.MMS) === TRIGGER_ON_UPDATE) onTrigger();
  }

  #refresh(): void {
    const ticks = this.#elapsed();
    const running = this.#tickNs < Infinity;
    this.#countFrom(
      this.#count + ticks,
      running ? this.#sinceNs + ticks * this.#tickNs : this.#machine.time.nowNs,
    );
  }

  #countFrom(count: number, sinceNs: number): void {
    const registers = this.#registers;
    const shadow = this.#shadow;
    const { time } = this.#machine;
    if (!registers.has("CR1", TIM_CR1.ARPE)) shadow.top = registers.get("ARR");
    for (const [index, output] of this.#outputs.entries()) {
      if (!this.#mode(index, TIM_CCMR1.OC1PE)) shadow.compares[index] = registers.get(`CCR${index}`);
      const enabled = registers.has("CCER", TIM_CCER.CC1E << (index * 4));
      if (enabled && this.#mode(index, TIM_CCMR1.OC1M) !== PWM_MODE_1)
        throw new SimError("the model has only PWM mode 1");
      const driven = enabled && (!this.#advanced || registers.has("BDTR", TIM_BDTR.MOE));
      output.drive(driven ? count < shadow.compares[index] : undefined);
    }
    const wrap = (count > shadow.top ? this.#largest : shadow.top) + 1;
    this.#next?.cancel();
    this.#count = count;
    this.#sinceNs = sinceNs;
    this.#target = Math.min(wrap, ...shadow.compares.filter((compare) => compare > count));
    this.#tickNs = registers.has("CR1", TIM_CR1.CEN)
      ? ((shadow.prescaler + 1) * 1e9) / this.#clockHz()
      : Infinity;
    if (this.#tickNs === Infinity) return;
    const dueNs = sinceNs + (this.#target - count) * this.#tickNs;
    this.#next = time.after(Math.max(0, dueNs - time.nowNs), () => {
      if (this.#target === wrap) this.#restart();
      else this.#countFrom(this.#target, time.nowNs);
      for (const index of this.#outputs.keys()) {
        if (this.#count === this.#shadow.compares[index]) registers.setBits("SR", TIM_SR.CC1IF << index);
      }
    });
  }
}
