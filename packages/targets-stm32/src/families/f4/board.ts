import type {
  AnalogInPort,
  Bus,
  Closeable,
  DmaPort,
  EmacPort,
  FlashPort,
  I2cPins,
  I2cPort,
  I2cSlavePort,
  Processor,
  SerialPort,
  SerialSettings,
  SpiPins,
  SpiPort,
  SpiSlavePins,
  SpiSlavePort,
} from "@solder-os/hal";
import { Nvic } from "@solder-os/targets-cortex-m";
import type { Wiring } from "../../board.js";
import { CalendarBoard } from "../../calendar-board.js";
import { DmaPool, DmaTable } from "../../dma/pool.js";
import { Stm32Dma } from "../../dma/port.js";
import { type DmaRoute, MEMORY } from "../../dma/requests.js";
import { F4AnalogIn } from "../../drivers/adc-f4.js";
import { type Sampling, Stm32AnalogSampler } from "../../drivers/adc-sampler.js";
import { Stm32Ethernet } from "../../drivers/ethernet.js";
import { type ExtiLines, ExtiV1 } from "../../drivers/exti-lines.js";
import { F4Flash } from "../../drivers/flash-f4.js";
import type { Stm32Pin } from "../../drivers/gpio.js";
import { PinV2 } from "../../drivers/gpio-v2.js";
import { I2cSlaveV1 } from "../../drivers/i2c-slave-v1.js";
import { I2cV1 } from "../../drivers/i2c-v1.js";
import type { ResetLayout } from "../../drivers/reset-reason.js";
import { Stm32Serial } from "../../drivers/serial.js";
import { Stm32Spi } from "../../drivers/spi.js";
import { PlainSpi } from "../../drivers/spi-frames.js";
import { Stm32SpiSlave } from "../../drivers/spi-slave.js";
import type { Stm32Usart } from "../../drivers/usart.js";
import { UsartV1 } from "../../drivers/usart-v1.js";
import type { Unit } from "../../units.js";
import { type F4ClockPlan, F4Clocks } from "./clocks.js";
import { CALENDAR, CRYSTAL, LINES, PORTS, RESETS } from "./layout.js";

/** Any board with an STM32F4. */
export abstract class Stm32f4Board extends CalendarBoard {
  readonly #processor: Processor;
  #madeDmaPool: DmaPool | undefined = undefined;

  constructor(bus: Bus, processor: Processor, clocks: F4ClockPlan, wiring: Wiring, hasRtcCrystal: boolean) {
    super(bus, processor, new Nvic(bus, processor), new F4Clocks(bus, clocks).start(), wiring);
    this.#processor = processor;
    if (hasRtcCrystal) this.startRtc(CRYSTAL, CALENDAR);
  }

  protected abstract get sampling(): Sampling;
  protected abstract get serialRequests(): readonly DmaRoute[];
  protected abstract get spiRequests(): readonly DmaRoute[];
  /** Those that only an app uses. */
  protected abstract get otherRequests(): readonly DmaRoute[];

  override serial(settings: SerialSettings): SerialPort & Closeable {
    return new Stm32Serial(
      this.resources(),
      settings,
      this.serialRoutes,
      this.#dmaTable(this.serialRequests),
    );
  }

  override i2c(pins: I2cPins): I2cPort {
    return new I2cV1(this.resources(), pins, this.i2cRoutes);
  }

  override i2cSlave(pins: I2cPins): I2cSlavePort {
    return new I2cSlaveV1(this.resources(), pins, this.i2cRoutes);
  }

  override spi(pins: SpiPins): SpiPort {
    return new Stm32Spi(
      this.resources(),
      pins,
      this.spiRoutes,
      new PlainSpi(),
      this.#dmaTable(this.spiRequests),
    );
  }

  override spiSlave(pins: SpiSlavePins): SpiSlavePort {
    return new Stm32SpiSlave(
      this.resources(),
      pins,
      this.spiRoutes,
      new PlainSpi(),
      this.#dmaTable(this.spiRequests),
    );
  }

  override analogIn(pin: string): AnalogInPort {
    const resources = this.resources();
    return new F4AnalogIn(
      resources,
      pin,
      this.analogPins,
      (channel) => new Stm32AnalogSampler(resources, this.#dmaPool(), this.sampling, channel),
    );
  }

  override flash(): FlashPort {
    return new F4Flash(this.bus, this.clock, this.flashSize);
  }

  override dma(request?: string): DmaPort {
    const requests = [
      ...this.otherRequests,
      ...this.sampling.requests,
      ...this.spiRequests,
      ...this.serialRequests,
    ];
    return new Stm32Dma(this.resources(), this.#dmaTable(requests), request ?? MEMORY, "DMA");
  }

  protected openEthernet(pins: readonly string[]): EmacPort {
    return new Stm32Ethernet(this.resources(), this.#processor, this.dispatcher, pins);
  }

  protected pinAt(port: number, line: number): Stm32Pin {
    return new PinV2(this.bus, this.interrupts, PORTS, port, line);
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

  #dmaPool(): DmaPool {
    this.#madeDmaPool ??= new DmaPool(this.bus, this.interrupts);
    return this.#madeDmaPool;
  }

  #dmaTable(requests: readonly DmaRoute[]): DmaTable {
    return new DmaTable(this.#dmaPool(), requests);
  }
}
