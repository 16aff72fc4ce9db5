import { type Machine, RegisterBlock, type RegisterSpec, SimError } from "@solder-os/sim";
import * as g0 from "../families/g0/registers.js";
import * as l4 from "../families/l4/registers.js";
import { ADC, ADC_CR, ADC_ISR } from "../g0-l4-registers.js";
import { probe } from "./analog.js";
import type { BoardTables } from "./chip.js";
import { CONVERTER_MICROAMPS } from "./currents.js";
import type { PortModel } from "./gpio.js";
import { bitsOf, type RccModel, requireRange } from "./rcc.js";

const REGULATOR_START_NS = 20_000;
const CALIBRATION_CYCLES = 116;
const AFTER_CALIBRATION_CYCLES = 4;
const COMMANDS = ADC_CR.ADEN | ADC_CR.ADDIS | ADC_CR.ADSTART | ADC_CR.ADCAL;

interface Variant {
  /** What CR holds after a reset. The regulator cannot start until it is cleared. */
  readonly powerDown: number;
  readonly microamps: number;
  readonly registers: Record<string, RegisterSpec>;
  clockHz(): number;
  channel(): number;
  samplingCycles(channel: number): number;
}

function mapConverter(
  machine: Machine,
  rcc: RccModel,
  ports: readonly PortModel[],
  tables: BoardTables,
  variant: Variant,
): RegisterBlock {
  const { time } = machine;
  const { converterUnit: unit, analogPins } = tables;
  let poweredNs = Infinity;
  let calibratedNs = Infinity;
  let isReady = false;

  const nsOf = (cycles: number): number => (cycles * 1e9) / variant.clockHz();
  function calibrate(): void {
    if (time.nowNs < poweredNs || isReady)
      throw new SimError("a calibration needs the regulator on, and the converter off");
    calibratedNs = time.nowNs + nsOf(CALIBRATION_CYCLES + AFTER_CALIBRATION_CYCLES);
    time.after(nsOf(CALIBRATION_CYCLES), () => adc.setBits("CR", ADC_CR.ADCAL, false));
  }
  function enable(): void {
    if (time.nowNs < calibratedNs) throw new SimError("the converter has not been calibrated, or only just");
    time.after(nsOf(20), () => {
      isReady = true;
      adc.setBits("ISR", ADC_ISR.ADRDY);
    });
  }
  function convert(): void {
    if (!isReady) throw new SimError("the converter is not ready");
    const channel = variant.channel();
    const measure = probe(machine, ports, analogPins[channel]);
    time.after(nsOf(variant.samplingCycles(channel) + 12.5), () => {
      adc.set("DR", measure());
      adc.setBits("ISR", ADC_ISR.EOC);
      adc.setBits("CR", ADC_CR.ADSTART, false);
    });
  }
  function disable(): void {
    if (adc.has("CR", ADC_CR.ADSTART)) throw new SimError("a conversion is under way");
    isReady = false;
    time.after(nsOf(2), () => adc.setBits("CR", ADC_CR.ADEN | ADC_CR.ADDIS, false));
  }
  function control(value: number, previous: number): void {
    adc.setBits("CR", previous & COMMANDS);
    if (value & ADC_CR.ADVREGEN && previous & variant.powerDown)
      throw new SimError("the converter is in deep power-down");
    if ((value ^ previous) & ADC_CR.ADVREGEN) {
      poweredNs = value & ADC_CR.ADVREGEN ? time.nowNs + REGULATOR_START_NS : Infinity;
      calibratedNs = Infinity;
    }
    const started = value & ~previous;
    if (started & ADC_CR.ADCAL) calibrate();
    if (started & ADC_CR.ADEN) enable();
    if (started & ADC_CR.ADSTART) convert();
    if (started & ADC_CR.ADDIS) disable();
  }
  const adc: RegisterBlock = new RegisterBlock<string>({
    name: unit.name,
    base: unit.base,
    size: 0x100,
    clocked: rcc.attach(unit, () => {
      isReady = false;
      adc.reset();
    }),
    registers: {
      ISR: { offset: ADC.ISR, clearedByOne: -1 },
      CR: {
        offset: ADC.CR,
        reset: variant.powerDown,
        bits: bitsOf(ADC_CR) | variant.powerDown,
        write: control,
      },
      DR: { offset: ADC.DR, access: "read-only" },
      ...variant.registers,
    },
  });
  rcc.onChange(() => {
    if (rcc.stopped && isReady) throw new SimError("the converter is enabled in stop mode");
  });
  machine.power.addLoad("ADC", () => (isReady ? variant.microamps : 0));
  return machine.bus.map(adc);
}

