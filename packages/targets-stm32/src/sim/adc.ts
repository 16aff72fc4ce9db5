import { type Machine, RegisterBlock, type Scheduled, SimError } from "@solder-os/sim";
import { RISING_EDGE } from "../drivers/adc-sampler.js";
import { ADC1 } from "../families/f4/fixed-units.js";
import { ADC, ADC_CR1, ADC_CR2, ADC_JSQR, ADC_SQR3, ADC_SR, BASE, COMMON, COMMON_CCR } from "../registers.js";
import type { Unit } from "../units.js";
import { probe } from "./analog.js";
import { CONVERTER_MICROAMPS } from "./currents.js";
import type { DmaRequests } from "./dma-requests.js";
import type { GpioModel } from "./gpio.js";
import { bitsOf, type RccModel } from "./rcc.js";

const POWER_UP_NS = 3000;
const SAMPLING_CYCLES = [3, 15, 28, 56, 84, 112, 144, 480];
/** The first channel of ports A, B and C. */
const FIRST_CHANNELS = [0, 8, 10];

interface Surroundings {
  readonly machine: Machine;
  readonly rcc: RccModel;
  readonly ports: readonly GpioModel[];
  readonly dma: DmaRequests;
  readonly common: RegisterBlock;
  /** The converter that a sampler uses. */
  readonly sampling: Unit;
}

/** A converter with one channel in its sequence, at 12 bits. Returns a function that gives it a trigger. */
function mapConverter(
  { machine, rcc, ports, dma, common, sampling }: Surroundings,
  unit: Unit,
): (code: number) => void {
  const { time } = machine;
  let readyNs = Infinity;
  let converting: Scheduled | undefined;
  let injectedUntilNs = 0;

  function finish(result: number): void {
    converting = undefined;
    if (adc.has("CR2", ADC_CR2.DMA) && adc.has("SR", ADC_SR.EOC)) adc.setBits("SR", ADC_SR.OVR);
    adc.set("DR", adc.has("CR2", ADC_CR2.ALIGN) ? result << 4 : result);
    adc.setBits("SR", ADC_SR.EOC);
  }
  /** How long a channel takes, and a function that gives its result. */
  function prepare(channel: number): { durationNs: number; measure: () => number } {
    const port = FIRST_CHANNELS.findLastIndex((first) => first <= channel);
    const line = channel - FIRST_CHANNELS[port];
    const measure = probe(machine, ports, `P${"ABC"[port]}${line}`);
    const clockHz = rcc.clockHz(unit) / (2 * common.field("CCR", COMMON_CCR.ADCPRE) + 2);
    if (time.nowNs < readyNs) throw new SimError("the converter has not powered up");
    if (clockHz > 36e6) throw new SimError("the converter's clock is above 36 MHz");
    if (adc.has("CR2", ADC_CR2.DMA) && !adc.has("CR2", ADC_CR2.DDS))
      throw new SimError("the model's DMA needs CR2.DDS");
    const cycles =
      SAMPLING_CYCLES[adc.field(channel < 10 ? "SMPR2" : "SMPR1", 7 << ((channel % 10) * 3))] + 12;
    return { durationNs: (cycles * 1e9) / clockHz, measure };
  }
  function convert(): void {
    if (converting) throw new SimError(`${unit.name} is started before its last conversion has ended`);
    const { durationNs, measure } = prepare(adc.get("SQR3"));
    converting = time.after(Math.max(0, injectedUntilNs - time.nowNs) + durationNs, () => finish(measure()));
  }
  /** A regular conversion that is under way starts again afterwards. */
  function inject(): void {
    const { durationNs, measure } = prepare(adc.field("JSQR", ADC_JSQR.JSQ4));
    injectedUntilNs = time.nowNs + durationNs;
    time.after(durationNs, () => {
      adc.set("JDR1", measure() << (adc.has("CR2", ADC_CR2.ALIGN) ? 3 : 0));
      adc.setBits("SR", ADC_SR.JEOC);
    });
    if (converting === undefined) return;
    converting.cancel();
    converting = undefined;
    convert();
  }
  const adc: RegisterBlock = new RegisterBlock<string>({
    name: unit.name,
    base: unit.base,
    size: 0x100,
    clocked: rcc.attach(unit, () => adc.reset()),
    registers: {
      SR: { offset: ADC.SR, clearedByZero: -1 },
      CR1: { offset: ADC.CR1, bits: ADC_CR1.OVRIE },
      CR2: {
        offset: ADC.CR2,
        bits: bitsOf(ADC_CR2),
        write(value, previous) {
          if ((value ^ previous) & ADC_CR2.ADON) {
            readyNs = value & ADC_CR2.ADON ? time.nowNs + POWER_UP_NS : Infinity;
            converting?.cancel();
            converting = undefined;
          }
          adc.setBits("CR2", ADC_CR2.SWSTART | ADC_CR2.JSWSTART, false);
          if (value & ADC_CR2.JSWSTART) inject();
          if (value & ADC_CR2.SWSTART) convert();
        },
      },
      SMPR1: { offset: ADC.SMPR1, bits: 0x07ff_ffff },
      SMPR2: { offset: ADC.SMPR2, bits: 0x3fff_ffff },
      SQR3: { offset: ADC.SQR3, bits: ADC_SQR3.SQ1 },
      JSQR: { offset: ADC.JSQR, bits: ADC_JSQR.JSQ4 },
      JDR1: { offset: ADC.JDR1, access: "read-only" },
      DR: {
        offset: ADC.DR,
        access: "read-only",
        widths: [16, 32],
        read(stored) {
          adc.setBits("SR", ADC_SR.EOC, false);
          return stored;
        },
      },
    },
    update() {
      const overrun = adc.has("SR", ADC_SR.OVR);
      dma.set(unit.name, adc.has("CR2", ADC_CR2.DMA) && adc.has("SR", ADC_SR.EOC) && !overrun);
      // The converters share a line, and the model has it only for this one.
      if (unit === sampling)
        machine.core.nvic.setLine(unit.interrupt, overrun && adc.has("CR1", ADC_CR1.OVRIE));
    },
  });
  machine.power.addLoad("ADC", () => (adc.has("CR2", ADC_CR2.ADON) ? CONVERTER_MICROAMPS.f4 : 0));
  machine.bus.map(adc);
  return (code) => {
    if (adc.field("CR2", ADC_CR2.EXTEN) === RISING_EDGE && adc.field("CR2", ADC_CR2.EXTSEL) === code)
      convert();
  };
}

/** ADC1, and the converter that samples if that is another. Returns a function that gives them the trigger with that code in EXTSEL. */
export function mapAdc(
  machine: Machine,
  rcc: RccModel,
  ports: readonly GpioModel[],
  dma: DmaRequests,
  sampling: Unit,
): (code: number) => void {
  const common = new RegisterBlock<string>({
    name: "C_ADC",
    base: BASE.C_ADC,
    size: 0x100,
    clocked: () => rcc.registers.has("APB2ENR", ADC1.clockMask | sampling.clockMask),
    registers: { CCR: { offset: COMMON.CCR, bits: COMMON_CCR.ADCPRE } },
  });
  machine.bus.map(common);
  const units = sampling.base === ADC1.base ? [sampling] : [ADC1, sampling];
  const triggers = units.map((unit) => mapConverter({ machine, rcc, ports, dma, common, sampling }, unit));
  return (code) => {
    for (const trigger of triggers) trigger(code);
  };
}
