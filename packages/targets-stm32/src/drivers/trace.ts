import type { TracePort } from "@solder-os/hal";
import { Itm } from "@solder-os/targets-cortex-m";
import type { Chip } from "../chip.js";
import { modify } from "../rcc.js";
import { BASE, DBG, DBG_CR } from "../registers.js";

/** The fastest that an ST-LINK/V2 reads. */
const SWO_BAUD_RATE = 2_000_000;
const SYSTEM_FUNCTION = 0;

/** Gives the SWO pin to the ITM, which forbids deep sleep while it is open. */
export function openTrace(chip: Chip, pinName: string, coreHz: number): TracePort {
  const claim = chip.claim([pinName]);
  const pin = chip.pin(pinName);
  pin.makeFast();
  pin.configureAlternate(SYSTEM_FUNCTION, "push-pull", "none");
  modify(chip.bus, BASE.DBG + DBG.CR, 0, DBG_CR.TRACE_IOEN);
  chip.power.lockDeepSleep();
  return new Itm(chip.bus, chip.interrupts, {
    divider: Math.floor(coreHz / SWO_BAUD_RATE),
    release: () => {
      modify(chip.bus, BASE.DBG + DBG.CR, DBG_CR.TRACE_IOEN, 0);
      claim.held = false;
      chip.power.unlockDeepSleep();
    },
  });
}
