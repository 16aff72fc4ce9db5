import {
  type AnalogInPort,
  type Bus,
  type Closeable,
  HalError,
  type I2cPins,
  type I2cPort,
  type I2cSlavePort,
  type Peripheral as PeripheralName,
  type PowerPort,
  type Processor,
  type PwmPort,
  type QspiPins,
  type QspiPort,
  type RadioPort,
  type SpiPort,
  type TracePort,
} from "@solder-os/hal";
import { Itm } from "@solder-os/targets-cortex-m";
import { lockDebugPort, uartDmaSize, uartFifoSize } from "#solder/config";
import { workRoundResetAnomalies } from "../drivers/anomalies.js";
import { NrfDeepSleep } from "../drivers/deep-sleep.js";
import { NrfPin } from "../drivers/gpio.js";
import { type Claim, Instance } from "../drivers/instances.js";
import { Nrf52Nvic } from "../drivers/nrf52-nvic.js";
import { Peripheral } from "../drivers/peripheral.js";
import { Pool } from "../drivers/pool.js";
import { NrfPower } from "../drivers/power.js";
import { Pwm } from "../drivers/pwm.js";
import { Qspi } from "../drivers/qspi.js";
import { QspiController } from "../drivers/qspi-controller.js";
import { NrfRadio } from "../drivers/radio.js";
import { SAADC_PINS, Saadc } from "../drivers/saadc.js";
import type { NrfSerial, SerialLine } from "../drivers/serial.js";
import type { SpiLines } from "../drivers/spi.js";
import { Spim } from "../drivers/spim.js";
import { SuspendableTicker } from "../drivers/ticker.js";
import { Twim } from "../drivers/twim.js";
import { Twis } from "../drivers/twis.js";
import { type SerialBufferSizes, Uarte } from "../drivers/uarte.js";
import { setUpUicr } from "../drivers/uicr.js";
import { BASE, GPIO_PIN_CNF, POWER } from "../registers/common.js";
import { CLOCK, CLOCK_TRACECONFIG, BASE as NRF52_BASE, NVMC, NVMC_ICACHECNF } from "../registers/nrf52.js";
import { type ChipData, NRF52832, NRF52833, NRF52840 } from "./chips.js";
import { type ConsolePins, consoleLine, NrfBoard } from "./nrf-board.js";

const PERIPHERALS: readonly PeripheralName[] = [
  "button",
  "pinInterrupt",
  "serial",
  "i2c",
  "i2cSlave",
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
  "trace",
];

const DEFAULT_BUFFER_SIZES: SerialBufferSizes = {
  dmaBytes: uartDmaSize,
  queueBytes: Math.max(uartFifoSize, uartDmaSize),
};

/** From the trace clock's 32 MHz to 1 Mbaud on SWO. */
const SWO_DIVIDER = 32;

function isWithin(value: number, least: number, most: number): boolean {
  return (value | 0) === value && value >= least && value <= most;
}

/** What a board has fitted round its nRF52. */
export interface Nrf52Wiring {
  /** Whether the DCC pin has its inductors. Without them, the chip stops as soon as the converter is turned on. */
  readonly dcDc?: boolean;
  /** The pin that has a reset button: 21 on the nRF52832, or 18 on the others. It is then no GPIO. */
  readonly resetPin?: number;
  /** Makes GPIO of P0.9 and P0.10, until the chip is erased. An antenna on them could then damage it. */
  readonly gpioOnNfcPins?: boolean;
}

export abstract class Nrf52Board extends NrfBoard {
  #bufferSizes = DEFAULT_BUFFER_SIZES;
  #pwms: Pool | undefined;
  #traces: Pool | undefined;

  constructor(bus: Bus, processor: Processor, console: ConsolePins, wiring?: Nrf52Wiring) {
    workRoundResetAnomalies(bus);
    setUpUicr(bus, processor, {
      lockDebugPort,
      resetPin: wiring?.resetPin,
      gpioOnNfcPins: wiring?.gpioOnNfcPins,
    });
    bus.write32(BASE.NVMC + NVMC.ICACHECNF, NVMC_ICACHECNF.CACHEEN);
    if (wiring?.dcDc) bus.write32(BASE.POWER + POWER.DCDCEN, 1);
    const interrupts = new Nrf52Nvic(bus, processor);
    const line = consoleLine(bus, console);
    const uarte = new Uarte(new Peripheral(bus, BASE.UART0), interrupts, line, DEFAULT_BUFFER_SIZES);
    const ticker = new SuspendableTicker(new Peripheral(bus, BASE.TIMER0), interrupts);
    super(bus, processor, interrupts, uarte, ticker);
    const deepSleep = new NrfDeepSleep(bus, interrupts, {
      ticker,
      console: uarte,
      lowFrequencyClock: this.lowFrequencyClock(),
      prepare: () => this.prepareForDeepSleep(),
    });
    this.tickless.enableDeepSleep(deepSleep);
    this.tickless.limitConsoleWaits();
  }

  protected abstract get swoPin(): number;

  /** Sets the buffers of the serial ports that are opened from now on. */
  useSerialBuffers(sizes: SerialBufferSizes): void {
    const { dmaBytes, queueBytes } = sizes;
    if (!isWithin(dmaBytes, 5, 255))
      throw new RangeError(`dmaBytes must be from 5 to 255, but got ${dmaBytes}`);
    const least = Math.max(16, dmaBytes);
    if (!isWithin(queueBytes, least, 32_768)) {
      throw new RangeError(`queueBytes must be from ${least} to 32768, but got ${queueBytes}`);
    }
    this.#bufferSizes = { dmaBytes, queueBytes };
  }

