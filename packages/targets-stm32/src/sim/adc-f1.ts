import { type Machine, RegisterBlock, SimError } from "@solder-os/sim";
import { ADC, ADC_CR2, ADC_SR, RCC_CFGR } from "../families/f1/registers.js";
import { probe } from "./analog.js";
import type { BoardTables } from "./chip.js";
import { CONVERTER_MICROAMPS } from "./currents.js";
import type { PortModel } from "./gpio.js";
import { bitsOf, type RccModel, requireRange } from "./rcc.js";

const POWER_UP_NS = 1000;
const CALIBRATION_CYCLES = 83;
const SAMPLING_CYCLES = [1.5, 7.5, 13.5, 28.5, 41.5, 55.5, 71.5, 239.5];
const BY_SOFTWARE = ADC_CR2.EXTSEL | ADC_CR2.EXTTRIG;

export function mapF1Adc(
  machine: Machine,
  rcc: RccModel,
  ports: readonly PortModel[],
  tables: BoardTables,
): void {
  const { time } = machine;
  const { converterUnit: unit, analogPins } = tables;
  let readyNs = Infinity;
  let isCalibrated = false;

  function after(cycles: number, action: () => void): void {
    const clockHz = rcc.clockHz(unit) / (2 * rcc.registers.field("CFGR", RCC_CFGR.ADCPRE) + 2);
    requireRange("the converter", clockHz, 0, 14e6);
    if (time.nowNs < readyNs) throw new SimError("the converter has not powered up");
    time.after((cycles * 1e9) / clockHz, action);
  }
  function convert(): void {
    if ((adc.get("CR2") & BY_SOFTWARE) !== BY_SOFTWARE) throw new SimError("SWSTART is not the trigger");
    if (!isCalibrated) throw new SimError("the converter has not been calibrated");
    const channel = adc.get("SQR3");
    const measure = probe(machine, ports, analogPins[channel]);
    adc.setBits("CR2", ADC_CR2.SWSTART, false);
    after(
      SAMPLING_CYCLES[adc.field(channel < 10 ? "SMPR2" : "SMPR1", 7 << ((channel % 10) * 3))] + 12.5,
      () => {
        adc.set("DR", measure());
        adc.setBits("SR", ADC_SR.EOC);
      },
    );
  }
  function control(value: number, previous: number): void {
    if ((value ^ previous) & ADC_CR2.ADON) {
      readyNs = value & ADC_CR2.ADON ? time.nowNs + POWER_UP_NS : Infinity;
      isCalibrated = false;
    }
    if (value & ADC_CR2.ADON && value === previous)
      throw new SimError("writing ADON again starts a conversion");
    if (value & ADC_CR2.SWSTART) convert();
    if (!(value & ADC_CR2.CAL)) return;
    after(CALIBRATION_CYCLES, () => {
      isCalibrated = true;
      adc.setBits("CR2", ADC_CR2.CAL, false);
    });
  }
  const adc: RegisterBlock = new RegisterBlock<string>({
    name: unit.name,
    base: unit.base,
    size: 0x400,
    clocked: rcc.attach(unit, () => adc.reset()),
    registers: {
      SR: { offset: ADC.SR, clearedByZero: -1 },
      CR2: { offset: ADC.CR2, bits: bitsOf(ADC_CR2), write: control },
      SMPR1: { offset: ADC.SMPR1, bits: 0x00ff_ffff },
      SMPR2: { offset: ADC.SMPR2, bits: 0x3fff_ffff },
      SQR3: { offset: ADC.SQR3, bits: 0x1f },
      DR: { offset: ADC.DR, access: "read-only" },
    },
  });
  machine.power.addLoad("ADC", () => (adc.has("CR2", ADC_CR2.ADON) ? CONVERTER_MICROAMPS.f1 : 0));
  machine.bus.map(adc);
}
