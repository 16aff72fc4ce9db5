import type { Bus } from "@solder-os/hal";
import { type ClockPlan, ClockTree } from "../../drivers/clock-tree.js";
import { PllSource, preparePower } from "../../drivers/power-control.js";
import { field } from "../../fields.js";
import { FLASH } from "../../g0-l4-registers.js";
import { enableClock, modify } from "../../rcc.js";
import { FLASH_ACR, BASE as SHARED_BASE } from "../../registers.js";
import {
  BASE,
  PWR,
  PWR_CR2,
  PWR_CR5,
  RCC,
  RCC_APB1ENR1,
  RCC_CCIPR,
  RCC_CFGR,
  RCC_CR,
  RCC_PLLCFGR,
} from "./registers.js";

/** Its `pllSettings` are values for PLLCFGR. */
export interface L4ClockPlan extends ClockPlan {
  /** Whether the core is an L4+'s, above 80 MHz. */
  readonly boosts: boolean;
  /** Whether the chip has a gate between APB1 and the RTC. */
  readonly hasRtcGate: boolean;
  /** Whether it has the pins PG2 to PG15, which are cut off until their own supply is declared to be there. */
  readonly hasPortG: boolean;
}

export const INTERNAL_HZ = 16_000_000;
export const Source = { multispeed: 0, internal: 1, external: 2, pll: 3 } as const;
export const STOP_2 = 2;
/** Codes of CLK48SEL and HPRE. */
export const FROM_PLL = 2;
export const HALVED = 8;
/** Of the RCC, which last a microsecond at the 60 MHz or less of a halved core. */
const SETTLING_READS = 32;

const CONFIGURATION = BASE.RCC + RCC.CFGR;
const FLASH_ACCESS = BASE.FLASH + FLASH.ACR;
/** A reset leaves the core on the multispeed oscillator, and so would stop mode without STOPWUCK. */
const ON_INTERNAL = RCC_CFGR.STOPWUCK | Source.internal;

export class L4Clocks extends ClockTree<L4ClockPlan> {
  constructor(bus: Bus, plan: L4ClockPlan) {
    super(bus, plan, BASE.RCC, INTERNAL_HZ);
  }

  protected useInternal(): void {
    const { bus, plan } = this;
    // The voltage comes first: at the lower one, 16 MHz would need wait states.
    enableClock(
      bus,
      BASE.RCC + RCC.APB1ENR1,
      RCC_APB1ENR1.PWREN | (plan.hasRtcGate ? RCC_APB1ENR1.RTCAPBEN : 0),
    );
    preparePower(bus, STOP_2);
    this.choose(BASE.RCC + RCC.CR, RCC_CR.HSION, RCC_CR.HSIRDY, 1);
    this.choose(CONFIGURATION, RCC_CFGR.SW, RCC_CFGR.SWS, Source.internal);
    bus.write32(CONFIGURATION, ON_INTERNAL);
  }

  protected prepare(): void {
    const { bus, plan } = this;
    modify(bus, BASE.RCC + RCC.CR, RCC_CR.MSION, 0);
    bus.write32(BASE.RCC + RCC.CCIPR, field(RCC_CCIPR.CLK48SEL, FROM_PLL));
    modify(bus, FLASH_ACCESS, 0, FLASH_ACR.PRFTEN | FLASH_ACR.ICEN | FLASH_ACR.DCEN);
    if (plan.boosts) modify(bus, SHARED_BASE.PWR + PWR.CR5, PWR_CR5.R1MODE, 0);
    if (plan.hasPortG) modify(bus, SHARED_BASE.PWR + PWR.CR2, 0, PWR_CR2.IOSV);
  }

  protected isExternal(settings: number): boolean {
    return (settings & RCC_PLLCFGR.PLLSRC) === PllSource.external;
  }

  protected loadPll(settings: number): void {
    this.bus.write32(BASE.RCC + RCC.PLLCFGR, settings);
  }

  protected usePll(): boolean {
    const { bus } = this;
    const { waitStates, apbCode, boosts } = this.plan;
    if (!this.choose(FLASH_ACCESS, FLASH_ACR.LATENCY, FLASH_ACR.LATENCY, waitStates)) return false;
    const dividers = field(RCC_CFGR.PPRE1, apbCode) | field(RCC_CFGR.PPRE2, apbCode);
    // Above 80 MHz, the core must reach its rate by way of half of it.
    bus.write32(CONFIGURATION, ON_INTERNAL | dividers | (boosts ? field(RCC_CFGR.HPRE, HALVED) : 0));
    if (!this.choose(CONFIGURATION, RCC_CFGR.SW, RCC_CFGR.SWS, Source.pll)) return false;
    if (boosts) {
      for (let read = 0; read < SETTLING_READS; read++) bus.read32(CONFIGURATION);
      modify(bus, CONFIGURATION, RCC_CFGR.HPRE, 0);
    }
    return true;
  }
}
