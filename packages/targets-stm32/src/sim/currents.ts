// We could not open ST's data sheets. A figure marked "quoted" is one that others quote from them. The rest are our
// own round estimates. All are in microamperes, typical at 25 °C.

import type { Machine } from "@solder-os/sim";
import type { PortLayout } from "../drivers/gpio-v2.js";
import { PORTS } from "../families/f4/layout.js";
import { RCC_BDCR } from "../registers.js";
import type { RccModel } from "./rcc.js";

/** Quoted, for an STM32F405 that runs from flash with its peripherals off: 40 mA at 168 MHz. */
const RUN_PER_MHZ = 40_000 / 168;
const SLEEP_PER_MHZ = 12_000 / 168;
/** Quoted, for the STM32F405's ports A and B: 2.7 and 2.5. */
const PORT_PER_MHZ = 2.6;
const PORT_COUNT = 11;
/** For each MHz of a unit's bus. Quoted, for the STM32F405's USART3 and I2C1: 2.7. */
const SMALL_UNIT_PER_MHZ = 2.7;
const LARGE_UNIT_PER_MHZ = 15;
const LARGE_UNITS = /^(TIM|DMA|ETH|QUADSPI)/;

export const Microamps = { rtc: 1, watchdog: 0.5, flashWriting: 12_000, converter: 1600 } as const;

export interface CoreCurrents {
  readonly runPerMhz: number;
  readonly sleepPerMhz: number;
  readonly stop: number;
  /** A sentence on where those come from. */
  readonly origin: string;
  readonly ports?: PortLayout;
}

const ESTIMATED = "All are our estimates";
export const F1_CURRENTS: CoreCurrents = { runPerMhz: 380, sleepPerMhz: 80, stop: 15, origin: ESTIMATED };
export const G0_CURRENTS: CoreCurrents = { runPerMhz: 100, sleepPerMhz: 30, stop: 4, origin: ESTIMATED };
export const L4_CURRENTS: CoreCurrents = { runPerMhz: 120, sleepPerMhz: 35, stop: 1.5, origin: ESTIMATED };

/** The F446's stop mode is quoted with the flash not yet powered down, so it errs on the high side. */
export function f4Currents(chip: string): CoreCurrents {
  const isQuoted = chip.startsWith("stm32f446");
  return {
    runPerMhz: RUN_PER_MHZ,
    sleepPerMhz: SLEEP_PER_MHZ,
    stop: isQuoted ? 150 : 300,
    origin:
      `Stop mode is ${isQuoted ? "quoted from the STM32F446's data sheet" : "our estimate"}, run mode is quoted from ` +
      "the STM32F405's data sheet, and most others are our estimates",
    ports: PORTS,
  };
}

function peripheralMicroamps(rcc: RccModel, ports: PortLayout | undefined): number {
  if (rcc.stopped) return 0;
  let total = 0;
  for (let port = 0; ports && port < PORT_COUNT; port++) {
    if (rcc.isOpen(ports.clockRegister, 1 << port)) total += (PORT_PER_MHZ * rcc.coreHz) / 1e6;
  }
  for (const unit of rcc.clockedUnits) {
    const perMhz = LARGE_UNITS.test(unit.name) ? LARGE_UNIT_PER_MHZ : SMALL_UNIT_PER_MHZ;
    total += (perMhz * rcc.clockHz(unit)) / 1e6;
  }
  return total;
}

/** The core, the clocked peripherals and the RTC. The models of the flash, the watchdog and the ADC add their own. */
export function addCurrents(machine: Machine, rcc: RccModel, core: CoreCurrents): void {
  const { power } = machine;
  power.describe({ source: `Rough figures for the chip alone, typical at 25 °C. ${core.origin}` });
  power.addLoad("core", () => {
    if (rcc.stopped) return core.stop;
    return ((power.state === "running" ? core.runPerMhz : core.sleepPerMhz) * rcc.coreHz) / 1e6;
  });
  power.addLoad("peripherals", () => peripheralMicroamps(rcc, core.ports));
  power.addLoad("RTC", () => (rcc.registers.has("BDCR", RCC_BDCR.LSEON) ? Microamps.rtc : 0));
}
