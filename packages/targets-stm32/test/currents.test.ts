import { expect, test } from "vitest";
import { coreCurrentsOf } from "../src/sim/chip-currents.js";
import { start } from "./nucleo.js";

const loadOf = (machine, name) => machine.power.loads.find((load) => load.name === name).microamps();

test.each([
  ["stm32f100rb", "DS6517"],
  ["stm32f103c8", "DS5319"],
  ["stm32f103ze", "DS5792"],
  ["stm32f107vc", "DS6014"],
  ["stm32f401cc", "DS9716"],
  ["stm32f401re", "DS10086"],
  ["stm32f417vg", "DS8626"],
  ["stm32l4a6zg", "DS11585"],
])("the %s has the die of %s", (chip, dataSheet) => {
  expect(coreCurrentsOf(chip).dataSheet).toBe(dataSheet);
});

test("an STM32F446 draws its data sheet's currents, and its report says which are assumed", () => {
  const { machine, board } = start();
  expect(loadOf(machine, "core")).toBe(43_000);
  const before = loadOf(machine, "peripherals");
  board.i2c({ scl: "PB8", sda: "PB9" });
  // I2C1 at 42 MHz, and port B at 168.
  expect(loadOf(machine, "peripherals") - before).toBeCloseTo(3.98 * 42 + 2.29 * 168);
  expect(machine.power.chip.source).toMatch(/DS10693 .* flash writes, the watchdog .* assumed/);
});
