import type { Closeable, HardwareTicker, PowerPort, RtcPort } from "@solder-os/hal";
import { Stm32Board } from "./board.js";
import { Stm32LowPowerTicker } from "./drivers/low-power-ticker.js";
import { Stm32Rtc } from "./drivers/rtc.js";
import { RtcCounter, type RtcLayout } from "./drivers/rtc-counter.js";
import { type CrystalLayout, lacksCrystal } from "./drivers/rtc-crystal.js";

/** A board whose RTC is a calendar: any but an F1. */
export abstract class CalendarBoard extends Stm32Board {
  #counter: RtcCounter | undefined = undefined;
  #madeRtc: Stm32Rtc | undefined = undefined;

  override rtc(): RtcPort {
    return this.#rtc();
  }

  override lowPowerTicker(): HardwareTicker & Closeable {
    return new Stm32LowPowerTicker(this.resources(), this.#rtc());
  }

  override power(): PowerPort {
    this.#counter?.takeOver();
    return super.power();
  }

  /** With no 32 kHz crystal, nothing could keep the time in stop mode. So until this, every sleep is light. */
  protected startRtc(crystal: CrystalLayout, layout: RtcLayout): void {
    const lines = this.openLines();
    const counter = new RtcCounter(this.bus, this.interrupts, lines, crystal, layout);
    this.#counter = counter;
    this.enableStopMode(counter, lines);
  }

  #rtc(): Stm32Rtc {
    if (this.#counter === undefined) throw lacksCrystal();
    this.#madeRtc ??= new Stm32Rtc(this.resources(), this.#counter);
    return this.#madeRtc;
  }
}
