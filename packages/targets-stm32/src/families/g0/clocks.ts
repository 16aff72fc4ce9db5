import type { Bus } from "@solder-os/hal";
import { type ClockPlan, ClockTree } from "../../drivers/clock-tree.js";
import { PllSource, preparePower } from "../../drivers/power-control.js";
import { field } from "../../fields.js";
import { FLASH } from "../../g0-l4-registers.js";
import { enableClock, modify } from "../../rcc.js";
import { BASE, FLASH_ACR, RCC, RCC_APBENR1, RCC_CFGR, RCC_CR, RCC_PLLCFGR } from "./registers.js";

/** Its `pllSettings` are values for PLLCFGR. */
export interface G0ClockPlan extends ClockPlan {
  readonly prefetches: boolean;
  /** The value for CCIPR. It leaves the UARTs and I2C on their bus's clock. */
  readonly kernelClocks: number;
}

export const INTERNAL_HZ = 16_000_000;
export const Source = { internal: 0, external: 1, pll: 2 } as const;
export const STOP_1 = 1;

const CONFIGURATION = BASE.RCC + RCC.CFGR;
const FLASH_ACCESS = BASE.FLASH + FLASH.ACR;

export class G0Clocks extends ClockTree<G0ClockPlan> {
  constructor(bus: Bus, plan: G0ClockPlan) {
    super(bus, plan, BASE.RCC, INTERNAL_HZ);
  }

  protected useInternal(): void {
    this.choose(BASE.RCC + RCC.CR, RCC_CR.HSION, RCC_CR.HSIRDY, 1);
    this.choose(CONFIGURATION, RCC_CFGR.SW, RCC_CFGR.SWS, Source.internal);
    this.bus.write32(CONFIGURATION, 0);
  }

  protected prepare(): void {
    const { bus, plan } = this;
    enableClock(bus, BASE.RCC + RCC.APBENR1, RCC_APBENR1.PWREN | RCC_APBENR1.RTCAPBEN);
    preparePower(bus, STOP_1);
    modify(bus, BASE.RCC + RCC.CR, RCC_CR.HSIDIV, 0);
    bus.write32(BASE.RCC + RCC.CCIPR, plan.kernelClocks);
    // Another bit of this register keeps the debugger's access open.
    modify(bus, FLASH_ACCESS, FLASH_ACR.PRFTEN, FLASH_ACR.ICEN | (plan.prefetches ? FLASH_ACR.PRFTEN : 0));
  }

  protected isExternal(settings: number): boolean {
    return (settings & RCC_PLLCFGR.PLLSRC) === PllSource.external;
  }

  protected loadPll(settings: number): void {
    this.bus.write32(BASE.RCC + RCC.PLLCFGR, settings);
  }

  protected usePll(): boolean {
    if (!this.choose(FLASH_ACCESS, FLASH_ACR.LATENCY, FLASH_ACR.LATENCY, this.plan.waitStates)) return false;
    this.bus.write32(CONFIGURATION, field(RCC_CFGR.PPRE, this.plan.apbCode));
    return this.choose(CONFIGURATION, RCC_CFGR.SW, RCC_CFGR.SWS, Source.pll);
  }
}
