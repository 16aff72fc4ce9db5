import { SimError } from "@solder-os/sim";
import { BASE, CLOCK, CLOCK_LFCLKSRC, POWER } from "../registers/common.js";
import { APPROTECT, CLOCK_TRACECONFIG, CLOCK as NRF52_CLOCK } from "../registers/nrf52.js";
import { CLOCK as UNNAMED_CLOCK } from "../registers/unnamed.js";
import type { ChipModel } from "./chip.js";
import { bitsOf, PeripheralModel } from "./peripheral.js";

const FAST_CRYSTAL_START_NS = 400e3;
const SLOW_CRYSTAL_START_NS = 250e6;
const SLOW_OSCILLATOR_START_NS = 600e3;
const CALIBRATION_NS = 17e6;

/** CLOCK and POWER, which share their registers. Every source is exact. */
export function addClock(chip: ChipModel): PeripheralModel {
  const { time } = chip.machine;
  const clock = new PeripheralModel(chip, "CLOCK", BASE.CLOCK, [
    CLOCK,
    POWER,
    chip.isNrf52 ? { ...NRF52_CLOCK, ...APPROTECT, ...UNNAMED_CLOCK } : {},
  ]);
  clock.limit(CLOCK.LFCLKSRC, bitsOf(CLOCK_LFCLKSRC));
  clock.limit(NRF52_CLOCK.TRACECONFIG, bitsOf(CLOCK_TRACECONFIG));
  clock.clearedByOne(POWER.RESETREAS);
  clock.onTask(CLOCK.TASKS_HFCLKSTART, () => {
    time.after(FAST_CRYSTAL_START_NS, () => {
      chip.crystalRuns = true;
      clock.raise(CLOCK.EVENTS_HFCLKSTARTED);
    });
  });
  clock.onTask(CLOCK.TASKS_HFCLKSTOP, () => {
    chip.crystalRuns = false;
  });
  clock.onWrite(CLOCK.LFCLKSRC, () => {
    if (chip.lowFrequencyClockRuns) throw new SimError("the source may not change while the clock runs");
  });
  clock.onTask(CLOCK.TASKS_LFCLKSTART, () => {
    const crystal = clock.get(CLOCK.LFCLKSRC) === CLOCK_LFCLKSRC.SRC_Xtal;
    if (crystal && !chip.spec.hasLowFrequencyCrystal)
      throw new SimError("the board has no 32.768 kHz crystal");
    time.after(crystal ? SLOW_CRYSTAL_START_NS : SLOW_OSCILLATOR_START_NS, () => {
      chip.lowFrequencyClockRuns = true;
      clock.raise(CLOCK.EVENTS_LFCLKSTARTED);
    });
  });
  clock.onTask(CLOCK.TASKS_CAL, () => {
    chip.requireCrystal();
    time.after(CALIBRATION_NS, () => clock.raise(CLOCK.EVENTS_DONE));
  });
  return clock;
}
