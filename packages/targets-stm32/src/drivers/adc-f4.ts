import { type AnalogInPort, type AnalogSamplerPort, HalError, Status } from "@solder-os/hal";
import { ADC1 } from "../families/f4/fixed-units.js";
import { dividerFor, field } from "../fields.js";
import { enableUnit, modify } from "../rcc.js";
import { ADC, ADC_CR2, ADC_JSQR, ADC_SR, BASE, COMMON, COMMON_CCR } from "../registers.js";
import type { Claim, Resources } from "../resources.js";
import { delay } from "../waiting.js";
import { POWER_UP_US, type Stm32AnalogSampler } from "./adc-sampler.js";
import { channelOf, scaled } from "./analog-in.js";

/** No bus is faster than 50 MHz, and the converter takes up to 36. */
const DIVIDE_BY_2 = 0;
/** A sampling time of 84 cycles, in each of three bits, for the first ten channels and the other nine. */
const SAMPLING = { low: 0o4444444444, high: 0o444444444 } as const;
/** Of a conversion: 84 of the converter's to sample and 12 to convert, at half the bus's rate. */
const LONGEST_BUS_CYCLES = 192;
const TIMEOUT_US = 50;
const RESULT = 0xfff;
/** A flag of SR that is written as 1 stays as it is. */
const ALL_FLAGS = 0x3f;

/** An input of ADC1. The converter is powered only during a read, so inputs share no state. */
export class F4AnalogIn implements AnalogInPort {
  readonly bits = 12;
  readonly fullScaleMillivolts = 3300;
  readonly #resources: Resources;
  readonly #claim: Claim;
  readonly #channel: number;
  readonly #makeSampler: (channel: number) => Stm32AnalogSampler;
  #sampler: Stm32AnalogSampler | undefined = undefined;

  /** `pins` is in the order of the channels. */
  constructor(
    resources: Resources,
    name: string,
    pins: readonly string[],
    makeSampler: (channel: number) => Stm32AnalogSampler,
  ) {
    this.#channel = channelOf(resources, name, pins);
    this.#resources = resources;
    this.#makeSampler = makeSampler;
    this.#claim = resources.claim([name]);
    // A disconnected pin is in analog mode.
    resources.pin(name).disconnect();
    enableUnit(resources.bus, ADC1);
    resources.bus.write32(BASE.C_ADC + COMMON.CCR, field(COMMON_CCR.ADCPRE, DIVIDE_BY_2));
  }

  read(): number {
    if (!this.#claim.held) return Status.closed;
    // Two converters that sampled one pin at once would disturb each other.
    if (this.#sampler?.isRunning()) return Status.busy;
    const { bus, interrupts } = this.#resources;
    // Masked for some 10 µs, because a handler that read another input would switch the converter off.
    const state = interrupts.mask();
    const isSampling = (bus.read32(BASE.ADC1 + ADC.CR2) & ADC_CR2.DMA) !== 0;
    const value = isSampling ? this.#convertBetweenSamples() : this.#convert();
    interrupts.restore(state);
    return scaled(value);
  }

  openSampler(): AnalogSamplerPort {
    if (!this.#claim.held) throw new HalError("UNSUPPORTED", "the analog input is closed");
    this.#sampler = this.#makeSampler(this.#channel);
    return this.#sampler;
  }

  close(): void {
    this.#sampler?.close();
    this.#claim.held = false;
  }

  #convert(): number {
    const { bus, clock } = this.#resources;
    bus.write32(BASE.ADC1 + ADC.SMPR1, SAMPLING.high);
    bus.write32(BASE.ADC1 + ADC.SMPR2, SAMPLING.low);
    bus.write32(BASE.ADC1 + ADC.SR, 0);
    bus.write32(BASE.ADC1 + ADC.SQR3, this.#channel);
    bus.write32(BASE.ADC1 + ADC.CR2, ADC_CR2.ADON);
    delay(clock, POWER_UP_US);
    bus.write32(BASE.ADC1 + ADC.CR2, ADC_CR2.ADON | ADC_CR2.SWSTART);
    const converted = this.#resources.waitWhile(BASE.ADC1 + ADC.SR, ADC_SR.EOC, 0, TIMEOUT_US);
    const value = bus.read32(BASE.ADC1 + ADC.DR) & RESULT;
    bus.write32(BASE.ADC1 + ADC.CR2, 0);
    return converted ? value : Status.timedOut;
  }

  /** On a chip with one converter, another input's sampler may have it. An injected conversion goes ahead of those. */
  #convertBetweenSamples(): number {
    const { bus, clock } = this.#resources;
    // A sequence of one is taken from the last place.
    bus.write32(BASE.ADC1 + ADC.JSQR, field(ADC_JSQR.JSQ4, this.#channel));
    bus.write32(BASE.ADC1 + ADC.SR, ALL_FLAGS & ~ADC_SR.JEOC);
    modify(bus, BASE.ADC1 + ADC.CR2, 0, ADC_CR2.JSWSTART);
    if (!this.#resources.waitWhile(BASE.ADC1 + ADC.SR, ADC_SR.JEOC, 0, TIMEOUT_US)) return Status.timedOut;
    // A sample that this interrupted is taken again, and the next read must not interrupt it too.
    delay(clock, dividerFor(LONGEST_BUS_CYCLES * 1_000_000, this.#resources.apbHz));
    // The sampler aligns results to the left, where an injected one leaves a bit for its sign.
    return (bus.read32(BASE.ADC1 + ADC.JDR1) >> 3) & RESULT;
  }
}
