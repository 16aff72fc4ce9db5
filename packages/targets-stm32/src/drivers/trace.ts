import type { TracePort } from "@solder-os/hal";
import { Itm } from "@solder-os/targets-cortex-m";
import { modify } from "../rcc.js";
import { BASE, DBG, DBG_CR } from "../registers.js";
import type { Resources } from "../resources.js";

/** The fastest that an ST-LINK/V2 reads. */
const SWO_BAUD_RATE = 2_000_000;
const SYSTEM_FUNCTION = 0;
export const SWO_PIN = "PB3";

/** Gives the SWO pin to the ITM, which forbids deep sleep while it is open. */
export function openTrace(resources: Resources): TracePort {
  const claim = resources.claim([SWO_PIN]);
  const pin = resources.pin(SWO_PIN);
  pin.makeFast();
  pin.configureAlternate(SYSTEM_FUNCTION, "push-pull", "none");
  modify(resources.bus, BASE.DBG + DBG.CR, 0, DBG_CR.TRACE_IOEN);
  resources.power.lockDeepSleep("trace");
  return new Itm(resources.bus, resources.interrupts, {
    divider: Math.floor(resources.coreHz / SWO_BAUD_RATE),
    release: () => {
      modify(resources.bus, BASE.DBG + DBG.CR, DBG_CR.TRACE_IOEN, 0);
      claim.held = false;
      resources.power.unlockDeepSleep("trace");
    },
  });
}
