import type { Bus } from "@solder-os/hal";
import { type ClockPlan, ClockTree } from "../../drivers/clock-tree.js";
import { field } from "../../fields.js";
import { enableClock, modify } from "../../rcc.js";
import { PWR, PWR_CR, RCC_CR, BASE as SHARED_BASE } from "../../registers.js";
import { BASE, FLASH, FLASH_ACR, RCC, RCC_APB1ENR, RCC_APB2ENR, RCC_CFGR, RCC_CFGR2 } from "./registers.js";

/** Its `pllSettings` have the PLL's fields of CFGR, and below them CFGR2's PREDIV1. */
export interface F1ClockPlan extends ClockPlan {
  /** Whether the chip has CFGR2. */
  readonly hasPredivider: boolean;
}

export const INTERNAL_HZ = 8_000_000;
export const Source = { internal: 0, external: 1, pll: 2 } as const;

const CONFIGURATION = BASE.RCC + RCC.CFGR;
const PLL_FIELDS = RCC_CFGR.PLLSRC | RCC_CFGR.PLLXTPRE | RCC_CFGR.PLLMUL | RCC_CFGR.OTGFSPRE;
const BUS_FIELDS = RCC_CFGR.PPRE1 | RCC_CFGR.PPRE2;
/** No bus is faster than 36 MHz, and the converter takes up to 14. */
const CONVERTER_OVER_4 = 1;

export class F1Clocks extends ClockTree<F1ClockPlan> {
  constructor(bus: Bus, plan: F1ClockPlan) {
    super(bus, plan, BASE.RCC, INTERNAL_HZ);
  }

  /** The internal oscillator then stays on, since writing the flash needs it. */
  protected useInternal(): void {
    this.choose(BASE.RCC + RCC.CR, RCC_CR.HSION, RCC_CR.HSIRDY, 1);
    this.choose(CONFIGURATION, RCC_CFGR.SW, RCC_CFGR.SWS, Source.internal);
    // The PLL's fields cannot change while it runs.
    modify(this.bus, CONFIGURATION, ~PLL_FIELDS, field(RCC_CFGR.ADCPRE, CONVERTER_OVER_4));
  }

  /** Stop mode is to have the low-power regulator. */
  protected prepare(): void {
    enableClock(this.bus, BASE.RCC + RCC.APB1ENR, RCC_APB1ENR.PWREN | RCC_APB1ENR.BKPEN);
    enableClock(this.bus, BASE.RCC + RCC.APB2ENR, RCC_APB2ENR.AFIOEN);
    modify(this.bus, SHARED_BASE.PWR + PWR.CR, PWR_CR.PDDS, PWR_CR.LPDS);
  }

  protected isExternal(settings: number): boolean {
    return (settings & RCC_CFGR.PLLSRC) !== 0;
  }

  protected loadPll(settings: number): void {
    modify(this.bus, CONFIGURATION, PLL_FIELDS, settings & PLL_FIELDS);
    if (this.plan.hasPredivider) this.bus.write32(BASE.RCC + RCC.CFGR2, settings & RCC_CFGR2.PREDIV1);
  }

  protected usePll(): boolean {
    const { waitStates, apbCode } = this.plan;
    const { LATENCY } = FLASH_ACR;
    // An F100 has no such field, and never needs it. The prefetch buffer is on from the reset.
    if (waitStates > 0 && !this.choose(BASE.FLASH + FLASH.ACR, LATENCY, LATENCY, waitStates)) return false;
    modify(
      this.bus,
      CONFIGURATION,
      BUS_FIELDS,
      field(RCC_CFGR.PPRE1, apbCode) | field(RCC_CFGR.PPRE2, apbCode),
    );
    return this.choose(CONFIGURATION, RCC_CFGR.SW, RCC_CFGR.SWS, Source.pll);
  }
}
