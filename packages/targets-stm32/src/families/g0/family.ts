import type { Family } from "../../chips/family.js";
import { describeFromTables } from "../../chips/renode.js";
import { type ChipFacts, flashSizeOf, type Package } from "../../chips/tables.js";
import { findUnit, interruptOf, useOf } from "../../chips/uses.js";
import { SHARER_STEP } from "../../drivers/sharing-nvic.js";
import { solveClocks } from "./solver.js";

/** By ST's headers, which give them the bits that take those resistors off. */
const WITH_USB_PULL_DOWNS = /^stm32g0[78bc]/;
const BANKS_BY_KIB: Readonly<Record<number, string>> = { 256: "by option", 512: "two" };
/** A bit of SYSCFG could put each in the other's place. We leave them as a reset does. */
const STAND_INS: Readonly<Record<string, string>> = { PA9: "PA11", PA10: "PA12" };
const RESET_PIN = "PF2";

function withUsablePins(housing: Package): Package {
  const isUsable = ([pin, position]: Package["pins"][number]): boolean =>
    pin !== RESET_PIN && !housing.pins.some((other) => other[0] === STAND_INS[pin] && other[1] === position);
  return { ...housing, pins: housing.pins.filter(isUsable) };
}

/** Numbers the interrupts that the drivers' units share, as `SharingNvic` takes them. */
function adapt(chip: ChipFacts): ChipFacts {
  const driven = chip.units.filter((unit) => useOf({ family: G0, chip }, unit) !== undefined);
  const units = chip.units.map((unit) => {
    const sharers = driven.filter((other) => interruptOf(other) === interruptOf(unit));
    if (sharers.length < 2 || !sharers.includes(unit)) return unit;
    const offset = (sharers.indexOf(unit) + 1) * SHARER_STEP;
    return {
      ...unit,
      interrupts: unit.interrupts.map(([cause, number]) => [cause, number + offset] as const),
    };
  });
  return { ...chip, units, packages: chip.packages.map(withUsablePins) };
}

export const G0: Family = {
  name: "g0",
  fields: { fpu: false, uf2Family: "0x300f5633", mbedLabels: ["M0P", "LIKE_CORTEX_M0"] },
  // ECCD, in ECCR and in a second bank's ECC2R.
  flashFields: { eccFlags: ["0x40022018", "0x4002201c"].map((address) => ({ address, mask: "0x80000000" })) },
  openocd: "target/stm32g0x.cfg",
  uses: {
    analogOut: /^DAC1$/,
    serial: /^(US|LPU)ART\d$/,
    i2c: /^I2C\d$/,
    spi: /^SPI\d$/,
    pwm: /^TIM([1-4]|1[4-7])$/,
  },
  peripherals: ["lowPowerTicker"],
  setsUp: ({ name }) => /^(ADC1|CRC|EXTI|FLASH|GPIO.|IWDG|PWR|RCC|RNG|RTC|SYSCFG)$/.test(name),
  timersOf: (chip) => ({ clock: findUnit(chip, "TIM2") ? "TIM2" : "TIM17", spare: "TIM14" }),
  adapt,
  solveClocks: ({ board, chip, refuse }) => solveClocks(chip.name, board.clock, refuse),
  clocksGenerator: () => true,
  writeMembers(writer, { chip }) {
    writer.getter("sectorSize", "number", 2048);
    writer.getter("banks", "stm32.Banks", BANKS_BY_KIB[flashSizeOf(chip) / 1024] ?? "one");
    writer.method("hasUsbPullDowns", "boolean", WITH_USB_PULL_DOWNS.test(chip.name));
  },
  describeForRenode: (context, plan) =>
    describeFromTables(context, plan, {
      uart: "UART.STM32F7_USART",
      i2c: "I2C.STM32F7_I2C",
      wideTimers: ["TIM2"],
      functionOf: (_timer, alternate) => alternate,
    }),
};
