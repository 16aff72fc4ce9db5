import type { Bus, FlashPort, Processor } from "@solder-os/hal";
import type { Wiring } from "../../board.js";
import { G0Converter } from "../../drivers/adc-g0-l4.js";
import type { Converter } from "../../drivers/analog-in.js";
import { G0Exti } from "../../drivers/exti-g0.js";
import type { ExtiLines } from "../../drivers/exti-lines.js";
import { G0Flash } from "../../drivers/flash-g0-l4.js";
import type { Stm32Pin } from "../../drivers/gpio.js";
import { PinV2 } from "../../drivers/gpio-v2.js";
import type { ResetLayout } from "../../drivers/reset-reason.js";
import { SharingNvic } from "../../drivers/sharing-nvic.js";
import { G0L4Board } from "../../g0-l4-board.js";
import { enableClock, modify } from "../../rcc.js";
import { type G0ClockPlan, G0Clocks } from "./clocks.js";
import { CALENDAR, CRYSTAL, PORTS, RESETS } from "./layout.js";
import { BASE, RCC, RCC_APBENR2, SYSCFG, SYSCFG_CFGR1 } from "./registers.js";

/** Any board with an STM32G0. */
export abstract class Stm32g0Board extends G0L4Board {
  constructor(bus: Bus, processor: Processor, clocks: G0ClockPlan, wiring: Wiring, hasRtcCrystal: boolean) {
    super(bus, processor, new SharingNvic(bus, processor), new G0Clocks(bus, clocks).start(), wiring);
    if (this.hasUsbPullDowns()) {
      enableClock(bus, BASE.RCC + RCC.APBENR2, RCC_APBENR2.SYSCFGEN);
      modify(bus, BASE.SYSCFG + SYSCFG.CFGR1, 0, SYSCFG_CFGR1.UCPD1_STROBE | SYSCFG_CFGR1.UCPD2_STROBE);
    }
    if (hasRtcCrystal) this.startRtc(CRYSTAL, CALENDAR);
  }

  /** Whether a reset leaves USB Type-C's resistors on PA8, PB15, PD0 and PD2. */
  protected abstract hasUsbPullDowns(): boolean;

  override flash(): FlashPort {
    return new G0Flash(this.bus, this.clock, this.flashSize, this.sectorSize, this.banks);
  }

  protected pinAt(port: number, line: number): Stm32Pin {
    return new PinV2(this.bus, this.interrupts, PORTS, port, line);
  }

  protected openLines(): ExtiLines {
    return new G0Exti(this.bus);
  }

  protected makeConverter(): Converter {
    return new G0Converter(this.resources(), this.converterUnit);
  }

  protected get resetLayout(): ResetLayout {
    return RESETS;
  }
}
