import { type Machine, RegisterBlock, type Scheduled, SimError } from "@solder-os/sim";
import { LSI_CYCLES_PER_MS, WatchdogKey } from "../drivers/watchdog.js";
import { BASE, IWDG, IWDG_SR } from "../registers.js";
import { Assumed } from "./currents.js";

const CROSSING_CYCLES = 5;

export function mapWatchdog(machine: Machine, cyclesPerMs: number = LSI_CYCLES_PER_MS): void {
  const cycleNs = 1e6 / cyclesPerMs;
  const { time } = machine;
  const active = { PR: 0, RLR: 0xfff };
  let expiry: Scheduled | undefined;

  function reload(): void {
    expiry?.cancel();
    expiry = time.after((active.RLR + 1) * (4 << Math.min(active.PR, 6)) * cycleNs, () => {
      machine.flagReset("watchdog");
      machine.onReset("watchdog");
    });
  }
  const cross =
    (name: keyof typeof active, flag: number) =>
    (value: number): void => {
      if (iwdg.get("KR") !== WatchdogKey.unlock) throw new SimError("the register is locked");
      iwdg.setBits("SR", flag);
      time.after(CROSSING_CYCLES * cycleNs, () => {
        active[name] = value;
        iwdg.setBits("SR", flag, false);
      });
    };
  const iwdg: RegisterBlock = new RegisterBlock<string>({
    name: "IWDG",
    base: BASE.IWDG,
    size: 0x400,
    registers: {
      KR: {
        offset: IWDG.KR,
        bits: 0xffff,
        access: "write-only",
        write(key) {
          if (!expiry && key === WatchdogKey.start) machine.onWatchdogStart?.();
          if (key === (expiry ? WatchdogKey.reload : WatchdogKey.start)) reload();
        },
      },
      PR: { offset: IWDG.PR, bits: 7, write: cross("PR", IWDG_SR.PVU) },
      RLR: { offset: IWDG.RLR, bits: 0xfff, reset: 0xfff, write: cross("RLR", IWDG_SR.RVU) },
      SR: { offset: IWDG.SR, access: "read-only" },
    },
  });
  machine.power.addLoad("watchdog", () => (expiry ? Assumed.watchdogMicroamps : 0));
  machine.bus.map(iwdg);
}
