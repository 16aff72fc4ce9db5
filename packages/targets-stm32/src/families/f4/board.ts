import {
  type AnalogInPort,
  BaseBoard,
  type Bus,
  type Chip,
  type Clock,
  type Closeable,
  type CrcPort,
  type Dispatcher,
  type DmaPort,
  type EmacPort,
  type FlashPort,
  HalError,
  type HardwareTicker,
  type I2cPins,
  type I2cPort,
  type LedWiring,
  type Pin,
  type PinInterrupt,
  type PowerPort,
  type Processor,
  type Pull,
  type PwmPort,
  type QspiPins,
  type QspiPort,
  type RandomPort,
  type ResetReason,
  type RtcPort,
  type SerialPort,
  type SerialSettings,
  type SpiPins,
  type SpiPort,
  type SpiSlavePins,
  type SpiSlavePort,
  type TracePort,
  type WatchdogPort,
} from "@solder-os/hal";
import { CONSOLE_BAUD_RATE, Nvic, TicklessSystem } from "@solder-os/targets-cortex-m";
import { DmaPool, DmaTable } from "../../dma/pool.js";
import { Stm32Dma } from "../../dma/port.js";
import { type DmaRoute, MEMORY } from "../../dma/requests.js";
import { Stm32AnalogIn } from "../../drivers/adc.js";
import { type Sampling, Stm32AnalogSampler } from "../../drivers/adc-sampler.js";
import { type ClockPlan, INTERNAL_HZ, startClocks } from "../../drivers/clocks.js";
import { Stm32Console } from "../../drivers/console.js";
import { Stm32Crc } from "../../drivers/crc.js";
import { Stm32Ethernet } from "../../drivers/ethernet.js";
import { Stm32Exti } from "../../drivers/exti.js";
import { Stm32Flash } from "../../drivers/flash.js";
import { Stm32Pin } from "../../drivers/gpio.js";
import { type I2cRoutes, Stm32I2c } from "../../drivers/i2c.js";
import { Stm32LowPowerTicker } from "../../drivers/low-power-ticker.js";
import { type PwmRoute, Stm32Pwm } from "../../drivers/pwm.js";
import { type QspiRoutes, Stm32Qspi } from "../../drivers/qspi.js";
import { Stm32Random } from "../../drivers/random.js";
import { takeResetFlags, takeResetReason } from "../../drivers/reset-reason.js";
import { Stm32Rtc } from "../../drivers/rtc.js";
import { RtcCounter } from "../../drivers/rtc-counter.js";
import { type SerialRoutes, Stm32Serial } from "../../drivers/serial.js";
import { Stm32Spi } from "../../drivers/spi.js";
import type { SpiRoutes } from "../../drivers/spi-format.js";
import { Stm32SpiSlave } from "../../drivers/spi-slave.js";
import { Stm32StopMode } from "../../drivers/stop-mode.js";
import { SpareTicker, Stm32Ticker } from "../../drivers/ticker.js";
import { openTrace } from "../../drivers/trace.js";
import { Stm32Usart } from "../../drivers/usart.js";
import { Stm32Watchdog } from "../../drivers/watchdog.js";
import { findPin, type Pinout, pinNamesOf } from "../../pinout.js";
import { restartUnit } from "../../rcc.js";
import { Resources } from "../../resources.js";
import { TIM5, TIM9, type Unit } from "../../units.js";
import { ANALOG_PINS, SWO_PIN } from "./pins.js";

export interface ConsolePin {
  readonly name: string;
  readonly port: number;
  readonly line: number;
  readonly alternate: number;
}

export interface ConsoleWiring {
  readonly unit: Unit;
  readonly tx: ConsolePin;
  readonly rx: ConsolePin;
}

/**
 * Any board with an STM32F4. Its subclass is generated. The tables are getters, so that an app pays only for those that
 * it uses.
 */
