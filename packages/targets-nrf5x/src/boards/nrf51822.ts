import type {
  AnalogInPort,
  Bus,
  I2cPort,
  Peripheral as PeripheralName,
  Processor,
  PwmPort,
  SpiPort,
} from "@solder-os/hal";
import { ADC_PINS, Adc } from "../drivers/adc.js";
import type { NrfPin } from "../drivers/gpio.js";
import { type Claim, Instance } from "../drivers/instances.js";
import { Peripheral } from "../drivers/peripheral.js";
import type { NrfSerial, SerialLine } from "../drivers/serial.js";
import { Spi, type SpiLines } from "../drivers/spi.js";
import { TimerPwm } from "../drivers/timer-pwm.js";
import { Twi } from "../drivers/twi.js";
import { Uart } from "../drivers/uart.js";
import { BASE } from "../registers/common.js";
import { type ChipData, NRF51822 } from "./chips.js";
import { type ConsolePins, NrfBoard } from "./nrf-board.js";

export abstract class Nrf51822Board extends NrfBoard {
  #timerPwm: TimerPwm | undefined;

  constructor(bus: Bus, processor: Processor, console: ConsolePins) {
    super(bus, processor, console, (uart, interrupts, line) => new Uart(uart, interrupts, line));
  }

  override has(peripheral: PeripheralName): boolean {
    return (
      peripheral !== "qspi" && peripheral !== "trace" && peripheral !== "crc" && peripheral !== "ethernet"
    );
  }

  override analogIn(pin: string): AnalogInPort {
    return new Adc(this.bus, this.analogInput(pin, ADC_PINS));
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
    return new Spi(claim, this.interrupts, lines);
  }

  protected createI2c(claim: Claim, scl: NrfPin, sda: NrfPin): I2cPort {
    return new Twi(claim, this.clock, scl, sda);
  }
}
