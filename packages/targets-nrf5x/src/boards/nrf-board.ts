import {
  BaseBoard,
  type Bus,
  type Chip,
  type ChipOptions,
  type Clock,
  type Closeable,
  type Dispatcher,
  type FlashPort,
  HalError,
  type HardwareTicker,
  type I2cPins,
  type I2cPort,
  type Interrupts,
  type Pin,
  type PinGroup,
  type PinInterrupt,
  type PowerPort,
  type Processor,
  type Pull,
  type RandomPort,
  type ResetReason,
  type RtcPort,
  type SerialPort,
  type SerialSettings,
  type SpiPins,
  type SpiPort,
  type SpiSlavePins,
  type SpiSlavePort,
  type WatchdogPort,
} from "@solder-os/hal";
import { CONSOLE_BAUD_RATE, TicklessSystem } from "@solder-os/targets-cortex-m";
import { lfClockSource } from "#solder/config";
import { awaitCrystal, type LowFrequencySource, startCrystal } from "../drivers/clocks.js";
import { NrfFlash } from "../drivers/flash.js";
import { NrfPin, pinName } from "../drivers/gpio.js";
import { Gpiote } from "../drivers/gpiote.js";
import { type BusKind, type Claim, type Instance, Instances } from "../drivers/instances.js";
import { LowFrequencyClock } from "../drivers/low-frequency-clock.js";
import { Peripheral } from "../drivers/peripheral.js";
import { Pool } from "../drivers/pool.js";
import { NrfRandom } from "../drivers/random.js";
import { resetReasonFor, takeResetFlags } from "../drivers/reset-reason.js";
import { Calendar, LowPowerTicker } from "../drivers/rtc.js";
import type { NrfSerial, SerialLine } from "../drivers/serial.js";
import { SerialInstances } from "../drivers/serial-instances.js";
import type { SpiLines } from "../drivers/spi.js";
import { Spis } from "../drivers/spis.js";
import { NrfTicker } from "../drivers/ticker.js";
import { NrfWatchdog } from "../drivers/watchdog.js";
import { BASE, UART_CONFIG } from "../registers/common.js";
import { UARTE_CONFIG } from "../registers/nrf52840.js";
import type { ChipData } from "./chips.js";
import { findPin, findPinFor, type PinMap, pinNamesOf } from "./pins.js";

/** Ports that get a set instance. A row stands for the ports with that clock pin, or that `tx`. */
export interface InstanceTable {
  readonly i2c?: readonly { readonly scl: string; readonly instance: number }[];
  readonly spi?: readonly { readonly sclk: string; readonly instance: number }[];
  readonly serial?: readonly { readonly tx: string; readonly instance: number }[];
}

/** The pins of a board's console, numbered 32 to a port. */
export interface ConsolePins {
  readonly tx: number;
  readonly rx: number;
}

export function consoleLine(bus: Bus, pins: ConsolePins): SerialLine {
  return {
    tx: new NrfPin(bus, pins.tx),
    rx: new NrfPin(bus, pins.rx),
    rts: undefined,
    cts: undefined,
    format: 0,
  };
}

/** What the nRF51 and the nRF52 share. Constructing a board starts its crystal, its console and its clock. */
export abstract class NrfBoard extends BaseBoard {
  readonly clock: Clock;
  readonly dispatcher: Dispatcher;
  readonly console: SerialPort;
  protected readonly bus: Bus;
  protected readonly interrupts: Interrupts;
  protected readonly tickless: TicklessSystem;
  readonly #console: NrfSerial;
  #table: InstanceTable | undefined;
  #lowFrequencyClock: LowFrequencyClock | undefined;
  #lowFrequencyIsFixed = false;
  #chipIsLent = false;
  #serials: SerialInstances | undefined;
  #instances: Instances | undefined;
  #gpiote: Gpiote | undefined;
  #tickers: Pool | undefined;
  #lowPowerTickers: Pool | undefined;
  #calendar: RtcPort | undefined;
  #watchdog: WatchdogPort | undefined;
  #takenResetFlags: number | undefined;

