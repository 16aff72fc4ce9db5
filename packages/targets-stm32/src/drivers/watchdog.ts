import { type Bus, type Clock, Status, type WatchdogPort } from "@solder-os/hal";
import { dividerFor } from "../fields.js";
import { BASE, IWDG, IWDG_SR, RCC_CSR } from "../registers.js";
import { waitWhile } from "../waiting.js";

export const WatchdogKey = { start: 0xcccc, unlock: 0x5555, reload: 0xaaaa } as const;
/** Nominal, but for an F1. An F4's oscillator may run at anything from 17 to 47 kHz. */
export const LSI_CYCLES_PER_MS = 32;
const LONGEST_COUNT = 4096;
const LARGEST_DIVIDER = 256;
/** Twice what ST's driver allows for new settings to reach the counter. */
const UPDATE_TIMEOUT_US = 100_000;

export class Stm32Watchdog implements WatchdogPort {
  readonly maximumTimeoutMs: number;
  readonly #cyclesPerMs: number;
  readonly #bus: Bus;
  readonly #clock: Clock;
  readonly #causedReset: boolean;
  #running = false;

  constructor(bus: Bus, clock: Clock, cyclesPerMs: number, resetFlags: number) {
    this.maximumTimeoutMs = ((LONGEST_COUNT * LARGEST_DIVIDER) / cyclesPerMs) | 0;
    this.#cyclesPerMs = cyclesPerMs;
    this.#bus = bus;
    this.#clock = clock;
    this.#causedReset = (resetFlags & RCC_CSR.WDGRSTF) !== 0;
  }

  start(timeoutMs: number): number {
    if (!(timeoutMs >= 1 && timeoutMs <= this.maximumTimeoutMs)) return Status.invalidArgument;
    if (this.#running) return Status.busy;
    const cycles = Math.ceil(timeoutMs) * this.#cyclesPerMs;
    let prescaler = 0;
    while (cycles > LONGEST_COUNT * (4 << prescaler)) prescaler++;
    const count = dividerFor(cycles, 4 << prescaler);
    const bus = this.#bus;
    bus.write32(BASE.IWDG + IWDG.KR, WatchdogKey.start);
    bus.write32(BASE.IWDG + IWDG.KR, WatchdogKey.unlock);
    bus.write32(BASE.IWDG + IWDG.PR, prescaler);
    bus.write32(BASE.IWDG + IWDG.RLR, count - 1);
    const updated = this.#awaitUpdate(IWDG_SR.PVU) && this.#awaitUpdate(IWDG_SR.RVU);
    // Nothing stops it now, so it must take kicks even if its timeout is in doubt.
    this.#running = true;
    this.kick();
    return updated ? Math.floor((count * (4 << prescaler)) / this.#cyclesPerMs) : Status.timedOut;
  }

  kick(): void {
    // During `start`, this key would lock the registers again.
    if (this.#running) this.#bus.write32(BASE.IWDG + IWDG.KR, WatchdogKey.reload);
  }

  causedReset(): boolean {
    return this.#causedReset;
  }

  #awaitUpdate(flag: number): boolean {
    return waitWhile(this.#bus, this.#clock, BASE.IWDG + IWDG.SR, flag, flag, UPDATE_TIMEOUT_US);
  }
}