export function mapG0Adc(
  machine: Machine,
  rcc: RccModel,
  ports: readonly PortModel[],
  tables: BoardTables,
): void {
  let selected = 0;
  const adc: RegisterBlock = mapConverter(machine, rcc, ports, tables, {
    powerDown: 0,
    microamps: CONVERTER_MICROAMPS.g0,
    registers: {
      CFGR2: { offset: g0.ADC.CFGR2, bits: g0.ADC_CFGR2.CKMODE },
      SMPR: { offset: g0.ADC.SMPR, bits: g0.ADC_SMPR.SMP1 },
      CHSELR: {
        offset: g0.ADC.CHSELR,
        bits: 0x7_ffff,
        write(channels) {
          machine.time.after(500, () => {
            selected = channels;
            adc.setBits("ISR", g0.ADC_ISR.CCRDY);
          });
        },
      },
    },
    clockHz() {
      const clockHz =
        rcc.clockHz(tables.converterUnit) / [0, 2, 4, 1][adc.field("CFGR2", g0.ADC_CFGR2.CKMODE)];
      requireRange("the converter", clockHz, 1, 35e6);
      return clockHz;
    },
    channel: () => Math.log2(selected),
    samplingCycles: () => [1.5, 3.5, 7.5, 12.5, 19.5, 39.5, 79.5, 160.5][adc.get("SMPR")],
  });
}

export function mapL4Adc(
  machine: Machine,
  rcc: RccModel,
  ports: readonly PortModel[],
  tables: BoardTables,
): void {
  const { clockRegister, clockMask } = tables.converterUnit;
  const common = new RegisterBlock({
    name: "ADC_Common",
    base: l4.BASE.ADC_Common,
    size: 0x100,
    clocked: () => rcc.isOpen(clockRegister, clockMask),
    registers: { CCR: { offset: l4.COMMON.CCR, bits: l4.COMMON_CCR.CKMODE } },
  });
  machine.bus.map(common);
  const adc: RegisterBlock = mapConverter(machine, rcc, ports, tables, {
    powerDown: l4.ADC_CR.DEEPPWD,
    microamps: CONVERTER_MICROAMPS.l4,
    registers: {
      SMPR1: { offset: l4.ADC.SMPR1, bits: 0x3fff_ffff },
      SMPR2: { offset: l4.ADC.SMPR2, bits: 0x07ff_ffff },
      SQR1: { offset: l4.ADC.SQR1, bits: l4.ADC_SQR1.SQ1 },
    },
    clockHz() {
      const clockHz = rcc.coreHz / [0, 1, 2, 4][common.field("CCR", l4.COMMON_CCR.CKMODE)];
      requireRange("the converter", clockHz, 1, 80e6);
      return clockHz;
    },
    channel: () => adc.field("SQR1", l4.ADC_SQR1.SQ1),
    samplingCycles: (channel) =>
      [2.5, 6.5, 12.5, 24.5, 47.5, 92.5, 247.5, 640.5][
        adc.field(channel < 10 ? "SMPR1" : "SMPR2", 7 << ((channel % 10) * 3))
      ],
  });
}
