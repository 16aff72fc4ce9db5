import {
  type AnalogOutPort,
  BaseBoard,
  type Bus,
  type CanPins,
  type CanPort,
  type Chip,
  type Clock,
  type Closeable,
  type CrcPort,
  type Dispatcher,
  HalError,
  type HardwareTicker,
  type Interrupts,
  type LedWiring,
  type Pin,
  type PinGroup,
  type PinInterrupt,
  type PowerPort,
  type Processor,
  type Pull,
  type PwmPort,
  type QspiPins,
  type QspiPort,
  type RandomPort,
  type ResetReason,
  type SerialPort,
  type SerialSettings,
  type TracePort,
  type WatchdogPort,
} from "@solder-os/hal";
import { CONSOLE_BAUD_RATE, TicklessSystem } from "@solder-os/targets-cortex-m";
import { type CanRoutes, Stm32Can } from "./drivers/can.js";
import type { ClockTree } from "./drivers/clock-tree.js";
import { Stm32Console } from "./drivers/console.js";
import { Stm32Crc } from "./drivers/crc.js";
import { type AnalogOutRoutes, Stm32AnalogOut } from "./drivers/dac.js";
import { Stm32Exti } from "./drivers/exti.js";
import type { ExtiLines } from "./drivers/exti-lines.js";
import type { Stm32Pin } from "./drivers/gpio.js";
import type { I2cRoutes } from "./drivers/i2c.js";
import { Stm32PinGroup } from "./drivers/pin-group.js";
import { type PwmRoute, Stm32Pwm } from "./drivers/pwm.js";
import { type QspiRoutes, Stm32Qspi } from "./drivers/qspi.js";
import { Stm32Random } from "./drivers/random.js";
import { type ResetLayout, takeResetFlags, takeResetReason } from "./drivers/reset-reason.js";
import { type SerialRoutes, Stm32Serial } from "./drivers/serial.js";
import type { SpiRoutes } from "./drivers/spi-format.js";
import { Stm32StopMode } from "./drivers/stop-mode.js";
import { SpareTicker, Stm32Ticker } from "./drivers/ticker.js";
import { openTrace } from "./drivers/trace.js";
import type { Stm32Usart } from "./drivers/usart.js";
import type { WakeTimer } from "./drivers/wake-timer.js";
import { LSI_CYCLES_PER_MS, Stm32Watchdog } from "./drivers/watchdog.js";
import { findPin, type Pinout, pinNamesOf } from "./pinout.js";
import { restartUnit } from "./rcc.js";
import { Resources } from "./resources.js";
import { Trait, type Unit } from "./units.js";

export interface ConsolePin {
  readonly name: string;
  readonly port: number;
  readonly line: number;
  readonly alternate: number;
}

/** What a board takes for itself as it starts. */
export interface Wiring {
  readonly console: Unit;
  readonly tx: ConsolePin;
  readonly rx: ConsolePin;
  /** The one behind the board's clock. */
  readonly timer: Unit;
}

/**
 * Any board with an STM32. A family's subclass chooses the versions of the drivers, and a generated subclass of that
 * has the chip's tables. Those are getters, so that an app pays only for the ones that it uses.
 */
export abstract class Stm32Board extends BaseBoard {
  readonly clock: Clock;
  readonly dispatcher: Dispatcher;
  readonly console: SerialPort;
  protected readonly bus: Bus;
  protected readonly interrupts: Interrupts;
  readonly #clocks: ClockTree;
  readonly #wiring: Wiring;
  readonly #usart: Stm32Usart;
  readonly #ticker: Stm32Ticker;
  readonly #system: TicklessSystem;
  // Each is made at its first use, so that an app pays only for what it opens.
  #madeResources: Resources | undefined = undefined;
  #exti: Stm32Exti | undefined = undefined;
  #pwm: Stm32Pwm | undefined = undefined;
  #watchdog: Stm32Watchdog | undefined = undefined;
  #gaveChip = false;
  #takenResetFlags: number | undefined = undefined;
  #resetReason: ResetReason | undefined = undefined;

