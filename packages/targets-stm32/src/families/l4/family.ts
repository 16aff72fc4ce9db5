import type { Family } from "../../chips/family.js";
import { Code } from "../../chips/source.js";
import { banksOf, type ChipFacts, flashSizeOf } from "../../chips/tables.js";
import { findUnit, unitNamed } from "../../chips/uses.js";
import type { Banks } from "../../drivers/flash-g0-l4.js";
import { FIRST_LINE, solveClocks } from "./solver.js";

const MIB = 1024 * 1024;

/**
 * As OpenOCD's stm32l4x.c has it: an option splits the flash of a chip that has less than the most of its line. On such
 * an L4+, OpenOCD takes the size of a page from that option too, but ST's driver heeds DBANK, and so do we.
 */
function banksIn(chip: ChipFacts): Banks {
  if (/^stm32l4[1-6]/.test(chip.name)) return "one";
  return flashSizeOf(chip) === (/^stm32l4[rs]/.test(chip.name) ? 2 * MIB : MIB) ? "two" : "by option";
}

/** In 32 pins, a clock comes in on PA0, under another name. */
function adapt(chip: ChipFacts): ChipFacts {
  const units = chip.units.map((unit) => {
    const hasInput = unit.signals.some(([, signal]) => signal === "OSC_IN");
    if (unit.name !== "RCC" || hasInput) return unit;
    return {
      ...unit,
      signals: unit.signals.map(([pin, signal]) => [pin, signal === "CK_IN" ? "OSC_IN" : signal] as const),
    };
  });
  return { ...chip, units };
}

export const L4: Family = {
  name: "l4",
  fields: { fpu: true, uf2Family: "0x00ff6919", mbedLabels: ["M4", "LIKE_CORTEX_M4", "RTOS_M4_M7"] },
  // ECCD in ECCR, and an L4+'s ECCD2.
  flashFields: { eccFlags: [{ address: "0x40022018", mask: "0xa0000000" }] },
  openocd: "target/stm32l4x.cfg",
  uses: {
    can: /^CAN1?$/,
    analogOut: /^DAC1$/,
    serial: /^(US|U|LPU)ART\d$/,
    i2c: /^I2C\d$/,
    spi: /^SPI\d$/,
    qspi: /^QUADSPI$/,
    pwm: /^TIM([1-58]|1[5-7])$/,
  },
  peripherals: ["trace", "lowPowerTicker"],
  setsUp: ({ name, version }) =>
    name === "RNG"
      ? version === "v1"
      : /^(ADC1|CRC|DBGMCU|EXTI|FLASH|GPIO.|IWDG|PWR|RCC|RTC|SYSCFG)$/.test(name),
  timersOf: (chip) => ({ clock: findUnit(chip, "TIM5") ? "TIM5" : "TIM2", spare: "TIM16" }),
  adapt,
  solveClocks: ({ board, chip, refuse }) => solveClocks(chip.name, board.clock, refuse),
  clocksGenerator: ({ pllSettings }) => pllSettings.length > 0,
  writeMembers(writer, { chip }) {
    const isV3 = unitNamed(chip, "RTC").version?.startsWith("v3");
    writer.getter("sectorSize", "number", banksOf(chip)[0][0]);
    writer.getter("banks", "stm32.Banks", banksIn(chip));
    writer.method("calendar", "stm32.RtcLayout", new Code(`stm32.CALENDAR_V${isV3 ? 3 : 2}`));
    writer.getter("hasAnalogSwitches", "boolean", FIRST_LINE.test(chip.name));
  },
};
