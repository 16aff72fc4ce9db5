// ST's typical currents at 25 °C, and at 3 to 3.6 V. They were read in the power calculator of STM32CubeMX 6.14
// (`db/plugins/power`), which has the data sheets' tables of supply current for each die.

import { SimError } from "@solder-os/sim";

export interface CoreCurrents {
  /** One of the die's data sheets. Its other chips have the same figures. */
  readonly dataSheet: string;
  /** The clock at which the next two hold. The core runs from flash, with every peripheral off. */
  readonly mhz: number;
  readonly runMilliamps: number;
  readonly sleepMilliamps: number;
  /** In the stop mode that the drivers choose, with every clock off. */
  readonly stopMicroamps: number;
}

/**
 * In µA for each MHz of the unit's bus, from the table "Peripheral current consumption". One unit stands for its
 * kind: GPIOA, TIM1, TIM2, TIM9 or TIM15, USART2, SPI2, I2C1, and the first of the others.
 */
export interface UnitCurrents {
  readonly port: number;
  readonly advancedTimer: number;
  readonly generalTimer: number;
  readonly smallTimer?: number;
  readonly serial: number;
  readonly spi: number;
  readonly i2c: number;
  readonly adc: number;
  readonly dma: number;
  readonly can?: number;
  readonly ethernet?: number;
  readonly qspi?: number;
}

export interface PeripheralCurrents extends UnitCurrents {
  readonly chip: string;
  /** What the RTC and its 32 kHz clock add to standby or stop mode. */
  readonly rtcMicroamps?: number;
}

type CoreRow = readonly [
  chips: RegExp,
  dataSheet: string,
  mhz: number,
  run: number,
  sleep: number,
  stop: number,
];

const CORES: readonly CoreRow[] = [
  [/^f100.[468b]/, "DS6517", 24, 9.3, 2.6, 14],
  [/^f100/, "DS5944", 24, 9.5, 2.75, 24],
  [/^f10[57]/, "DS6014", 72, 28.3, 6, 26],
  [/^f1...[46]/, "DS5936", 72, 24.5, 5.3, 11.7],
  [/^f1...[8b]/, "DS5319", 72, 27, 5.5, 14],
  [/^f1...[cde]/, "DS5792", 72, 30.5, 6.4, 25],
  [/^f1...[fg]/, "DS6558", 72, 33.5, 7, 38.7],
  [/^f401.[bc]/, "DS9716", 84, 21.2, 5.2, 12],
  [/^f401/, "DS10086", 84, 21.6, 5.3, 12],
  [/^f4[01][57]/, "DS8626", 168, 40, 12, 280],
  [/^f410/, "DS11144", 100, 21.5, 2.6, 12.41],
  [/^f411/, "DS10314", 100, 22.5, 3, 14],
  [/^f412/, "DS11139", 100, 24.7, 3.6, 26.2],
  [/^f4[12]3/, "DS11581", 100, 24.7, 4, 21.4],
  [/^f4[23][79]/, "DS9405", 168, 41, 16, 230],
  [/^f446/, "DS10693", 168, 43, 10.2, 121],
  [/^f4[67]9/, "DS11189", 180, 50, 23, 440],
  // The drivers do not set PWR.CR1.FPD_STOP, so a G0's stop mode is taken with its flash on.
  [/^g0[34]/, "DS12992", 64, 5.25, 1.42, 7.42],
  [/^g0[56]/, "DS13303", 64, 5.35, 1.5, 8.65],
  [/^g0[78]/, "DS12232", 64, 6.4, 1.85, 7.35],
  [/^g0[bc]/, "DS13560", 64, 8.7, 2, 15],
  [/^l4[12]/, "DS12469", 80, 7.3, 1.65, 0.84],
  [/^l4[34]/, "DS11453", 80, 8.53, 2.23, 1.06],
  [/^l4[56]/, "DS11912", 80, 8.45, 2.3, 2.05],
  [/^l4[78]/, "DS10198", 80, 10.2, 2.96, 1.18],
  [/^l4[9a]/, "DS11585", 80, 9.44, 2.57, 2.69],
  [/^l4[pq]/, "DS12903", 120, 17.5, 4.7, 3.65],
  // The calculator has no row for stop mode with SRAM3 kept, as the drivers keep it, so this one errs on the low side.
  [/^l4[rs]/, "DS12023", 120, 18.5, 4.2, 2.55],
];

