import { beforeAll, describe, expect, test } from "vitest";
import { WITH_REFERENCE } from "../../../scripts/suite/conditions.js";
import { readSvd } from "../../targets-cortex-m/test/svd.js";
import { chips } from "../src/chips.js";
import { flagShiftOf, interruptOfStream, STREAM_STRIDE } from "../src/dma/stream.js";
import { interruptOfLine } from "../src/drivers/exti-lines.js";
import * as f429Tables from "../src/f429-registers.js";
import * as units from "../src/families/f4/fixed-units.js";
import * as registers from "../src/registers.js";

const { GPIO_STRIDE, ...tables } = registers;
const INSTANCES = {
  GPIO: "GPIOA",
  TIM: "TIM1",
  USART: "USART1",
  SPI: "SPI1",
  I2C: "I2C1",
  ADC: "ADC1",
  COMMON: "C_ADC",
  MAC: "Ethernet_MAC",
  MMC: "Ethernet_MMC",
  DMA: "DMA2",
};

/** The SVD has longer names for a few registers, and lists some fields bit by bit. */
function lookUp(svd, table, key, instances = INSTANCES) {
  if (table === "BASE") return svd.peripheral(key).base;
  if (table === "IRQ") return svd.interrupts[key];
  const [kind, register] = table.split("_");
  const { offsets, fields } = svd.peripheral(instances[kind] ?? kind);
  const named = (found, name) => found[name] ?? found[`${name}_Output`] ?? found[`DBGMCU_${name}`];
  if (register === undefined) return named(offsets, key);
  const masks = Object.entries(named(fields, register) ?? {});
  const bits = masks.filter(([name]) => name === key || name.replace(/\d$/, "") === key);
  return bits.length > 0 ? bits.reduce((sum, [, mask]) => sum + mask, 0) : undefined;
}

function differences(svd, pattern, instances = INSTANCES, checked = tables) {
  const entries = Object.entries(checked).flatMap(([table, values]) =>
    Object.entries(values).map(([key, value]) => ({ table, key, value })),
  );
  const chosen = entries.filter(({ table, key }) => pattern.test(`${table}.${key}`));
  expect(chosen).not.toEqual([]);
  return chosen
    .filter(({ table, key, value }) => lookUp(svd, table, key, instances) !== value)
    .map(({ table, key }) => `${table}.${key}`);
}

const CHIPS = [
  // The SVD leaves out BYPSHAD, which is in ST's CMSIS header.
  { chip: "STM32F446", target: "stm32f446re", ports: "ABCDEFGH", used: /./, missing: ["RTC_CR.BYPSHAD"] },
  {
    chip: "STM32F429",
    target: "stm32f429zi",
    ports: "ABCDEFGH",
    used: /^(?!.*(QUADSPI|QuadSPI|QSPI|SNB))/,
    missing: ["RTC_CR.BYPSHAD"],
  },
  {
    chip: "STM32F405",
    target: "stm32f405rg",
    ports: "ABCDEFGHI",
    used: /^(GPIO|USART|TIM)[._]|\.(USART[123]|TIM2|GPIOA|RCC)(EN)?$|^RCC\.A.B[12]/,
    missing: [],
  },
];

test("ST's SVD has the STM32F429's Ethernet, RNG and second bank as the drivers do", WITH_REFERENCE, () => {
  expect(differences(readSvd("STM32F429"), /./, { ...INSTANCES, DMA: "Ethernet_DMA" }, f429Tables)).toEqual(
    [],
  );
});