  /** The clocks must have been started. */
  constructor(bus: Bus, processor: Processor, interrupts: Interrupts, clocks: ClockTree, wiring: Wiring) {
    super();
    this.bus = bus;
    this.interrupts = interrupts;
    this.#clocks = clocks;
    this.#wiring = wiring;
    const { tx, rx, timer } = wiring;
    // A bootloader may have left these running, with settings of its own.
    restartUnit(bus, wiring.console);
    restartUnit(bus, timer);
    const usart = this.usartOn(wiring.console, clocks.apbHz);
    usart.configure(CONSOLE_BAUD_RATE);
    this.pinAt(tx.port, tx.line).configureAlternate(tx.alternate, "push-pull", "none");
    this.pinAt(rx.port, rx.line).configureAlternateInput(rx.alternate, "up");
    this.#usart = usart;
    this.#ticker = new Stm32Ticker(
      bus,
      interrupts,
      timer,
      clocks.timerHz,
      (timer.traits & Trait.wide) === 0 ? 16 : 32,
    );
    this.#system = new TicklessSystem(interrupts, this.#ticker, usart);
    this.#system.limitConsoleWaits();
    this.console = new Stm32Console(usart, this.#system.power);
    this.clock = this.#system.clock;
    this.dispatcher = this.#system.dispatcher;
    processor.install(this.#system);
  }

  /** The constructor calls these two, so they may use only `bus` and `interrupts`. */
  protected abstract pinAt(port: number, line: number): Stm32Pin;
  protected abstract usartOn(unit: Unit, clockHz: number): Stm32Usart;
  protected abstract openLines(): ExtiLines;
  protected abstract get resetLayout(): ResetLayout;

  protected abstract get chipName(): string;
  protected abstract get pinout(): Pinout;
  protected abstract get flashSize(): number;
  protected abstract get serialRoutes(): SerialRoutes;
  protected abstract get i2cRoutes(): I2cRoutes;
  protected abstract get spiRoutes(): SpiRoutes;
  protected abstract get pwmRoutes(): readonly PwmRoute[];
  /** In the order of the converter's channels. One that has no pin has "". */
  protected abstract get analogPins(): readonly string[];
  protected abstract get converterUnit(): Unit;
  protected abstract get crcUnit(): Unit;
  protected abstract get spareTimer(): Unit;

  protected get watchdogCyclesPerMs(): number {
    return LSI_CYCLES_PER_MS;
  }

  get led(): LedWiring {
    throw new HalError("UNSUPPORTED", `${this.name} has no LED: give it one as "led" in solder.json`);
  }

  pin(name: string): Pin {
    const place = findPin(this.pinout, name);
    return this.pinAt(place >> 4, place & 15);
  }

  pinNames(): string[] {
    return pinNamesOf(this.pinout);
  }

  override pinGroup(names: readonly string[]): PinGroup {
    const places = names.map((name) => findPin(this.pinout, name));
    return new Stm32PinGroup(places.map((place) => this.pinAt(place >> 4, place & 15)));
  }

  override pinInterrupt(pin: string, pull: Pull): PinInterrupt {
    this.#exti ??= new Stm32Exti(this.resources(), this.openLines());
    return this.#exti.open(pin, pull);
  }

  override serial(settings: SerialSettings): SerialPort & Closeable {
    return new Stm32Serial(this.resources(), settings, this.serialRoutes);
  }

  override pwm(pin: string): PwmPort {
    this.#pwm ??= new Stm32Pwm(this.resources());
    return this.#pwm.open(pin, this.pwmRoutes);
  }

  override watchdog(): WatchdogPort {
    this.#watchdog ??= new Stm32Watchdog(this.bus, this.clock, this.watchdogCyclesPerMs, this.#resetFlags());
    return this.#watchdog;
  }

  resetReason(): ResetReason {
    this.#resetReason ??= takeResetReason(this.bus, this.resetLayout, this.#resetFlags());
    return this.#resetReason;
  }

  override power(): PowerPort {
    return this.#system.power;
  }

  override crc(): CrcPort {
    return new Stm32Crc(this.resources(), this.crcUnit);
  }

  override ticker(): HardwareTicker & Closeable {
    return new SpareTicker(this.resources(), this.spareTimer);
  }

  /** Nothing says which clocks the app's own driver needs, so deep sleep is forbidden. */
  override chip(): Chip {
    if (!this.#gaveChip) this.#system.power.lockDeepSleep("board.chip()");
    this.#gaveChip = true;
    return { name: this.chipName, bus: this.bus, interrupts: this.interrupts };
  }

  protected enableStopMode(timer: WakeTimer, lines: ExtiLines): void {
    const { bus, interrupts } = this;
    this.#system.enableDeepSleep(
      new Stm32StopMode({
        bus,
        interrupts,
        timer,
        lines,
        ticker: this.#ticker,
        console: this.#usart,
        clocks: this.#clocks,
      }),
    );
  }

  protected openTrace(): TracePort {
    return openTrace(this.resources());
  }

  protected openQspi(pins: QspiPins, routes: QspiRoutes): QspiPort {
    return new Stm32Qspi(this.resources(), pins, routes);
  }

  protected openCan(pins: CanPins, routes: CanRoutes): CanPort {
    return new Stm32Can(this.resources(), pins, routes);
  }

  protected openAnalogOut(pin: string, routes: AnalogOutRoutes): AnalogOutPort {
    return new Stm32AnalogOut(this.resources(), pin, routes);
  }

  protected openRandom(unit: Unit): RandomPort {
    return new Stm32Random(this.resources(), unit);
  }

  protected resources(): Resources {
    if (this.#madeResources === undefined) {
      const { coreHz, apbHz, timerHz } = this.#clocks;
      this.#madeResources = new Resources({
        bus: this.bus,
        interrupts: this.interrupts,
        clock: this.clock,
        power: this.#system.power,
        pinout: this.pinout,
        coreHz,
        apbHz,
        timerHz,
        pinAt: (port, line) => this.pinAt(port, line),
        usartOn: (unit) => this.usartOn(unit, apbHz),
      });
      const { console, tx, rx } = this.#wiring;
      this.#madeResources.claim([console.name, tx.name, rx.name]);
    }
    return this.#madeResources;
  }

  #resetFlags(): number {
    this.#takenResetFlags ??= takeResetFlags(this.bus, this.resetLayout);
    return this.#takenResetFlags;
  }
}
