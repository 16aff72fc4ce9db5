import type { Family } from "../../chips/family.js";
import { describeFromTables } from "../../chips/renode.js";
import { banksOf, type ChipFacts, type ChipUnit } from "../../chips/tables.js";
import { findUnit } from "../../chips/uses.js";
import { field } from "../../fields.js";
import { AFIO_MAPR } from "./registers.js";
import { solveClocks } from "./solver.js";

const FIELDS: Readonly<Record<string, number | undefined>> = {
  ...AFIO_MAPR,
  CAN1_REMAP: AFIO_MAPR.CAN_REMAP,
};

/** A unit for each set of its pins, with `alternate` as `remap` takes it. One whose field we do not write keeps its first. */
function remappingsOf(unit: ChipUnit): ChipUnit[] {
  const { remap } = unit;
  if (remap === undefined) return [unit];
  const mask = FIELDS[remap.field] ?? 0;
  return remap.values
    .filter(({ value }) => value === 0 || mask !== 0)
    .map(({ value, pins }) => ({
      ...unit,
      variant: value === 0 ? "" : `_REMAP${value}`,
      signals: unit.signals
        .filter(([pin]) => pins.includes(pin))
        .map(([pin, signal]) => [pin, signal, (mask << 16) | field(mask, value)] as const),
    }));
}

/** In the smaller packages, PD0 and PD1 are the oscillator's pins, unless a remapping that we leave alone says otherwise. */
function adapt(chip: ChipFacts): ChipFacts {
  const packages = chip.packages.map((housing) => {
    const isLarge = housing.pins.some(([pin]) => pin === "PD3");
    return isLarge ? housing : { ...housing, pins: housing.pins.filter(([pin]) => !/^PD[01]$/.test(pin)) };
  });
  const units = chip.units.flatMap((unit) =>
    unit.name === "RCC"
      ? { ...unit, signals: unit.signals.filter(([pin]) => !pin.startsWith("PD")) }
      : remappingsOf(unit),
  );
  return { ...chip, units, packages };
}

export const F1: Family = {
  name: "f1",
  fields: { fpu: false, uf2Family: "0x5ee21072", mbedLabels: ["M3", "LIKE_CORTEX_M3"] },
  openocd: "target/stm32f1x.cfg",
  uses: {
    can: /^CAN1?$/,
    analogOut: /^DAC1$/,
    serial: /^US?ART\d$/,
    i2c: /^I2C\d$/,
    spi: /^SPI\d$/,
    pwm: /^TIM[1-58]$/,
  },
  peripherals: ["trace"],
  hasOscillatorPins: true,
  setsUp: ({ name }) => /^(ADC1|AFIO|BKP|CRC|DBGMCU|EXTI|FLASH|GPIO.|IWDG|PWR|RCC|RTC)$/.test(name),
  timersOf: (chip) => ({
    clock: ["TIM5", "TIM4"].find((name) => findUnit(chip, name)) ?? "TIM3",
    spare: "TIM2",
  }),
  adapt,
  solveClocks: ({ board, chip, refuse }) => solveClocks(chip.name, board.clock, refuse),
  writeMembers: (writer, { chip }) => writer.getter("sectorSize", "number", banksOf(chip)[0][0]),
  describeForRenode: (context, plan) =>
    describeFromTables(context, plan, {
      uart: "UART.STM32_UART",
      i2c: "I2C.STM32F4_I2C",
      wideTimers: [],
      functionOf: ({ name }) => Number(name.slice("TIM".length)),
    }),
};
