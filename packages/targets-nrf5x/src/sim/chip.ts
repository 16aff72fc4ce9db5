import { Machine, type ModelOptions, SimError } from "@solder-os/sim";
import type { ChipData } from "../boards/chips.js";
import { NO_PIN, type PinMap } from "../boards/pins.js";
import { pinName } from "../drivers/gpio.js";
import { type Currents, currentsOf } from "./currents.js";
import { GpioModel } from "./gpio.js";

export interface ChipSpec {
  readonly chip: ChipData;
  readonly pins: PinMap;
  readonly interruptCount: number;
  readonly hasLowFrequencyCrystal: boolean;
}

function aliasesOf({ count, labels, aliases: named = [] }: PinMap): Record<string, string> {
  const aliases: Record<string, string> = {};
  for (let number = 0; number < count; number++) {
    aliases[`P${number >> 5}.${`${number & 31}`.padStart(2, "0")}`] = pinName(number);
  }
  for (const { prefix, pins } of labels) {
    for (const [index, number] of pins.entries()) {
      if (number !== NO_PIN) aliases[`${prefix}${index}`] = pinName(number);
    }
  }
  for (const { name, pin } of named) aliases[name] = pinName(pin);
  return aliases;
}

/** The machine, and what its peripherals share. */
export class ChipModel {
  readonly spec: ChipSpec;
  readonly machine: Machine;
  readonly gpio: GpioModel;
  /** Every task, by its address, for PPI. */
  readonly tasks = new Map<number, () => void>();
  /** Told the address of every event. PPI sets it. */
  onEvent: (address: number) => void = () => {};
  /** The GPIOTE channels that are in event mode. */
  readonly pinEventChannels = new Set<number>();
  usesDcDc = false;
  crystalRuns = false;
  lowFrequencyClockRuns = false;
  isCalibrating = false;
  readonly currents: Currents;
  readonly #fastClockUsers: (() => boolean)[] = [];

  constructor(spec: ChipSpec, options: ModelOptions) {
    this.spec = spec;
    this.machine = new Machine({
      ...options,
      pins: Array.from({ length: spec.pins.count }, (_, number) => pinName(number)),
      aliases: aliasesOf(spec.pins),
      interruptCount: spec.interruptCount,
      clockHz: () => (this.isNrf52 ? 64e6 : 16e6),
    });
    this.gpio = new GpioModel(this.machine);
    this.currents = currentsOf(spec.chip);
    const fastClockRuns = (): boolean => this.#fastClockUsers.some((isActive) => isActive());
    this.machine.power.describe({ source: this.currents.source, fastClockRuns });
    this.addLoad("base and RAM", this.currents.base, () => true);
    this.addLoad("fast clock", this.currents.fastClock, fastClockRuns);
  }

  addLoad(name: string, microamps: number, isActive: () => boolean): void {
    this.machine.power.addLoad(name, () => (isActive() ? microamps : 0));
  }

  /** A load that also keeps the fast clock running. */
  addFastLoad(name: string, microamps: number, isActive: () => boolean): void {
    this.addLoad(name, microamps, isActive);
    this.keepFastClock(isActive);
  }

  keepFastClock(isActive: () => boolean): void {
    this.#fastClockUsers.push(isActive);
  }

  get isNrf52(): boolean {
    return this.spec.chip.name !== "nRF51822";
  }

  requireCrystal(): void {
    if (!this.crystalRuns) throw new SimError("the fast clock is on the RC oscillator, which is too inexact");
  }
}
