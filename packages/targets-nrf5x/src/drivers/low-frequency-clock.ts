import type { Bus, Clock, Interrupts } from "@solder-os/hal";
import { BASE, CLOCK, CLOCK_LFCLKSRC, CLOCK_LFCLKSTAT } from "../registers/common.js";
import { setCalibrationMode } from "./anomalies.js";
import { awaitCrystal, type LowFrequencySource } from "./clocks.js";
import { Peripheral } from "./peripheral.js";

/** A crystal takes about a quarter of a second. */
const START_TIMEOUT_US = 2_000_000;
const CALIBRATION_TIMEOUT_US = 100_000;
/** Anomaly 132: the RC oscillator may not start again this soon after a stop. */
const STOP_US = 138;
/** With that delay between them, these wait for the 10 ms that Nordic's driver gives the clock to stop. */
const STOP_POLLS = 73;

function settingOf(source: LowFrequencySource): number {
  if (source === "crystal") return CLOCK_LFCLKSRC.SRC_Xtal;
  return source === "rc" ? CLOCK_LFCLKSRC.SRC_RC : CLOCK_LFCLKSRC.SRC_Synth;
}

/** Asked only when needed, since a board's subclass is not yet whole while the base's constructor runs. */
export interface LowFrequencyWiring {
  defaultSource(): LowFrequencySource;
  isNrf52(): boolean;
}

/** The 32.768 kHz clock. */
export class LowFrequencyClock {
  readonly #registers: Peripheral;
  readonly #clock: Clock;
  readonly #wiring: LowFrequencyWiring;
  #chosen: LowFrequencySource | undefined;
  #state: "off" | "starting" | "running" = "off";
  /** Of the RC oscillator. */
  #calibration: "none" | "running" | "done" = "none";

  constructor(bus: Bus, clock: Clock, wiring: LowFrequencyWiring) {
    this.#registers = new Peripheral(bus, BASE.CLOCK);
    this.#clock = clock;
    this.#wiring = wiring;
  }

  get chosen(): LowFrequencySource | undefined {
    return this.#chosen;
  }

  get source(): LowFrequencySource {
    return this.#chosen ?? this.#wiring.defaultSource();
  }

  get runs(): boolean {
    return this.#state === "running";
  }

  /** Stops the clock, if it has been started on another source. */
  choose(source: LowFrequencySource): void {
    const changes = source !== this.source;
    this.#chosen = source;
    if (changes && this.#state !== "off") this.#stop();
  }

  /** Blocks until the clock runs. If a crystal does not start, the RC oscillator takes its place. */
  start(): void {
    if (!this.runs && !this.#startAndWait() && this.source === "crystal") {
      this.choose("rc");
      this.#startAndWait();
    }
    this.#state = "running";
    if (this.source !== "rc" || this.#calibration === "done") return;
    if (this.#calibration === "none") this.#startCalibration();
    this.#await(CLOCK.EVENTS_DONE, CALIBRATION_TIMEOUT_US);
    this.#endCalibration();
  }

  /** Starts the clock, and says whether it runs yet. An interrupt ends any sleep once it does. */
  startInBackground(interrupts: Interrupts): boolean {
    const registers = this.#registers;
    if (this.#state === "off") {
      this.#trigger();
      registers.interruptOn(CLOCK.EVENTS_LFCLKSTARTED, true);
      interrupts.enable(registers.interrupt);
    }
    if (this.#state === "starting" && registers.happened(CLOCK.EVENTS_LFCLKSTARTED)) this.#state = "running";
    return this.runs;
  }

  /** Calibrates the running RC oscillator, and says whether that has ended. An interrupt ends any sleep once it has. */
  calibrateInBackground(interrupts: Interrupts): boolean {
    const registers = this.#registers;
    if (this.#calibration !== "running") {
      this.#startCalibration();
      registers.interruptOn(CLOCK.EVENTS_DONE, true);
      interrupts.enable(registers.interrupt);
    }
    if (!registers.happened(CLOCK.EVENTS_DONE)) return false;
    this.#endCalibration();
    return true;
  }

  #trigger(): void {
    const registers = this.#registers;
    const setting = settingOf(this.source);
    if (registers.read(CLOCK.LFCLKSRC) !== setting) {
      // A bootloader may have left the clock running, and its source cannot change until it stops.
      if (registers.read(CLOCK.LFCLKRUN) !== 0) this.#stop();
      registers.write(CLOCK.LFCLKSRC, setting);
    }
    registers.clear(CLOCK.EVENTS_LFCLKSTARTED);
    registers.trigger(CLOCK.TASKS_LFCLKSTART);
    this.#state = "starting";
  }

  #stop(): void {
    const registers = this.#registers;
    this.#state = "off";
    if (this.#calibration === "running") this.#endCalibration();
    this.#calibration = "none";
    registers.trigger(CLOCK.TASKS_LFCLKSTOP);
    for (let poll = 0; poll < STOP_POLLS; poll++) {
      const hasStopped = (registers.read(CLOCK.LFCLKSTAT) & CLOCK_LFCLKSTAT.STATE_Running) === 0;
      registers.delay(CLOCK.LFCLKSRC, STOP_US);
      if (hasStopped) return;
    }
  }

  #startAndWait(): boolean {
    if (this.#state === "off") this.#trigger();
    return this.#await(CLOCK.EVENTS_LFCLKSTARTED, START_TIMEOUT_US);
  }

  #startCalibration(): void {
    const registers = this.#registers;
    awaitCrystal(registers);
    if (this.#wiring.isNrf52()) setCalibrationMode(registers.bus, true);
    registers.clear(CLOCK.EVENTS_DONE);
    registers.trigger(CLOCK.TASKS_CAL);
    this.#calibration = "running";
  }

  #endCalibration(): void {
    if (this.#wiring.isNrf52()) setCalibrationMode(this.#registers.bus, false);
    this.#calibration = "done";
  }

  #await(event: number, timeoutUs: number): boolean {
    return this.#registers.waitFor(event, event, this.#clock, timeoutUs);
  }
}