  constructor(bus: Bus, processor: Processor, interrupts: Interrupts, console: NrfSerial, ticker: NrfTicker) {
    super();
    startCrystal(bus);
    awaitCrystal(new Peripheral(bus, BASE.CLOCK));
    console.configure(CONSOLE_BAUD_RATE);
    const system = new TicklessSystem(interrupts, ticker, console);
    console.lockOnRead = system.power;
    processor.install(system);
    this.clock = system.clock;
    this.dispatcher = system.dispatcher;
    this.console = console;
    this.bus = bus;
    this.interrupts = interrupts;
    this.#console = console;
    this.tickless = system;
  }

  protected abstract get chipData(): ChipData;
  protected abstract get pinMap(): PinMap;
  protected abstract get hasLowFrequencyCrystal(): boolean;
  protected abstract createInstances(): Instance[];
  protected abstract createSerial(uart: Peripheral, line: SerialLine): NrfSerial;
  protected abstract createSpi(claim: Claim, lines: SpiLines): SpiPort;
  protected abstract createI2c(claim: Claim, scl: NrfPin, sda: NrfPin): I2cPort;

  /** Sets the instances of the ports that are opened from now on. */
  assignInstances(table: InstanceTable): void {
    this.#table = table;
  }

  /** Chooses the source of the 32.768 kHz clock, before `rtc` or `lowPowerTicker` starts it. */
  useLowFrequencyClock(source: LowFrequencySource): void {
    if (
      source !== "rc" &&
      source !== "synthesized" &&
      !(source === "crystal" && this.hasLowFrequencyCrystal)
    ) {
      const sources = `${this.hasLowFrequencyCrystal ? '"crystal", ' : ""}"rc" or "synthesized"`;
      throw new HalError(
        "UNSUPPORTED",
        `${this.name} has no low-frequency source "${source}": choose ${sources}`,
      );
    }
    if (this.#lowFrequencyIsFixed)
      throw new HalError("BUSY", "the low-frequency clock runs already: choose its source first");
    this.lowFrequencyClock().choose(source);
  }

  pin(name: string): Pin {
    return new NrfPin(this.bus, findPin(this.pinMap, name));
  }

  override pinGroup(names: readonly string[]): PinGroup {
    const numbers = names.map((name) => findPin(this.pinMap, name));
    if (numbers.some((number, index) => numbers.indexOf(number) < index))
      throw new HalError("INVALID_PIN", "a pin is given twice for one group");
    return super.pinGroup(names);
  }

  pinNames(): string[] {
    return pinNamesOf(this.pinMap);
  }

  override chip(options?: ChipOptions): Chip {
    if (!this.#chipIsLent && !options?.holdsOwnLocks) {
      this.keepFastClock("board.chip()");
      this.#chipIsLent = true;
    }
    return { name: this.chipData.name, bus: this.bus, interrupts: this.interrupts, locks: this.locks };
  }

  override pinInterrupt(pin: string, pull: Pull): PinInterrupt {
    return this.gpiote().openInput(this.pinFor(pin, "a pin interrupt"), pull);
  }

  override serial(settings: SerialSettings): SerialPort & Closeable {
    const line: SerialLine = {
      tx: this.pinFor(settings.tx, "serial tx"),
      rx: this.pinFor(settings.rx, "serial rx"),
      rts: this.#optionalPin(settings.rts, "serial rts"),
      cts: this.#optionalPin(settings.cts, "serial cts"),
      format: this.#serialFormat(settings),
    };
    this.requireDistinct([line.tx, line.rx, line.rts, line.cts]);
    const row = this.#table?.serial?.find((each) => this.#names(each.tx, line.tx));
    this.#serials ??= new SerialInstances(this.#console, this.chipData.uarts.length);
    const serials = this.#serials;
    const index = serials.choose(line, row?.instance);
    const port = this.createSerial(new Peripheral(this.bus, this.chipData.uarts[index]), line);
    serials.add(port, index);
    this.keepFastClock("serial");
    port.onClose = () => {
      serials.remove(port);
      this.locks.unlockDeepSleep("serial");
    };
    return port;
  }

  override i2c(pins: I2cPins): I2cPort {
    const scl = this.pinFor(pins.scl, "I2C scl");
    const sda = this.pinFor(pins.sda, "I2C sda");
    return this.createI2c(this.claimI2c("i2c", scl, sda), scl, sda);
  }

  override spi(pins: SpiPins): SpiPort {
    if (pins.threeWire) throw new HalError("UNSUPPORTED", `${this.name} has no three-wire SPI`);
    const lines = this.#spiLines(pins);
    return this.createSpi(this.#claimSpi("spi", lines), lines);
  }

  override spiSlave(pins: SpiSlavePins): SpiSlavePort {
    const lines = this.#spiLines(pins);
    const claim = this.#claimSpi("spiSlave", lines);
    const slave = new Spis(claim, this.interrupts, this.locks, lines, this.chipData.dmaLimit);
    if (lines.ssel !== undefined) slave.waker = this.wakeOnSelect(lines.ssel);
    return slave;
  }

  override watchdog(): WatchdogPort {
    this.#watchdog ??= new NrfWatchdog(this.bus, this.#resetFlags());
    return this.#watchdog;
  }

  resetReason(): ResetReason {
    return resetReasonFor(this.#resetFlags());
  }

  override rtc(): RtcPort {
    this.#startLowFrequencyClock();
    this.#calendar ??= new Calendar(new Peripheral(this.bus, BASE.RTC0), this.interrupts);
    return this.#calendar;
  }

  override random(): RandomPort {
    return new NrfRandom(this.bus, this.clock);
  }

  override flash(): FlashPort {
    return new NrfFlash(this.bus, this.usableFlashSize, this.chipData.pageSize);
  }

  override ticker(): HardwareTicker & Closeable {
    this.#tickers ??= new Pool("ticker", 1);
    const pool = this.#tickers;
    pool.take();
    this.keepFastClock("ticker");
    return new NrfTicker(
      new Peripheral(this.bus, BASE.TIMER1),
      this.interrupts,
      this.chipData.timerBits,
      () => {
        pool.release(0);
        this.locks.unlockDeepSleep("ticker");
      },
    );
  }

  override lowPowerTicker(): HardwareTicker & Closeable {
    this.#lowPowerTickers ??= new Pool("low-power ticker", 1);
    const pool = this.#lowPowerTickers;
    pool.take();
    this.#startLowFrequencyClock();
    return new LowPowerTicker(new Peripheral(this.bus, BASE.RTC1), this.interrupts, () => pool.release(0));
  }

  /** A board with a bootloader at the top of flash leaves that out. */
  protected get usableFlashSize(): number {
    return this.chipData.flashSize;
  }

  protected pinNumbered(number: number): Pin {
    return new NrfPin(this.bus, number);
  }

  protected get locks(): PowerPort {
    return this.tickless.power;
  }

  /** Locks deep sleep, and waits for the crystal, which may still be starting after the last one. */
  protected keepFastClock(holder: string): void {
    this.locks.lockDeepSleep(holder);
    awaitCrystal(new Peripheral(this.bus, BASE.CLOCK));
  }

  protected lowFrequencyClock(): LowFrequencyClock {
    this.#lowFrequencyClock ??= new LowFrequencyClock(this.bus, this.clock, {
      defaultSource: () => {
        const source = lfClockSource ?? "crystal";
        return source === "crystal" && !this.hasLowFrequencyCrystal ? "rc" : source;
      },
      isNrf52: () => this.chipData.name !== "nRF51822",
    });
    return this.#lowFrequencyClock;
  }

  /** Undefined until an SPI or I2C port has been opened. */
  protected get busInstances(): Instances | undefined {
    return this.#instances;
  }

  /** For a chip whose core must be awake as an SPI slave is selected. */
  protected wakeOnSelect(_ssel: NrfPin): Closeable | undefined {
    return undefined;
  }

  protected gpiote(): Gpiote {
    this.#gpiote ??= new Gpiote(this.bus, this.interrupts, this.chipData.gpioteChannels);
    return this.#gpiote;
  }

  protected pinFor(name: string, role: string, candidates?: readonly number[]): NrfPin {
    return new NrfPin(this.bus, findPinFor(this.pinMap, name, role, candidates));
  }

  /** Prepares the pin, and returns its place among the converter's inputs. */
  protected analogInput(name: string, inputs: readonly number[]): number {
    const pin = this.pinFor(name, "an analog input", inputs);
    pin.disconnect();
    return inputs.indexOf(pin.number);
  }

  protected claimI2c(kind: BusKind, scl: NrfPin, sda: NrfPin): Claim {
    const row = this.#table?.i2c?.find((each) => this.#names(each.scl, scl));
    return this.#claim(kind, [scl, sda], row?.instance);
  }

  protected requireDistinct(pins: readonly (NrfPin | undefined)[]): void {
    for (const pin of pins) {
      if (pin !== undefined && pins.some((other) => other !== pin && other?.number === pin.number)) {
        throw new HalError("INVALID_PIN", `${pinName(pin.number)} is given for two signals of one port`);
      }
    }
  }

  #resetFlags(): number {
    this.#takenResetFlags ??= takeResetFlags(this.bus);
    return this.#takenResetFlags;
  }

