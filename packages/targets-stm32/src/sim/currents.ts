import type { Machine } from "@solder-os/sim";
import { RCC_BDCR } from "../registers.js";
import type { BoardSpec } from "./chip.js";
import { coreCurrentsOf, peripheralCurrentsOf, type UnitCurrents } from "./chip-currents.js";
import type { RccModel } from "./rcc.js";

/** The analog part of an ADC that is on, in µA, from the same source as `chip-currents.ts`. */
export const CONVERTER_MICROAMPS = { f1: 160, f4: 1600, g0: 337, l4: 860 } as const;
/** Round guesses, from no data sheet. The watchdog's includes its oscillator. */
export const Assumed = {
  rtcMicroamps: 1,
  watchdogMicroamps: 0.5,
  flashMicroamps: 12_000,
  unitPerMhz: 3,
} as const;

const KINDS: readonly (readonly [RegExp, keyof UnitCurrents])[] = [
  [/^TIM[18]$/, "advancedTimer"],
  [/^TIM[2-5]$/, "generalTimer"],
  [/^TIM/, "smallTimer"],
  [/ART\d/, "serial"],
  [/^SPI/, "spi"],
  [/I2C/, "i2c"],
  [/^ADC/, "adc"],
  [/^DMA/, "dma"],
  [/^CAN/, "can"],
  [/^ETH/, "ethernet"],
  [/^QUADSPI/, "qspi"],
];

/** Where the clocks of the GPIO ports are turned on. */
export interface PortGates {
  readonly clockRegister: number;
  /** Port A's. By default the lowest bit. */
  readonly firstMask?: number;
}

function perMhzOf(unitName: string, currents: UnitCurrents): number {
  const kind = KINDS.find(([names]) => names.test(unitName))?.[1];
  return (kind && currents[kind]) ?? Assumed.unitPerMhz;
}

/** The core, the clocked peripherals and the RTC. The models of the flash, the watchdog and the ADC add their own. */
export function addCurrents(machine: Machine, rcc: RccModel, board: BoardSpec, gates: PortGates): void {
  const { power } = machine;
  const core = coreCurrentsOf(board.chip);
  const units = peripheralCurrentsOf(board.chip);
  const portMasks = board.tables.pinout.lines.map((_, port) => (gates.firstMask ?? 1) << port);

  function coreMicroamps(): number {
    if (rcc.stopped) return core.stopMicroamps;
    const milliamps = power.state === "running" ? core.runMilliamps : core.sleepMilliamps;
    return (milliamps * 1000 * rcc.coreHz) / (core.mhz * 1e6);
  }

  function peripheralMicroamps(): number {
    if (rcc.stopped) return 0;
    const openPorts = portMasks.filter((mask) => rcc.isOpen(gates.clockRegister, mask));
    let total = (openPorts.length * units.port * rcc.coreHz) / 1e6;
    for (const unit of rcc.clockedUnits) total += (perMhzOf(unit.name, units) * rcc.clockHz(unit)) / 1e6;
    return total;
  }

  const assumed = `flash writes, ${units.rtcMicroamps === undefined ? "the RTC, " : ""}the watchdog and minor units`;
  power.describe({
    source:
      `ST's data sheet ${core.dataSheet} as STM32CubeMX has it, typical at 25 °C, scaled from ${core.mhz} MHz. ` +
      `The peripherals' figures are the ${units.chip}'s. The currents of ${assumed} are assumed`,
  });
  power.addLoad("core", coreMicroamps);
  power.addLoad("peripherals", peripheralMicroamps);
  const rtcMicroamps = units.rtcMicroamps ?? Assumed.rtcMicroamps;
  power.addLoad("RTC", () => (rcc.registers.has("BDCR", RCC_BDCR.LSEON) ? rtcMicroamps : 0));
}
