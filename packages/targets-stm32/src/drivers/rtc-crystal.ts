import { type Bus, HalError, type Interrupts } from "@solder-os/hal";
import { field } from "../fields.js";
import { modify } from "../rcc.js";
import { BASE, PWR, PWR_CR, RCC_BDCR } from "../registers.js";
import type { Resources } from "../resources.js";

/** Where a family has the RCC's BDCR, and the interrupt that says that the crystal has started. */
export interface CrystalLayout {
  readonly control: number;
  readonly interrupt: number;
  readonly enableRegister: number;
  readonly enableMask: number;
  readonly clearRegister: number;
  readonly clearMask: number;
}

const SOURCE_CRYSTAL = 1;
const START_TIMEOUT_US = 5_000_000;
const State = { foreign: 0, starting: 1, running: 2, failed: 3 } as const;

/** An RTC of any version, as far as its 32,768 Hz crystal and the backup domain go. */
export abstract class CrystalRtc {
  protected readonly bus: Bus;
  readonly #layout: CrystalLayout;
  #state: number = State.foreign;

  /**
   * Starts the crystal, which may take 2 s, and does not wait for it. If other firmware runs the RTC from another
   * source, it is left alone.
   */
  constructor(bus: Bus, interrupts: Interrupts, layout: CrystalLayout) {
    this.bus = bus;
    this.#layout = layout;
    modify(bus, BASE.PWR + PWR.CR, 0, PWR_CR.DBP);
    // By ST's errata, a write to the backup domain could overtake that one. Reading back waits for it.
    bus.read32(BASE.PWR + PWR.CR);
    // The interrupt ends a light sleep, so that the rest of it can be deep.
    interrupts.setHandler(layout.interrupt, () => bus.write32(layout.clearRegister, layout.clearMask));
    interrupts.enable(layout.interrupt);
    const source = bus.read32(layout.control) & RCC_BDCR.RTCSEL;
    if (source === 0 || source === field(RCC_BDCR.RTCSEL, SOURCE_CRYSTAL)) this.#startCrystal();
  }

  /** Runs once the RTC has its clock. Returns false if it does not answer. */
  protected abstract setUp(): boolean;

  /** Moves the RTC from other firmware's source to the crystal. That takes a reset of the backup domain. */
  takeOver(): void {
    if (this.#state !== State.foreign) return;
    this.bus.write32(this.#layout.control, RCC_BDCR.BDRST);
    this.bus.write32(this.#layout.control, 0);
    this.#startCrystal();
  }

  /** Sets the RTC up, the first time that the crystal is found running. */
  isRunning(): boolean {
    const { control } = this.#layout;
    if (this.#state === State.starting && (this.bus.read32(control) & RCC_BDCR.LSERDY) !== 0) {
      modify(this.bus, control, 0, field(RCC_BDCR.RTCSEL, SOURCE_CRYSTAL) | RCC_BDCR.RTCEN);
      this.#state = this.setUp() ? State.running : State.failed;
    }
    return this.#state === State.running;
  }

  /** Takes the RTC over, and waits for the crystal. Throws if it does not start. */
  awaitRunning(resources: Resources): void {
    this.takeOver();
    resources.waitWhile(this.#layout.control, RCC_BDCR.LSERDY, 0, START_TIMEOUT_US);
    const state = resources.interrupts.mask();
    const runs = this.isRunning();
    resources.interrupts.restore(state);
    if (!runs)
      throw new HalError("UNSUPPORTED", "the 32 kHz crystal does not start: check that the board has one");
  }

  #startCrystal(): void {
    this.bus.write32(this.#layout.enableRegister, this.#layout.enableMask);
    modify(this.bus, this.#layout.control, 0, RCC_BDCR.LSEON);
    this.#state = State.starting;
  }
}

export function lacksCrystal(): HalError {
  return new HalError("UNSUPPORTED", 'the RTC needs a 32 kHz crystal: set "rtcCrystal" if the board has one');
}
