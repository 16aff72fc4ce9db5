// @needs time
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { WITH_REFERENCE } from "../../../scripts/suite/conditions.js";
import { readSvd } from "../../targets-cortex-m/test/svd.js";
import { makeTables } from "../generate/tables.js";
import { readChips } from "../src/chips/tables.js";
import { coreCurrentsOf, peripheralCurrentsOf } from "../src/sim/chip-currents.js";

test("the tables are what the generator makes of stm32-data", WITH_REFERENCE, () => {
  const tables = makeTables(join(process.env.SOLDER_REFERENCE, "stm32-data.tar.xz"));
  const isStale = ([name, text]) =>
    readFileSync(new URL(`../data/${name}`, import.meta.url), "utf8") !== text;
  expect(Object.keys(tables)).toHaveLength(4);
  expect(
    Object.entries(tables)
      .filter(isStale)
      .map(([name]) => name),
  ).toEqual([]);
});

/** The kinds that Solder drives, or is meant to. */
const KINDS =
  /^(adc|can|crc|dac|b?dma|exti|flash|gpio|i2c|iwdg|pwr|quadspi|rcc|rng|rtc|spi|syscfg|timer|usart)$/;
const SVD_NAMES = { ADC1: "ADC", DAC1: "DAC", QUADSPI: "QSPI" };

function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Each fact that the SVD has too, under the unit's name, with both values. */
function factsOf(chip, svd) {
  const rcc = svd.peripheral("RCC");
  return chip.units
    .filter(({ kind }) => KINDS.test(kind))
    .flatMap(({ name, base, enable, reset, interrupts }) => {
      const names = [name, SVD_NAMES[name], name.replace("GPIO", "IOP")].filter(Boolean);
      // RTCEN gates the RTC's own clock, and the tables have its bus's.
      const gates = name === "RTC" ? ["RTCAPB"] : names;
      const bitOf = (suffix) =>
        Object.entries(rcc.fields)
          .filter(([register]) => !/LPENR|SMENR/.test(register))
          .flatMap(([register, fields]) =>
            gates
              .filter((each) => fields[each + suffix])
              .map((each) => [rcc.offsets[register], Math.log2(fields[each + suffix])]),
          )[0];
      const numbers = Object.entries(svd.interrupts).filter(([each]) =>
        new RegExp(`(^|_)${name}(_|$)`).test(each),
      );
      return [
        [`${name} base`, base, names.map((each) => attempt(() => svd.peripheral(each).base)).find(Boolean)],
        ...(enable ? [[`${name} enable`, enable, bitOf("EN")]] : []),
        ...(reset ? [[`${name} reset`, reset, bitOf("RST")]] : []),
        ...numbers.map(([each, number]) => [
          `${name} ${each}`,
          interrupts.some(([, own]) => own === number),
          true,
        ]),
      ];
    })
    .filter(([, , theirs]) => theirs !== undefined);
}

describe("ST's SVD", WITH_REFERENCE, () => {
  test.each([
    "stm32f103zg",
    "stm32f405zg",
    "stm32f411ve",
    "stm32f429zi",
    "stm32f446ze",
    "stm32g071rb",
    "stm32l476zg",
  ])("has the addresses, clock bits and interrupts of the %s", (name) => {
    const chip = readChips(name.slice(0, 7)).find((each) => each.name === name);
    const facts = factsOf(chip, readSvd(name.slice(0, 9).toUpperCase()));
    const differing = facts.filter(([, ours, theirs]) => `${ours}` !== `${theirs}`);
    expect(facts.length).toBeGreaterThan(80);
    expect(differing).toEqual([]);
  });
});

test("the errors of every F1's and F4's I2C unit have the interrupt after that of its events", () => {
  const units = ["stm32f1", "stm32f4"].flatMap((family) => readChips(family)).flatMap(({ units }) => units);
  const steps = units
    .filter(({ name }) => /^I2C\d$/.test(name))
    .map(({ interrupts }) => Object.fromEntries(interrupts))
    .map(({ EV, ER }) => ER - EV);
  expect([...new Set(steps)]).toEqual([1]);
});

test("every chip has currents, and its peripherals' are of its own family", () => {
  for (const { name } of ["f1", "f4", "g0", "l4"].flatMap((family) => readChips(`stm32${family}`))) {
    const { runMilliamps, sleepMilliamps, stopMicroamps } = coreCurrentsOf(name);
    expect(runMilliamps, name).toBeGreaterThan(sleepMilliamps);
    expect(sleepMilliamps * 1000, name).toBeGreaterThan(stopMicroamps);
    expect(peripheralCurrentsOf(name).chip.slice(0, 7)).toBe(name.slice(0, 7).toUpperCase());
  }
});
