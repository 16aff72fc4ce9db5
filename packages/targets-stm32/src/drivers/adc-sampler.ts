import { type AnalogSamplerPort, HalError, Status } from "@solder-os/hal";
import { type DmaPool, DmaTable } from "../dma/pool.js";
import { Stm32Dma } from "../dma/port.js";
import type { DmaRoute } from "../dma/requests.js";
import { dividerFor, field, nearestQuotient } from "../fields.js";
import { enableUnit, modify } from "../rcc.js";
import { ADC, ADC_CR1, ADC_CR2, ADC_SR, BASE, TIM, TIM_CR1, TIM_CR2, TIM_EGR } from "../registers.js";
import type { Claim, Lease, Resources } from "../resources.js";
import type { Unit } from "../units.js";
import { delay } from "../waiting.js";

/** What a chip samples with. */
export interface Sampling {
  /** ADC2 has the pins of ADC1, which so stays free for single reads. A chip with no ADC2 shares ADC1. */
  readonly converter: Unit;
  /** The timers that can trigger a conversion, each with its code in EXTSEL. */
  readonly triggers: readonly { readonly timer: Unit; readonly code: number }[];
  readonly requests: readonly DmaRoute[];
}

export const TRIGGER_ON_UPDATE = 2;
export const RISING_EDGE = 1;
export const POWER_UP_US = 3;

/** The shorter sampling times, by their codes. The last is that of a single read. */
const SAMPLING_CYCLES = [3, 15, 28, 56, 84];
/** Twelve to convert, and three for the trigger to arrive. */
const OTHER_CYCLES = 15;
/** Repeats a code of three bits for each of nine channels, and for ten. */
const EVERY_CHANNEL = { high: 0o111111111, low: 0o1111111111 } as const;

/** A timer triggers each conversion, and a circular transfer takes the results. */
export class Stm32AnalogSampler implements AnalogSamplerPort {
  readonly #resources: Resources;
  readonly #converter: Unit;
  readonly #channel: number;
  readonly #dma: Stm32Dma;
  readonly #timer: Lease;
  readonly #triggerCode: number;
  readonly #claim: Claim;
  #handler: ((result: number) => void) | undefined = undefined;

  constructor(
    resources: Resources,
    pool: DmaPool,
    { converter, triggers, requests }: Sampling,
    channel: number,
  ) {
    if (triggers.length === 0) throw new HalError("UNSUPPORTED", "no timer of this chip can pace a sampler");
    if (!resources.isFree(converter.name))
      throw new HalError("BUSY", "another input is being sampled: close its sampler");
    const trigger = triggers.find(({ timer }) => resources.isFree(timer.name));
    if (trigger === undefined) {
      const names = triggers.map(({ timer }) => timer.name);
      const last = names.pop();
      throw new HalError("BUSY", `sampling needs one of ${names.join(", ")} and ${last}: close a PWM output`);
    }
    this.#resources = resources;
    this.#converter = converter;
    this.#channel = channel;
    this.#dma = new Stm32Dma(resources, new DmaTable(pool, requests), converter.name, "analog sampling");
    this.#claim = resources.claim([converter.name]);
    this.#timer = resources.lease(trigger.timer);
    this.#triggerCode = trigger.code;
    this.#dma.setHandler((result) => this.#report(result));
    enableUnit(resources.bus, converter);
    // After a result that DMA did not take in time, the converter asks for no more.
    resources.interrupts.setHandler(converter.interrupt, () => {
      if (this.isRunning() && (resources.bus.read32(converter.base + ADC.SR) & ADC_SR.OVR) !== 0)
        this.#report(Status.ioError);
    });
    resources.interrupts.enable(converter.interrupt);
  }

  isRunning(): boolean {
    return this.#dma.isBusy();
  }

  setHandler(handler: (result: number) => void): void {
    this.#handler = handler;
  }

  start(buffer: Uint16Array<ArrayBuffer>, rateHz: number): number {
    if (!this.#claim.held) return Status.closed;
    if (!(rateHz >= 1)) return Status.invalidArgument;
    const converterHz = this.#resources.apbHz >> 1;
    let sampling = SAMPLING_CYCLES.length - 1;
    while (sampling >= 0 && (SAMPLING_CYCLES[sampling] + OTHER_CYCLES) * rateHz > converterHz) sampling--;
    if (sampling < 0) return Status.unsupported;
    const status = this.#dma.read(this.#converter.base + ADC.DR, buffer, "circular");
    if (status !== Status.ok) return status;
    this.#startConverter(sampling);
    return this.#startTimer(Math.round(rateHz) | 0);
  }

  stop(): void {
    if (!this.#claim.held) return;
    this.#timer.write(TIM.CR1, 0);
    this.#write(ADC.CR1, 0);
    this.#write(ADC.CR2, 0);
    this.#dma.abort();
  }

  close(): void {
    if (!this.#claim.held) return;
    this.stop();
    this.#resources.interrupts.disable(this.#converter.interrupt);
    this.#dma.close();
    this.#timer.release();
    // Single reads need ADC1's clock. A reset would be of all the converters.
    const { base, clockRegister, clockMask } = this.#converter;
    if (base !== BASE.ADC1) modify(this.#resources.bus, clockRegister, clockMask, 0);
    this.#claim.held = false;
  }

  #startConverter(sampling: number): void {
    const { ADON, ALIGN, DDS, DMA, EXTEN, EXTSEL } = ADC_CR2;
    this.#write(ADC.SMPR1, sampling * EVERY_CHANNEL.high);
    this.#write(ADC.SMPR2, sampling * EVERY_CHANNEL.low);
    this.#write(ADC.SQR3, this.#channel);
    this.#write(ADC.SR, 0);
    this.#write(ADC.CR1, ADC_CR1.OVRIE);
    this.#write(ADC.CR2, ADON);
    delay(this.#resources.clock, POWER_UP_US);
    this.#write(
      ADC.CR2,
      ADON | ALIGN | DMA | DDS | field(EXTEN, RISING_EDGE) | field(EXTSEL, this.#triggerCode),
    );
  }

  /** Returns the rate that it makes. */
  #startTimer(rateHz: number): number {
    const timer = this.#timer;
    const timerHz = this.#resources.timerHz;
    const cycles = nearestQuotient(timerHz, rateHz);
    const prescaler = dividerFor(cycles, 0x1_0000) | 0;
    const ticks = nearestQuotient(cycles, prescaler);
    timer.write(TIM.PSC, prescaler - 1);
    timer.write(TIM.ARR, ticks - 1);
    // The update that loads the prescaler is also the first trigger.
    timer.write(TIM.CR2, field(TIM_CR2.MMS, TRIGGER_ON_UPDATE));
    const state = this.#resources.interrupts.mask();
    timer.write(TIM.EGR, TIM_EGR.UG);
    timer.write(TIM.CR1, TIM_CR1.CEN);
    this.#resources.interrupts.restore(state);
    return nearestQuotient(timerHz, Math.imul(prescaler, ticks));
  }

  #report(result: number): void {
    if (result === Status.ioError) this.stop();
    const handler = this.#handler;
    if (handler !== undefined) handler(result);
  }

  #write(offset: number, value: number): void {
    this.#resources.bus.write32(this.#converter.base + offset, value);
  }
}