describe.each(CHIPS)("ST's SVD of the $chip", WITH_REFERENCE, ({ chip, target, ports, used, missing }) => {
  let svd = {};
  beforeAll(() => {
    svd = readSvd(chip);
  });

  test("has every address, field and interrupt number that the drivers and models use", () => {
    expect(differences(svd, used)).toEqual(missing);
  });

  test("lays out every instance alike", () => {
    for (const TIM of ["TIM2", "TIM3", "TIM4", "TIM5", "TIM8", "TIM9", "TIM12"]) {
      const lacking = differences(svd, /^TIM[._]/, { TIM }).filter((name) => !/BDTR|CCMR2/.test(name));
      // The timers of two channels have no trigger output and no DMA.
      const small = ["TIM.CR2", "TIM_CR2.MMS", "TIM_DIER.UDE"];
      expect(
        lacking.filter((name) => !(/9|12/.test(TIM) && small.includes(name))),
        TIM,
      ).toEqual([]);
    }
  });

  test("gives each unit's reset the bit of its clock", () => {
    const { offsets, fields } = svd.peripheral("RCC");
    for (const { name, resetRegister, clockMask } of Object.values(units)) {
      const register = Object.keys(offsets).find((each) => offsets[each] === resetRegister - tables.BASE.RCC);
      const stem = name === "ADC1" ? "ADC" : name;
      const found = fields[register];
      expect(found[`${stem}RST`] ?? found[`${stem.replace("USART", "UART")}RST`], name).toBe(clockMask);
    }
  });

  test("numbers the pins' interrupts as the driver does", () => {
    const names = [0, 1, 2, 3, 4, ...Array(5).fill("9_5"), ...Array(6).fill("15_10")];
    expect(names.map((_, line) => interruptOfLine(line))).toEqual(
      names.map((name) => svd.interrupts[`EXTI${name}`]),
    );
  });

  test("lays out and numbers every DMA stream as the driver counts them", () => {
    for (const controller of [1, 2]) {
      const { offsets, fields } = svd.peripheral(`DMA${controller}`);
      for (let stream = 0; stream < 8; stream++) {
        expect(interruptOfStream(controller, stream)).toBe(
          svd.interrupts[`DMA${controller}_Stream${stream}`],
        );
        expect(offsets[`S${stream}CR`]).toBe(tables.DMA.S0CR + stream * STREAM_STRIDE);
        const half = stream < 4 ? "L" : "H";
        const flag = tables.DMA_LISR.TCIF0 << flagShiftOf(stream);
        expect([fields[`${half}ISR`][`TCIF${stream}`], fields[`${half}IFCR`][`CTCIF${stream}`]]).toEqual([
          flag,
          flag,
        ]);
      }
    }
  });

  test("spaces the ports and their clock bits as the pin driver counts them", () => {
    const { AHB1ENR } = svd.peripheral("RCC").fields;
    for (const [port, letter] of [...ports].entries()) {
      expect(svd.peripheral(`GPIO${letter}`).base).toBe(tables.BASE.GPIOA + port * GPIO_STRIDE);
      expect(AHB1ENR[`GPIO${letter}EN`]).toBe(tables.RCC_AHB1ENR.GPIOAEN << port);
    }
  });

  test("lays out each line's fields as the pin driver counts them", () => {
    const { offsets, fields } = svd.peripheral("GPIOA");
    expect(offsets.AFRH).toBe(tables.GPIO.AFRL + 4);
    for (let line = 0; line < 16; line++) {
      const half = line < 8 ? "AFRL" : "AFRH";
      expect(fields[half][`${half}${line}`]).toBe(15 * 16 ** (line % 8));
      expect(fields.MODER[`MODER${line}`]).toBe(3 * 4 ** line);
      expect(fields.PUPDR[`PUPDR${line}`]).toBe(3 * 4 ** line);
      expect(fields.OTYPER[`OT${line}`]).toBe(2 ** line);
      expect(fields.IDR[`IDR${line}`]).toBe(2 ** line);
      expect([fields.BSRR[`BS${line}`], fields.BSRR[`BR${line}`]]).toEqual([2 ** line, 2 ** (line + 16)]);
    }
  });

  test("has as many interrupts as the vector table", () => {
    expect(chips.fieldsOf(target, chip === "STM32F429" ? "LQFP144" : "LQFP64").interruptCount).toBe(
      Math.max(...Object.values(svd.interrupts)) + 1,
    );
  });
});