const F103: PeripheralCurrents = {
  chip: "STM32F103",
  port: 6.67,
  advancedTimer: 23.33,
  generalTimer: 32.5,
  serial: 12.22,
  spi: 4.17,
  i2c: 10,
  adc: 17.5,
  dma: 16.53,
  can: 18.06,
};
const F405: PeripheralCurrents = {
  chip: "STM32F405",
  port: 2.7,
  advancedTimer: 16.79,
  generalTimer: 16.71,
  smallTimer: 7.64,
  serial: 2.69,
  spi: 2.43,
  i2c: 2.67,
  adc: 4.67,
  dma: 37.44,
  can: 5.12,
  ethernet: 20.43,
  rtcMicroamps: 3.3 - 2.2,
};
const F411: PeripheralCurrents = {
  chip: "STM32F411",
  port: 1.55,
  advancedTimer: 5.71,
  generalTimer: 11.19,
  smallTimer: 2.86,
  serial: 3.33,
  spi: 2.62,
  i2c: 3.1,
  adc: 2.98,
  dma: 4.2,
  rtcMicroamps: 2.8 - 2.1,
};
const F429: PeripheralCurrents = {
  chip: "STM32F429",
  port: 2.5,
  advancedTimer: 17.11,
  generalTimer: 17.56,
  smallTimer: 7.22,
  serial: 4.22,
  spi: 3.11,
  i2c: 4,
  adc: 4.67,
  dma: 25.33,
  can: 6.89,
  ethernet: 21.56,
  rtcMicroamps: 3.1 - 2.2,
};
const F446: PeripheralCurrents = {
  chip: "STM32F446",
  port: 2.29,
  advancedTimer: 17.51,
  generalTimer: 18.18,
  smallTimer: 8.17,
  serial: 4.2,
  spi: 1.89,
  i2c: 3.98,
  adc: 4.69,
  dma: 6.52,
  can: 6.58,
  qspi: 16.78,
  rtcMicroamps: 3.33 - 2.03,
};
const G071: PeripheralCurrents = {
  chip: "STM32G071",
  port: 3.4,
  advancedTimer: 7.3,
  generalTimer: 4.65,
  smallTimer: 3.95,
  serial: 7.15,
  spi: 1.45,
  i2c: 3.75,
  adc: 1.95,
  dma: 4.65,
  rtcMicroamps: 3.85 - 3.4,
};
/** A sum is of the unit's two clock domains. */
const L476: PeripheralCurrents = {
  chip: "STM32L476",
  port: 4.8,
  advancedTimer: 8.3,
  generalTimer: 6.8,
  smallTimer: 4.1,
  serial: 4.1 + 1.4,
  spi: 1.8,
  i2c: 3.7 + 1.3,
  adc: 5.5 + 0.4,
  dma: 1.4,
  can: 4.6,
  qspi: 7.8,
  rtcMicroamps: 1.67 - 1.18,
};

const PERIPHERALS: readonly (readonly [RegExp, PeripheralCurrents])[] = [
  [/^f1/, F103],
  [/^f4[01][57]/, F405],
  [/^f4([23][79]|[67]9)/, F429],
  [/^f446/, F446],
  [/^f4/, F411],
  [/^g0/, G071],
  [/^l4/, L476],
];

function rowFor<Row extends readonly [RegExp, ...unknown[]]>(rows: readonly Row[], chip: string): Row {
  const row = rows.find(([chips]) => chips.test(chip.slice("stm32".length)));
  if (row === undefined) throw new SimError(`the model has no currents for the ${chip}`);
  return row;
}

/** The chip is named as in "stm32f411ce". */
export function coreCurrentsOf(chip: string): CoreCurrents {
  const [, dataSheet, mhz, runMilliamps, sleepMilliamps, stopMicroamps] = rowFor(CORES, chip);
  return { dataSheet, mhz, runMilliamps, sleepMilliamps, stopMicroamps };
}

/** Those of the nearest chip that is listed. */
export function peripheralCurrentsOf(chip: string): PeripheralCurrents {
  return rowFor(PERIPHERALS, chip)[1];
}