  #optionalPin(name: string | undefined, role: string): NrfPin | undefined {
    return name === undefined ? undefined : this.pinFor(name, role);
  }

  #names(name: string, pin: NrfPin): boolean {
    return findPin(this.pinMap, name) === pin.number;
  }

  #serialFormat({ parity = "none", stopBits = 1 }: SerialSettings): number {
    if (parity !== "none" && parity !== "even") {
      throw new HalError("UNSUPPORTED", `${this.name} has no ${parity} parity, only none or even`);
    }
    if (stopBits !== 1 && !(stopBits === 2 && this.chipData.hasTwoStopBits)) {
      throw new HalError("UNSUPPORTED", `${this.name} cannot send ${stopBits} stop bits`);
    }
    return (
      (parity === "even" ? UART_CONFIG.PARITY_Included : 0) | (stopBits === 2 ? UARTE_CONFIG.STOP_Two : 0)
    );
  }

  #spiLines(pins: SpiPins): SpiLines {
    return {
      sclk: this.pinFor(pins.sclk, "SPI sclk"),
      mosi: this.#optionalPin(pins.mosi, "SPI mosi"),
      miso: this.#optionalPin(pins.miso, "SPI miso"),
      ssel: this.#optionalPin(pins.ssel, "SPI ssel"),
    };
  }

  #claimSpi(kind: BusKind, { sclk, mosi, miso, ssel }: SpiLines): Claim {
    const row = this.#table?.spi?.find((each) => this.#names(each.sclk, sclk));
    return this.#claim(kind, [sclk, mosi, miso, ssel], row?.instance);
  }

  #claim(kind: BusKind, pins: readonly (NrfPin | undefined)[], assigned: number | undefined): Claim {
    this.requireDistinct(pins);
    this.#instances ??= new Instances(this.createInstances());
    return this.#instances.claim(kind, pins, assigned);
  }

  #startLowFrequencyClock(): void {
    if (this.#lowFrequencyIsFixed) return;
    const clock = this.lowFrequencyClock();
    if (lfClockSource !== undefined) this.useLowFrequencyClock(clock.chosen ?? lfClockSource);
    this.#lowFrequencyIsFixed = true;
    // A synthesized clock is only as good as the fast one, whose crystal deep sleep would stop.
    if (clock.source === "synthesized") this.keepFastClock("synthesized clock");
    clock.start();
  }
}
