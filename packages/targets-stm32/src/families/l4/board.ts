import type { AnalogInPort, AnalogOutPort, Bus, FlashPort, Processor } from "@solder-os/hal";
import { Nvic } from "@solder-os/targets-cortex-m";
import type { Wiring } from "../../board.js";
import { L4Converter } from "../../drivers/adc-g0-l4.js";
import type { Converter } from "../../drivers/analog-in.js";
import type { AnalogOutRoutes } from "../../drivers/dac.js";
import { L4AnalogOut } from "../../drivers/dac-l4.js";
import { type ExtiLines, ExtiV1 } from "../../drivers/exti-lines.js";
import { L4Flash } from "../../drivers/flash-g0-l4.js";
import type { Stm32Pin } from "../../drivers/gpio.js";
import { PinV2 } from "../../drivers/gpio-v2.js";
import type { ResetLayout } from "../../drivers/reset-reason.js";
import type { RtcLayout } from "../../drivers/rtc-counter.js";
import { G0L4Board } from "../../g0-l4-board.js";
import { PWR } from "../../g0-l4-registers.js";
import { modify } from "../../rcc.js";
import { GPIO_STRIDE, BASE as SHARED_BASE } from "../../registers.js";
import { type L4ClockPlan, L4Clocks } from "./clocks.js";
import { CRYSTAL, LINES, PORTS, RESETS } from "./layout.js";
import { BASE, GPIO, PWR_CR1 } from "./registers.js";

/** The others have sectors of 2 KiB. */
const PLUS_SECTOR_BYTES = 8192;

/** Any board with an STM32L4 or L4+. */
export abstract class Stm32l4Board extends G0L4Board {
  constructor(bus: Bus, processor: Processor, clocks: L4ClockPlan, wiring: Wiring, hasRtcCrystal: boolean) {
    super(bus, processor, new Nvic(bus, processor), new L4Clocks(bus, clocks).start(), wiring);
    if (hasRtcCrystal) {
      this.#retainRam();
      this.startRtc(CRYSTAL, this.calendar());
    }
  }

  protected abstract calendar(): RtcLayout;
  /** Whether a switch lies between each pin and the converter, as on the L47x and L48x. */
  protected abstract get hasAnalogSwitches(): boolean;

  override analogIn(pin: string): AnalogInPort {
    const input = super.analogIn(pin);
    if (this.hasAnalogSwitches) {
      const { port, line } = this.resources().pin(pin);
      modify(this.bus, BASE.GPIOA + port * GPIO_STRIDE + GPIO.ASCR, 0, 1 << line);
    }
    return input;
  }

  override flash(): FlashPort {
    return new L4Flash(this.bus, this.clock, this.flashSize, this.sectorSize, this.banks);
  }

  protected override openAnalogOut(pin: string, routes: AnalogOutRoutes): AnalogOutPort {
    return new L4AnalogOut(this.resources(), pin, routes);
  }

  protected pinAt(port: number, line: number): Stm32Pin {
    return new PinV2(this.bus, this.interrupts, PORTS, port, line);
  }

  protected openLines(): ExtiLines {
    return new ExtiV1(this.bus, LINES);
  }

  protected makeConverter(): Converter {
    return new L4Converter(this.resources(), this.converterUnit);
  }

  protected get resetLayout(): ResetLayout {
    return RESETS;
  }

  /** Unless it is told not to, stop 2 powers off an L4+'s SRAM3, which is the upper part of its RAM. */
  #retainRam(): void {
    if (this.sectorSize === PLUS_SECTOR_BYTES) modify(this.bus, SHARED_BASE.PWR + PWR.CR1, 0, PWR_CR1.RRSTP);
  }
}
