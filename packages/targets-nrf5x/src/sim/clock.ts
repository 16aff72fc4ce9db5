import { type Scheduled, SimError } from "@solder-os/sim";
import { BASE, CLOCK, CLOCK_HFCLKSTAT, CLOCK_LFCLKSRC, CLOCK_LFCLKSTAT, POWER } from "../registers/common.js";
import { APPROTECT, CLOCK_TRACECONFIG, CLOCK as NRF52_CLOCK } from "../registers/nrf52.js";
import { CLOCK as UNNAMED_CLOCK } from "../registers/unnamed.js";
import type { ChipModel } from "./chip.js";
import { bitsOf, INTERRUPT_ENABLES, PeripheralModel } from "./peripheral.js";

const FAST_CRYSTAL_START_NS = 400e3;
const SLOW_CRYSTAL_START_NS = 250e6;
const SLOW_OSCILLATOR_START_NS = 600e3;
const CALIBRATION_NS = 17e6;

function addFastCrystal(chip: ChipModel, clock: PeripheralModel): void {
  let started: Scheduled | undefined;
  clock.onTask(CLOCK.TASKS_HFCLKSTART, () => {
    started?.cancel();
    started = chip.machine.time.after(FAST_CRYSTAL_START_NS, () => {
      chip.crystalRuns = true;
      clock.raise(CLOCK.EVENTS_HFCLKSTARTED);
    });
  });
  clock.onTask(CLOCK.TASKS_HFCLKSTOP, () => {
    if (chip.isCalibrating) throw new SimError("the RC oscillator's calibration needs the crystal");
    started?.cancel();
    started = undefined;
    chip.crystalRuns = false;
  });
  clock.readOnly(CLOCK.HFCLKSTAT);
  clock.onRead(
    CLOCK.HFCLKSTAT,
    () => CLOCK_HFCLKSTAT.STATE_Running | (chip.crystalRuns ? CLOCK_HFCLKSTAT.SRC_Xtal : 0),
  );
  chip.addFastLoad("fast crystal", chip.currents.fastCrystal, () => started !== undefined);
}

function addSlowClock(chip: ChipModel, clock: PeripheralModel): void {
  const { time } = chip.machine;
  let started: Scheduled | undefined;
  let calibrated: Scheduled | undefined;
  let source: number | undefined;
  clock.limit(CLOCK.LFCLKSRC, bitsOf(CLOCK_LFCLKSRC));
  clock.onWrite(CLOCK.LFCLKSRC, () => {
    if (source !== undefined) throw new SimError("the source may not change while the clock runs");
  });
  clock.readOnly(CLOCK.LFCLKRUN, CLOCK.LFCLKSTAT);
  clock.onRead(CLOCK.LFCLKRUN, () => Number(source !== undefined));
  clock.onRead(CLOCK.LFCLKSTAT, () =>
    chip.lowFrequencyClockRuns ? CLOCK_LFCLKSTAT.STATE_Running | (source ?? 0) : 0,
  );
  clock.onTask(CLOCK.TASKS_LFCLKSTART, () => {
    source = clock.get(CLOCK.LFCLKSRC);
    const crystal = source === CLOCK_LFCLKSRC.SRC_Xtal;
    if (crystal && !chip.spec.hasLowFrequencyCrystal)
      throw new SimError("the board has no 32.768 kHz crystal");
    started = time.after(crystal ? SLOW_CRYSTAL_START_NS : SLOW_OSCILLATOR_START_NS, () => {
      chip.lowFrequencyClockRuns = true;
      clock.raise(CLOCK.EVENTS_LFCLKSTARTED);
    });
  });
  clock.onTask(CLOCK.TASKS_LFCLKSTOP, () => {
    started?.cancel();
    calibrated?.cancel();
    source = undefined;
    chip.isCalibrating = false;
    chip.lowFrequencyClockRuns = false;
  });
  clock.onTask(CLOCK.TASKS_CAL, () => {
    chip.requireCrystal();
    if (chip.isCalibrating) throw new SimError("a calibration is running already");
    chip.isCalibrating = true;
    calibrated = time.after(CALIBRATION_NS, () => {
      chip.isCalibrating = false;
      clock.raise(CLOCK.EVENTS_DONE);
    });
  });
  chip.addLoad("slow clock", chip.currents.slowCrystal, () => source === CLOCK_LFCLKSRC.SRC_Xtal);
  chip.addLoad("slow clock", chip.currents.slowOscillator, () => source === CLOCK_LFCLKSRC.SRC_RC);
  chip.keepFastClock(() => source === CLOCK_LFCLKSRC.SRC_Synth);
}

function addCoreSupply(chip: ChipModel, clock: PeripheralModel): void {
  const { core, power } = chip.machine;
  const runs = (): boolean => core.state === "running";
  const microamps = (): number => (chip.usesDcDc ? chip.currents.coreOnDcDc : chip.currents.coreOnLdo);
  clock.limit(POWER.DCDCEN, 1);
  clock.onWrite(POWER.DCDCEN, (enabled) => {
    chip.usesDcDc = enabled !== 0;
  });
  power.addLoad("core", () => (runs() ? microamps() : 0));
  chip.keepFastClock(runs);
}

/** CLOCK and POWER, which share their registers. Every source is exact. */
export function addClock(chip: ChipModel): PeripheralModel {
  const clock = new PeripheralModel(chip, "CLOCK", BASE.CLOCK, [
    CLOCK,
    POWER,
    INTERRUPT_ENABLES,
    chip.isNrf52 ? { ...NRF52_CLOCK, ...APPROTECT, ...UNNAMED_CLOCK } : {},
  ]);
  clock.limit(NRF52_CLOCK.TRACECONFIG, bitsOf(CLOCK_TRACECONFIG));
  clock.clearedByOne(POWER.RESETREAS);
  addCoreSupply(chip, clock);
  addFastCrystal(chip, clock);
  addSlowClock(chip, clock);
  return clock;
}