export abstract class Stm32f4Board extends BaseBoard {
  readonly clock: Clock;
  readonly dispatcher: Dispatcher;
  readonly console: SerialPort;
  protected readonly bus: Bus;
  protected readonly interrupts: Nvic;
  readonly #processor: Processor;
  readonly #wiring: ConsoleWiring;
  readonly #coreHz: number;
  readonly #apbHz: number;
  readonly #rtcCounter: RtcCounter | undefined;
  readonly #system: TicklessSystem;
  // Each is made at its first use, so that an app pays only for what it opens.
  #madeResources: Resources | undefined = undefined;
  #madeRtc: Stm32Rtc | undefined = undefined;
  #madeDmaPool: DmaPool | undefined = undefined;
  #exti: Stm32Exti | undefined = undefined;
  #pwm: Stm32Pwm | undefined = undefined;
  #watchdog: Stm32Watchdog | undefined = undefined;
  #gaveChip = false;
  #takenResetFlags: number | undefined = undefined;
  #resetReason: ResetReason | undefined = undefined;

  /** With no 32 kHz crystal, nothing could keep the time in stop mode, so every sleep is light. */
  constructor(
    bus: Bus,
    processor: Processor,
    clocks: ClockPlan,
    wiring: ConsoleWiring,
    hasRtcCrystal: boolean,
  ) {
    super();
    const usesPll = startClocks(bus, clocks);
    const interrupts = new Nvic(bus, processor);
    this.bus = bus;
    this.interrupts = interrupts;
    this.#processor = processor;
    this.#wiring = wiring;
    this.#coreHz = usesPll ? clocks.coreHz : INTERNAL_HZ;
    this.#apbHz = usesPll ? clocks.apbHz : INTERNAL_HZ;
    // A bootloader may have left these running, with settings of its own.
    restartUnit(bus, wiring.unit);
    restartUnit(bus, TIM5);
    const console = new Stm32Usart(bus, interrupts, wiring.unit, this.#apbHz);
    console.configure(CONSOLE_BAUD_RATE);
    const { tx, rx } = wiring;
    this.pinAt(tx.port, tx.line).configureAlternate(tx.alternate, "push-pull", "none");
    this.pinAt(rx.port, rx.line).configureAlternate(rx.alternate, "push-pull", "up");
    // Timers run at twice the rate of a bus whose clock is divided.
    const timerHz = this.#apbHz === this.#coreHz ? this.#coreHz : this.#apbHz << 1;
    const ticker = new Stm32Ticker(bus, interrupts, TIM5, timerHz, 32);
    this.#system = new TicklessSystem(interrupts, ticker, console);
    this.#system.limitConsoleWaits();
    if (hasRtcCrystal) {
      const rtc = new RtcCounter(bus, interrupts);
      this.#rtcCounter = rtc;
      this.#system.enableDeepSleep(
        new Stm32StopMode({ bus, interrupts, rtc, ticker, console, clocks, usesPll }),
      );
    }
    this.console = new Stm32Console(console, this.#system.power);
    this.clock = this.#system.clock;
    this.dispatcher = this.#system.dispatcher;
    processor.install(this.#system);
  }

  protected abstract get chipName(): string;
  protected abstract get pinout(): Pinout;
  protected abstract get serialRoutes(): SerialRoutes;
  protected abstract get i2cRoutes(): I2cRoutes;
  protected abstract get spiRoutes(): SpiRoutes;
  protected abstract get pwmRoutes(): readonly PwmRoute[];
  protected abstract get flashSize(): number;
  protected abstract get sampling(): Sampling;
  protected abstract get serialRequests(): readonly DmaRoute[];
  protected abstract get spiRequests(): readonly DmaRoute[];
  /** Those that only an app uses. */
  protected abstract get otherRequests(): readonly DmaRoute[];

  get led(): LedWiring {
    throw new HalError("UNSUPPORTED", `${this.name} has no LED: give it one as "led" in solder.json`);
  }

  pin(name: string): Pin {
    return findPin(this.bus, this.interrupts, this.pinout, name);
  }

  pinNames(): string[] {
    return pinNamesOf(this.pinout);
  }

  override pinInterrupt(pin: string, pull: Pull): PinInterrupt {
    this.#exti ??= new Stm32Exti(this.resources());
    return this.#exti.open(pin, pull);
  }

  override serial(settings: SerialSettings): SerialPort & Closeable {
    return new Stm32Serial(
      this.resources(),
      settings,
      this.serialRoutes,
      this.#dmaTable(this.serialRequests),
    );
  }

  override i2c(pins: I2cPins): I2cPort {
    return new Stm32I2c(this.resources(), pins, this.i2cRoutes);
  }

  override spi(pins: SpiPins): SpiPort {
    return new Stm32Spi(this.resources(), pins, this.spiRoutes, this.#dmaTable(this.spiRequests));
  }

  override spiSlave(pins: SpiSlavePins): SpiSlavePort {
    return new Stm32SpiSlave(this.resources(), pins, this.spiRoutes, this.#dmaTable(this.spiRequests));
  }

  override analogIn(pin: string): AnalogInPort {
    const resources = this.resources();
    return new Stm32AnalogIn(
      resources,
      pin,
      ANALOG_PINS,
      (channel) => new Stm32AnalogSampler(resources, this.#dmaPool(), this.sampling, channel),
    );
  }

  override pwm(pin: string): PwmPort {
    this.#pwm ??= new Stm32Pwm(this.resources());
    return this.#pwm.open(pin, this.pwmRoutes);
  }

  override watchdog(): WatchdogPort {
    this.#watchdog ??= new Stm32Watchdog(this.bus, this.clock, this.#resetFlags());
    return this.#watchdog;
  }

  resetReason(): ResetReason {
    this.#resetReason ??= takeResetReason(this.bus, this.#resetFlags());
    return this.#resetReason;
  }

  override rtc(): RtcPort {
    return this.#rtc();
  }

  override flash(): FlashPort {
    return new Stm32Flash(this.bus, this.clock, this.flashSize);
  }

  override power(): PowerPort {
    this.#rtcCounter?.takeOver();
    return this.#system.power;
  }

  override trace(): TracePort {
    return openTrace(this.resources(), SWO_PIN, this.#coreHz);
  }

  override crc(): CrcPort {
    return new Stm32Crc(this.resources());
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

  override ticker(): HardwareTicker & Closeable {
    return new SpareTicker(this.resources(), TIM9);
  }

  override lowPowerTicker(): HardwareTicker & Closeable {
    return new Stm32LowPowerTicker(this.resources(), this.#rtc());
  }

  /** Nothing says which clocks the app's own driver needs, so deep sleep is forbidden. */
  override chip(): Chip {
    if (!this.#gaveChip) this.#system.power.lockDeepSleep("board.chip()");
    this.#gaveChip = true;
    return { name: this.chipName, bus: this.bus, interrupts: this.interrupts };
  }

  protected pinAt(port: number, line: number): Stm32Pin {
    return new Stm32Pin(this.bus, this.interrupts, port, line);
  }

  protected openQspi(pins: QspiPins, routes: QspiRoutes): QspiPort {
    return new Stm32Qspi(this.resources(), pins, routes);
  }

  protected openRandom(unit: Unit): RandomPort {
    return new Stm32Random(this.resources(), unit);
  }

  protected openEthernet(pins: readonly string[]): EmacPort {
    return new Stm32Ethernet(this.resources(), this.#processor, this.dispatcher, pins);
  }

  #resetFlags(): number {
    this.#takenResetFlags ??= takeResetFlags(this.bus);
    return this.#takenResetFlags;
  }

  #dmaPool(): DmaPool {
    this.#madeDmaPool ??= new DmaPool(this.bus, this.interrupts);
    return this.#madeDmaPool;
  }

  #dmaTable(requests: readonly DmaRoute[]): DmaTable {
    return new DmaTable(this.#dmaPool(), requests);
  }

  #rtc(): Stm32Rtc {
    if (this.#rtcCounter === undefined)
      throw new HalError(
        "UNSUPPORTED",
        'the RTC needs a 32 kHz crystal: set "rtcCrystal" if the board has one',
      );
    this.#madeRtc ??= new Stm32Rtc(this.resources(), this.#rtcCounter);
    return this.#madeRtc;
  }

  protected resources(): Resources {
    if (this.#madeResources === undefined) {
      this.#madeResources = new Resources({
        bus: this.bus,
        interrupts: this.interrupts,
        clock: this.clock,
        power: this.#system.power,
        pinout: this.pinout,
        coreHz: this.#coreHz,
        apb1Hz: this.#apbHz,
        apb2Hz: this.#apbHz,
      });
      const { unit, tx, rx } = this.#wiring;
      this.#madeResources.claim([unit.name, tx.name, rx.name]);
    }
    return this.#madeResources;
  }
}