  override has(peripheral: PeripheralName): boolean {
    return PERIPHERALS.includes(peripheral);
  }

  override power(): PowerPort {
    return new NrfPower(this.tickless);
  }

  override i2cSlave(pins: I2cPins): I2cSlavePort {
    const scl = this.pinFor(pins.scl, "I2C scl");
    const sda = this.pinFor(pins.sda, "I2C sda");
    const claim = this.claimI2c("i2cSlave", scl, sda);
    return new Twis(claim, this.interrupts, this.locks, scl, sda, this.chipData.dmaLimit);
  }

  override analogIn(pin: string): AnalogInPort {
    return new Saadc(this.bus, this.interrupts, this.analogInput(pin, SAADC_PINS));
  }

  override pwm(pin: string): PwmPort {
    const output = this.pinFor(pin, "a PWM output");
    this.#pwms ??= new Pool("PWM instance", this.chipData.pwms.length);
    const pool = this.#pwms;
    const index = pool.take();
    const pwm = new Peripheral(this.bus, this.chipData.pwms[index]);
    return new Pwm(pwm, this.interrupts, this.locks, output, () => pool.release(index));
  }

  override trace(): TracePort {
    this.#traces ??= new Pool("trace port", 1);
    const pool = this.#traces;
    pool.take();
    this.keepFastClock("trace");
    const swo = new NrfPin(this.bus, this.swoPin);
    this.bus.write32(BASE.CLOCK + CLOCK.TRACECONFIG, CLOCK_TRACECONFIG.TRACEMUX_Serial);
    swo.configure(GPIO_PIN_CNF.DIR_Output | GPIO_PIN_CNF.DRIVE_H0H1);
    const release = (): void => {
      this.bus.write32(BASE.CLOCK + CLOCK.TRACECONFIG, 0);
      swo.disconnect();
      pool.release(0);
      this.locks.unlockDeepSleep("trace");
    };
    return new Itm(this.bus, this.interrupts, { divider: SWO_DIVIDER, release });
  }

  protected prepareForDeepSleep(): void {}

  protected createInstances(): Instance[] {
    return [
      new Instance(0, new Peripheral(this.bus, BASE.SPI0), ["i2c", "i2cSlave", "spi", "spiSlave"]),
      new Instance(1, new Peripheral(this.bus, BASE.SPI1), ["i2c", "i2cSlave", "spi", "spiSlave"]),
      new Instance(2, new Peripheral(this.bus, NRF52_BASE.SPI2), ["spi", "spiSlave"]),
    ];
  }

  protected createSerial(uart: Peripheral, line: SerialLine): NrfSerial {
    return new Uarte(uart, this.interrupts, line, this.#bufferSizes);
  }

  protected createSpi(claim: Claim, lines: SpiLines): SpiPort {
    return new Spim(claim, this.interrupts, this.locks, lines, this.chipData.dmaLimit);
  }

  protected createI2c(claim: Claim, scl: NrfPin, sda: NrfPin): I2cPort {
    return new Twim(claim, this.clock, scl, sda, this.chipData.dmaLimit);
  }
}

export abstract class Nrf52832Board extends Nrf52Board {
  protected override prepareForDeepSleep(): void {
    this.busInstances?.cyclePower();
  }

  /** Anomaly 109: the first byte of a transfer may be wrong, unless the core is awake as it starts. */
  protected override wakeOnSelect(ssel: NrfPin): Closeable | undefined {
    return this.gpiote().wakeOnFall(ssel);
  }

  protected get chipData(): ChipData {
    return NRF52832;
  }

  protected get swoPin(): number {
    return 18;
  }
}

/** The chips whose radio has a mode for IEEE 802.15.4. */
export abstract class Nrf52RadioBoard extends Nrf52Board {
  #radios: Pool | undefined;

  override has(peripheral: PeripheralName): boolean {
    return peripheral === "radio" || super.has(peripheral);
  }

  override radio(): RadioPort {
    this.#radios ??= new Pool("radio", 1);
    const pool = this.#radios;
    pool.take();
    return new NrfRadio(this.bus, this.interrupts, this.dispatcher, {
      hold: () => this.keepFastClock("radio"),
      release: () => this.locks.unlockDeepSleep("radio"),
      onClose: () => pool.release(0),
    });
  }
}

export abstract class Nrf52833Board extends Nrf52RadioBoard {
  protected get chipData(): ChipData {
    return NRF52833;
  }

  protected get swoPin(): number {
    return 32;
  }
}

export abstract class Nrf52840Board extends Nrf52RadioBoard {
  #qspiIsOpen = false;

  override has(peripheral: PeripheralName): boolean {
    return peripheral === "qspi" || super.has(peripheral);
  }

  override qspi(pins: QspiPins): QspiPort {
    const lines = [
      this.pinFor(pins.sclk, "QSPI sclk"),
      this.pinFor(pins.ssel, "QSPI ssel"),
      this.pinFor(pins.io0, "QSPI io0"),
      this.pinFor(pins.io1, "QSPI io1"),
      this.pinFor(pins.io2, "QSPI io2"),
      this.pinFor(pins.io3, "QSPI io3"),
    ];
    this.requireDistinct(lines);
    if (this.#qspiIsOpen) throw new HalError("BUSY", "the QSPI port is open already");
    this.#qspiIsOpen = true;
    return new Qspi(new QspiController(this.bus, this.clock, lines), this.locks, () => {
      this.#qspiIsOpen = false;
    });
  }

  protected get chipData(): ChipData {
    return NRF52840;
  }

  protected get swoPin(): number {
    return 32;
  }
}
