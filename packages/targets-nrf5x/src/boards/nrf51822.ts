import type {
  AnalogInPort,
  Bus,
  I2cPort,
  Peripheral as PeripheralName,
  PowerPort,
  Processor,
  PwmPort,
  SpiPort,
} from "@solder-os/hal";
import { Nvic } from "@solder-os/targets-cortex-m";
import { ADC_PINS, Adc } from "../drivers/adc.js";
import { isQemu } from "../drivers/clocks.js";
import type { NrfPin } from "../drivers/gpio.js";
import { type Claim, Instance } from "../drivers/instances.js";
import { Peripheral } from "../drivers/peripheral.js";
import { Nrf51Power } from "../drivers/power.js";
import type { NrfSerial, SerialLine } from "../drivers/serial.js";
import { Spi, type SpiLines } from "../drivers/spi.js";
import { NrfTicker } from "../drivers/ticker.js";
import { TimerPwm } from "../drivers/timer-pwm.js";
import { Twi } from "../drivers/twi.js";
import { Uart } from "../drivers/uart.js";
import { BASE } from "../registers/common.js";
import { type ChipData, NRF51822 } from "./chips.js";
import { type ConsolePins, consoleLine, NrfBoard } from "./nrf-board.js";

const PERIPHERALS: readonly PeripheralName[] = [
  "button",
  "pinInterrupt",
  "serial",
  "i2c",
  "spi",
  "spiSlave",
  "analogIn",
  "pwm",
  "watchdog",
  "rtc",
  "random",
  "flash",
  "power",
  "ticker",
  "lowPowerTicker",
];

export abstract class Nrf51822Board extends NrfBoard {
  readonly #uart: Uart;
  #timerPwm: TimerPwm | undefined;

  constructor(bus: Bus, processor: Processor, console: ConsolePins) {
    const interrupts = new Nvic(bus, processor);
    const uart = new Uart(new Peripheral(bus, BASE.UART0), interrupts, consoleLine(bus, console));
    super(bus, processor, interrupts, uart, new NrfTicker(new Peripheral(bus, BASE.TIMER0), interrupts, 32));
    this.#uart = uart;
    if (!isQemu(bus)) this.tickless.limitConsoleWaits();
  }

  override has(peripheral: PeripheralName): boolean {
    return PERIPHERALS.includes(peripheral);
  }

  override power(): PowerPort {
    return new Nrf51Power(this.tickless, new Peripheral(this.bus, BASE.CLOCK), this.interrupts, this.#uart);
  }

  override analogIn(pin: string): AnalogInPort {
    return new Adc(this.bus, this.interrupts, this.analogInput(pin, ADC_PINS));
  }

  override pwm(pin: string): PwmPort {
    const output = this.pinFor(pin, "a PWM output");
    this.#timerPwm ??= new TimerPwm(this.bus, this.interrupts, this.gpiote(), this.locks);
    return this.#timerPwm.open(output);
  }

  protected get chipData(): ChipData {
    return NRF51822;
  }

  protected createInstances(): Instance[] {
    return [
      new Instance(0, new Peripheral(this.bus, BASE.SPI0), ["i2c", "spi"]),
      new Instance(1, new Peripheral(this.bus, BASE.SPI1), ["i2c", "spi", "spiSlave"]),
    ];
  }

  protected createSerial(uart: Peripheral, line: SerialLine): NrfSerial {
    return new Uart(uart, this.interrupts, line);
  }

  protected createSpi(claim: Claim, lines: SpiLines): SpiPort {
    return new Spi(claim, this.interrupts, this.locks, lines);
  }

  protected createI2c(claim: Claim, scl: NrfPin, sda: NrfPin): I2cPort {
    return new Twi(claim, this.clock, scl, sda);
  }
}
