import {
  type AnalogInPort,
  BaseBoard,
  type Board,
  type Bus,
  type ButtonWiring,
  type Chip,
  type Clock,
  type Closeable,
  type CrcPort,
  type Dispatcher,
  type FlashPort,
  type HardwareTicker,
  type I2cPins,
  type I2cPort,
  type LedWiring,
  type Peripheral,
  type Pin,
  type PinInterrupt,
  type PowerPort,
  type Processor,
  type Pull,
  type PwmPort,
  type QspiPins,
  type QspiPort,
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
import { Stm32AnalogIn } from "../drivers/adc.js";
import { APB1_HZ, APB2_HZ, CORE_HZ, startClocks } from "../drivers/clocks.js";
import { Stm32Crc } from "../drivers/crc.js";
import { Stm32Exti } from "../drivers/exti.js";
import { Stm32Flash } from "../drivers/flash.js";
import { Stm32Pin } from "../drivers/gpio.js";
import { Stm32I2c } from "../drivers/i2c.js";
import { Stm32LowPowerTicker } from "../drivers/low-power-ticker.js";
import { Stm32Pwm } from "../drivers/pwm.js";
import { Stm32Qspi } from "../drivers/qspi.js";
import { Stm32Rtc } from "../drivers/rtc.js";
import { Stm32Serial } from "../drivers/serial.js";
import { Stm32Spi } from "../drivers/spi.js";
import { Stm32SpiSlave } from "../drivers/spi-slave.js";
import { Stm32StopMode } from "../drivers/stop-mode.js";
import { SpareTicker, Stm32Ticker } from "../drivers/ticker.js";
import { openTrace } from "../drivers/trace.js";
import { Stm32Usart } from "../drivers/usart.js";
import { Stm32Watchdog } from "../drivers/watchdog.js";
import { findPin, type Pinout } from "../pinout.js";
import { Resources } from "../resources.js";
import { TIM5, TIM9, USART2 } from "../units.js";
import {
  ANALOG_PINS,
  I2C_ROUTES,
  PWM_ROUTES,
  QSPI_ROUTES,
  SERIAL_ROUTES,
  SPI_ROUTES,
  SWO_PIN,
} from "./f446-routes.js";
import { NUCLEO_PINOUT } from "./nucleo-pinout.js";

export const FLASH_SIZE = 0x8_0000;
const PORT_A = 0;
const USART2_FUNCTION = 7;

export class NucleoBoard extends BaseBoard {
  readonly name = "nucleo-f446re";
  readonly clock: Clock;
  readonly dispatcher: Dispatcher;
  readonly console: Stm32Usart;
  readonly #bus: Bus;
  readonly #interrupts: Nvic;
  readonly #ticker: Stm32Ticker;
  readonly #system: TicklessSystem;
  // Each is made at its first use, so that an app pays only for what it opens.
  #madeResources: Resources | undefined = undefined;
  #madeRtc: Stm32Rtc | undefined = undefined;
  #exti: Stm32Exti | undefined = undefined;
  #pwm: Stm32Pwm | undefined = undefined;
  #watchdog: Stm32Watchdog | undefined = undefined;
  #stopMode: Stm32StopMode | undefined = undefined;

  constructor(bus: Bus, processor: Processor) {
    super();
    startClocks(bus);
    this.#bus = bus;
    this.#interrupts = new Nvic(bus, processor);
    this.console = new Stm32Usart(bus, this.#interrupts, USART2, APB1_HZ);
    this.console.configure(CONSOLE_BAUD_RATE);
    new Stm32Pin(bus, PORT_A, 2).configureAlternate(USART2_FUNCTION, "push-pull", "none");
    new Stm32Pin(bus, PORT_A, 3).configureAlternate(USART2_FUNCTION, "push-pull", "up");
    this.#ticker = new Stm32Ticker(bus, this.#interrupts, TIM5, APB1_HZ * 2, 32);
    this.#system = new TicklessSystem(this.#interrupts, this.#ticker, this.console);
    this.clock = this.#system.clock;
    this.dispatcher = this.#system.dispatcher;
    processor.install(this.#system);
  }

  protected get pinout(): Pinout {
    return NUCLEO_PINOUT;
  }

  get led(): LedWiring {
    return { pin: new Stm32Pin(this.#bus, PORT_A, 5) };
  }

  override get button(): ButtonWiring {
    return { pin: "PC13", activeLow: true, pull: "none" };
  }

  override has(peripheral: Peripheral): boolean {
    return peripheral !== "random" && peripheral !== "ethernet";
  }

  override chip(): Chip {
    return { name: "STM32F446", bus: this.#bus, interrupts: this.#interrupts };
  }

  pin(name: string): Pin {
    return findPin(this.#bus, this.pinout, name);
  }

  override pinInterrupt(pin: string, pull: Pull): PinInterrupt {
    this.#exti ??= new Stm32Exti(this.#resources());
    return this.#exti.open(pin, pull);
  }

  override serial(settings: SerialSettings): SerialPort & Closeable {
    return new Stm32Serial(this.#resources(), settings, SERIAL_ROUTES);
  }

  override i2c(pins: I2cPins): I2cPort {
    return new Stm32I2c(this.#resources(), pins, I2C_ROUTES);
  }

  override spi(pins: SpiPins): SpiPort {
    return new Stm32Spi(this.#resources(), pins, SPI_ROUTES);
  }

  override spiSlave(pins: SpiSlavePins): SpiSlavePort {
    return new Stm32SpiSlave(this.#resources(), pins, SPI_ROUTES);
  }

  override qspi(pins: QspiPins): QspiPort {
    return new Stm32Qspi(this.#resources(), pins, QSPI_ROUTES);
  }

  override analogIn(pin: string): AnalogInPort {
    return new Stm32AnalogIn(this.#resources(), pin, ANALOG_PINS);
  }

  override pwm(pin: string): PwmPort {
    this.#pwm ??= new Stm32Pwm(this.#resources(), PWM_ROUTES);
    return this.#pwm.open(pin);
  }

  override watchdog(): WatchdogPort {
    this.#watchdog ??= new Stm32Watchdog(this.#bus);
    return this.#watchdog;
  }

  override rtc(): RtcPort {
    return this.#rtc();
  }

  override flash(): FlashPort {
    return new Stm32Flash(this.#bus, FLASH_SIZE);
  }

  /** The first call lets the event loop use stop mode. */
  override power(): PowerPort {
    this.#stopMode ??= new Stm32StopMode(this.#resources(), this.#rtc(), this.#ticker, this.console);
    this.#system.enableDeepSleep(this.#stopMode);
    return this.#system.power;
  }

  override trace(): TracePort {
    return openTrace(this.#resources(), SWO_PIN, CORE_HZ);
  }

  override crc(): CrcPort {
    return new Stm32Crc(this.#resources());
  }

  override ticker(): HardwareTicker & Closeable {
    return new SpareTicker(this.#resources(), TIM9);
  }

  override lowPowerTicker(): HardwareTicker & Closeable {
    return new Stm32LowPowerTicker(this.#resources(), this.#rtc());
  }

  #rtc(): Stm32Rtc {
    this.#madeRtc ??= new Stm32Rtc(this.#resources());
    return this.#madeRtc;
  }

  #resources(): Resources {
    if (this.#madeResources === undefined) {
      this.#madeResources = new Resources({
        bus: this.#bus,
        interrupts: this.#interrupts,
        clock: this.clock,
        power: this.#system.power,
        pinout: this.pinout,
        coreHz: CORE_HZ,
        apb1Hz: APB1_HZ,
        apb2Hz: APB2_HZ,
      });
      this.#madeResources.claim([USART2.name, "PA2", "PA3"]);
    }
    return this.#madeResources;
  }
}

/** Starts the clocks and the console. */
export function createBoard(bus: Bus, processor: Processor): Board {
  return new NucleoBoard(bus, processor);
}
