import { describe, expect, test } from "vitest";
import { WITH_REFERENCE } from "../../../scripts/suite/conditions.js";
import { readSvd } from "../../targets-cortex-m/test/svd.js";
import * as canDac from "../src/can-dac-registers.js";
import { readChips } from "../src/chips/tables.js";
import * as f1 from "../src/families/f1/registers.js";
import * as g0 from "../src/families/g0/registers.js";
import * as l4 from "../src/families/l4/registers.js";
import * as g0L4 from "../src/g0-l4-registers.js";
import * as f4 from "../src/registers.js";

const pick = (tables, pattern) =>
  Object.fromEntries(Object.entries(tables).filter(([name]) => pattern.test(name)));
const INSTANCES = {
  GPIO: "GPIOA",
  TIM: "TIM1",
  USART: "USART1",
  SPI: "SPI1",
  I2C: "I2C1",
  COMMON: "ADC_Common",
};

const SVD_NAMES = { PLLCFGR: "PLLSYSCFGR", CHSELR: "CHSELRMOD0", RTC_TAMP: "RTC_STAMP", STRT: "START" };
const spellingsOf = (name) =>
  [name, SVD_NAMES[name], `${name}_Output`].flatMap((each) => [
    each,
    `ADC_${each}`,
    `CAN_${each}`,
    `DAC_${each}`,
  ]);
const named = (found, name) =>
  spellingsOf(name)
    .map((each) => found[each])
    .find((each) => each !== undefined);

/** The names of the entries that the SVD lacks, or has otherwise. It lists some fields bit by bit. */
function differences(svd, instances, tables) {
  function lookUp(table, key) {
    if (table === "BASE") return svd.peripheral(key).base;
    if (table === "IRQ") return named(svd.interrupts, key);
    const [kind, register] = table.split("_");
    const { offsets, fields } = svd.peripheral(instances[kind] ?? kind);
    if (register === undefined) return named(offsets, key);
    const masks = Object.entries(named(fields, register) ?? {});
    const bits = masks.filter(([name]) => spellingsOf(key).includes(name) || name.replace(/\d$/, "") === key);
    return bits.length > 0 ? bits.reduce((sum, [, mask]) => sum + mask, 0) : undefined;
  }
  function verdictOn(table, key, value) {
    try {
      const found = lookUp(table, key);
      if (found === undefined) return "absent";
      return found === value ? undefined : `0x${found.toString(16)}`;
    } catch {
      return "absent";
    }
  }
  return Object.entries(tables).flatMap(([table, values]) =>
    Object.entries(values).flatMap(([key, value]) => {
      const verdict = verdictOn(table, key, value);
      return verdict ? `${table}.${key} ${verdict}` : [];
    }),
  );
}

const IN_ALL = /^(TIM|IWDG|RCC_BDCR$|SPI$|SPI_(CR2|SR)$|CRC$)/;
const CHIPS = [
  {
    chip: "STM32F103",
    instances: { ADC: "ADC1", CAN: "CAN1" },
    tables: [f1, pick(f4, IN_ALL), canDac, pick(f4, /^(USART|I2C|EXTI|SPI_CR1|RCC_CR$|RCC_CIR)/)],
    // The SVD has the backup registers a word lower than ST's CMSIS header does. It calls NF NE, and CFGR2 is not the F103's.
    known: [
      "RCC.CFGR2 absent",
      "RCC_CFGR2.PREDIV1 absent",
      "BKP.DR1 0x0",
      "BKP.DR2 0x4",
      "USART_SR.NF absent",
    ],
  },
  {
    chip: "STM32G071",
    instances: {},
    tables: [g0, g0L4, pick(canDac, /^DAC/), pick(f4, IN_ALL), pick(f4, /^(GPIO$|RTC_(TR|DR|PRER|ALRMA))/)],
    // The absent ones are the G0B1's. The other two fields are wider than the drivers need.
    known: [
      "FLASH_SR.BSY2 absent",
      "FLASH_OPTR.nSWAP_BANK absent",
      "FLASH_OPTR.DUAL_BANK absent",
      "FLASH_CR.PNB 0x1ff8",
      "TIM_CR2.MMS 0xf00070",
    ],
  },
  {
    chip: "STM32L476",
    instances: { ADC: "ADC1" },
    tables: [l4, pick(g0L4, /^(?!RTC|TAMP)/), pick(f4, IN_ALL), pick(f4, /^(GPIO$|RTC|QUADSPI|FLASH_ACR)/)],
    // They are those of other L4s.
    known: [
      "BASE.TAMP absent",
      "PWR.CR5 absent",
      "PWR_CR1.RRSTP absent",
      "PWR_CR5.R1MODE absent",
      "FLASH_OPTR.DBANK absent",
    ],
  },
];

describe("ST's SVD", WITH_REFERENCE, () => {
  test.each(CHIPS)(
    "of the $chip has what the drivers and models use",
    ({ chip, instances, tables, known }) => {
      const svd = readSvd(chip);
      expect(tables.flatMap((each) => differences(svd, { ...INSTANCES, ...instances }, each))).toEqual(known);
    },
  );
});

test.each([
  ["stm32f1", f1, 2],
  ["stm32g0", g0, 0],
  ["stm32l4", l4, 0],
])("every %s has its units where the drivers take them to be on all", (family, { BASE }, firstClockBit) => {
  const shared = pick(f4.BASE, /^(PWR|RTC|IWDG)$/);
  for (const chip of readChips(family)) {
    for (const { name, base, enable, reset } of chip.units) {
      const place = `${chip.name} ${name}`;
      const port = /^GPIO/.test(name) ? name.charCodeAt(4) - 65 : undefined;
      if (port === undefined) expect(base, place).toBe(BASE[name] ?? shared[name] ?? base);
      else
        expect([base, enable?.[1] ?? firstClockBit + port], place).toEqual([
          BASE.GPIOA + port * f4.GPIO_STRIDE,
          firstClockBit + port,
        ]);
      if (/^((LPU|US?)ART|I2C|SPI|TIM)\d+$|^ADC1$/.test(name)) expect(reset[1], place).toBe(enable[1]);
    }
  }
});
