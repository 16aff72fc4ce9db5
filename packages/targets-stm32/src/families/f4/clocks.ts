import type { Bus } from "@solder-os/hal";
import { type ClockPlan, ClockTree } from "../../drivers/clock-tree.js";
import { field } from "../../fields.js";
import { enableClock, modify } from "../../rcc.js";
import {
  BASE,
  FLASH,
  FLASH_ACR,
  PWR,
  PWR_CR,
  PWR_CSR,
  RCC,
  RCC_APB1ENR,
  RCC_CFGR,
  RCC_CR,
  RCC_PLLCFGR,
} from "../../registers.js";
import { pollUntil } from "../../waiting.js";

/** Its `pllSettings` are values for PLLCFGR. */
export interface F4ClockPlan extends ClockPlan {
  /** The code for PWR.CR.VOS. */
  readonly voltage: number;
  readonly overDrive: boolean;
  /** Whether the chip has a gate between APB1 and the RTC. */
  readonly hasRtcGate?: boolean;
}

export const INTERNAL_HZ = 16_000_000;
export const Source = { internal: 0, external: 1, pll: 2 } as const;

const CONFIGURATION = BASE.RCC + RCC.CFGR;
const POWER_CONTROL = BASE.PWR + PWR.CR;
const POWER_STATUS = BASE.PWR + PWR.CSR;
/** In APB1ENR. */
const RTCAPBEN = 1 << 10;

export class F4Clocks extends ClockTree<F4ClockPlan> {
  constructor(bus: Bus, plan: F4ClockPlan) {
    super(bus, plan, BASE.RCC, INTERNAL_HZ);
  }

  protected useInternal(): void {
    this.choose(BASE.RCC + RCC.CR, RCC_CR.HSION, RCC_CR.HSIRDY, 1);
    this.choose(CONFIGURATION, RCC_CFGR.SW, RCC_CFGR.SWS, Source.internal);
    this.bus.write32(CONFIGURATION, 0);
  }

  /** Stop mode is to have the low-power regulator, and the flash powered down. */
  protected prepare(): void {
    const { bus, plan } = this;
    enableClock(bus, BASE.RCC + RCC.APB1ENR, RCC_APB1ENR.PWREN | (plan.hasRtcGate ? RTCAPBEN : 0));
    const settings = field(PWR_CR.VOS, plan.voltage) | PWR_CR.LPDS | PWR_CR.FPDS;
    this.#setDrive(PWR_CR.ODSWEN, false);
    modify(bus, POWER_CONTROL, PWR_CR.ODEN | PWR_CR.PDDS | PWR_CR.VOS, settings);
  }

  protected isExternal(settings: number): boolean {
    return (settings & RCC_PLLCFGR.PLLSRC) !== 0;
  }

  protected loadPll(settings: number): void {
    const { PLLM, PLLN, PLLP, PLLQ, PLLSRC } = RCC_PLLCFGR;
    modify(this.bus, BASE.RCC + RCC.PLLCFGR, PLLM | PLLN | PLLP | PLLQ | PLLSRC, settings);
  }

  protected usePll(): boolean {
    const { bus } = this;
    const { overDrive, waitStates, apbCode } = this.plan;
    // The voltage scale takes effect only once the PLL runs.
    if (!pollUntil(bus, POWER_STATUS, PWR_CSR.VOSRDY, PWR_CSR.VOSRDY)) return false;
    if (overDrive && !this.#startOverDrive()) return false;
    bus.write32(BASE.FLASH + FLASH.ACR, waitStates | FLASH_ACR.PRFTEN | FLASH_ACR.ICEN | FLASH_ACR.DCEN);
    if (!pollUntil(bus, BASE.FLASH + FLASH.ACR, FLASH_ACR.LATENCY, waitStates)) return false;
    bus.write32(CONFIGURATION, field(RCC_CFGR.PPRE1, apbCode) | field(RCC_CFGR.PPRE2, apbCode));
    return this.choose(CONFIGURATION, RCC_CFGR.SW, RCC_CFGR.SWS, Source.pll);
  }

  /** Stop mode undoes both steps. */
  #startOverDrive(): boolean {
    return this.#setDrive(PWR_CR.ODEN, true) && this.#setDrive(PWR_CR.ODSWEN, true);
  }

  /** CSR's flag for each step has the place of its bit in CR. */
  #setDrive(step: number, isOn: boolean): boolean {
    const value = isOn ? step : 0;
    modify(this.bus, POWER_CONTROL, step, value);
    return pollUntil(this.bus, POWER_STATUS, step, value);
  }
}
