import { beforeAll, describe, expect, test } from "vitest";
import { hasSvds, readSvd, tablesFromSvd } from "../../targets-cortex-m/test/svd.js";
import manifest from "../solder.json";
import * as registers from "../src/registers.js";

describe.skipIf(!hasSvds)("ST's SVD of the STM32F405", () => {
  const { GPIO_STRIDE, ...tables } = registers;
  let svd = {};
  beforeAll(() => {
    svd = readSvd("STM32F405");
  });

  test("has every address, field and interrupt number that the drivers use", () => {
    expect(tables).toEqual(tablesFromSvd(svd, tables, { GPIO: "GPIOA", TIM: "TIM2", USART: "USART1" }));
  });

  test("spaces the ports and their clock bits as the pin driver counts them", () => {
    const { AHB1ENR } = svd.peripheral("RCC").fields;
    for (const [port, letter] of [..."ABCDEFGHI"].entries()) {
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
    expect(manifest.targets.stm32f405rg.interruptCount).toBe(Math.max(...Object.values(svd.interrupts)) + 1);
  });
});
