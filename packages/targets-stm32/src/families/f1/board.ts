import type {
  AnalogInPort,
  Bus,
  FlashPort,
  I2cPins,
  I2cPort,
  I2cSlavePort,
  PowerPort,
  Processor,
  RtcPort,
  SpiPins,
  SpiPort,
  SpiSlavePins,
  SpiSlavePort,
} from "@solder-os/hal";
import { Nvic } from "@solder-os/targets-cortex-m";
import { Stm32Board, type Wiring } from "../../board.js";
import { F1Converter } from "../../drivers/adc-f1.js";
import { Stm32AnalogIn } from "../../drivers/analog-in.js";
import { type ExtiLines, ExtiV1 } from "../../drivers/exti-lines.js";
import { F1Flash } from "../../drivers/flash-f1.js";
import type { Stm32Pin } from "../../drivers/gpio.js";
import { F1Pin } from "../../drivers/gpio-f1.js";
import { I2cSlaveV1 } from "../../drivers/i2c-slave-v1.js";
import { I2cV1 } from "../../drivers/i2c-v1.js";
import type { ResetLayout } from "../../drivers/reset-reason.js";
import { lacksCrystal } from "../../drivers/rtc-crystal.js";
import { F1Rtc, F1RtcCounter } from "../../drivers/rtc-f1.js";
import { Stm32Spi } from "../../drivers/spi.js";
import { F1Spi } from "../../drivers/spi-frames.js";
import { Stm32SpiSlave } from "../../drivers/spi-slave.js";
import type { Stm32Usart } from "../../drivers/usart.js";
import { UsartV1 } from "../../drivers/usart-v1.js";
import type { Unit } from "../../units.js";
import { type F1ClockPlan, F1Clocks } from "./clocks.js";
import { CRYSTAL, LINES, RESETS, WATCHDOG_CYCLES_PER_MS } from "./layout.js";

/** Any board with an STM32F1. Routing its console also takes JTAG off its pins. */
export abstract class Stm32f1Board extends Stm32Board {
  readonly #counter: F1RtcCounter | undefined;
  #converter: F1Converter | undefined = undefined;

  constructor(bus: Bus, processor: Processor, clocks: F1ClockPlan, wiring: Wiring, hasRtcCrystal: boolean) {
    super(bus, processor, new Nvic(bus, processor), new F1Clocks(bus, clocks).start(), wiring);
    if (hasRtcCrystal) {
      const lines = this.openLines();
      this.#counter = new F1RtcCounter(bus, this.interrupts, lines, CRYSTAL);
      this.enableStopMode(this.#counter, lines);
    }
  }

  protected abstract get sectorSize(): number;

  override i2c(pins: I2cPins): I2cPort {
    return new I2cV1(this.resources(), pins, this.i2cRoutes);
  }

  override i2cSlave(pins: I2cPins): I2cSlavePort {
    return new I2cSlaveV1(this.resources(), pins, this.i2cRoutes);
  }

  override spi(pins: SpiPins): SpiPort {
    return new Stm32Spi(this.resources(), pins, this.spiRoutes, new F1Spi());
  }

  override spiSlave(pins: SpiSlavePins): SpiSlavePort {
    return new Stm32SpiSlave(this.resources(), pins, this.spiRoutes, new F1Spi());
  }

  override analogIn(pin: string): AnalogInPort {
    this.#converter ??= new F1Converter(this.resources(), this.converterUnit);
    return new Stm32AnalogIn(this.resources(), pin, this.analogPins, this.#converter);
  }

  override flash(): FlashPort {
    return new F1Flash(this.bus, this.clock, this.flashSize, this.sectorSize);
  }

  override rtc(): RtcPort {
    if (this.#counter === undefined) throw lacksCrystal();
    this.#counter.awaitRunning(this.resources());
    return new F1Rtc(this.bus, this.interrupts, this.#counter);
  }

  override power(): PowerPort {
    this.#counter?.takeOver();
    return super.power();
  }

  protected pinAt(port: number, line: number): Stm32Pin {
    return new F1Pin(this.bus, this.interrupts, port, line);
  }

  protected usartOn(unit: Unit, clockHz: number): Stm32Usart {
    return new UsartV1(this.bus, this.interrupts, unit, clockHz);
  }

  protected openLines(): ExtiLines {
    return new ExtiV1(this.bus, LINES);
  }

  protected get resetLayout(): ResetLayout {
    return RESETS;
  }

  protected override get watchdogCyclesPerMs(): number {
    return WATCHDOG_CYCLES_PER_MS;
  }
}
