import type { AnalogInPort, AnalogOutPort } from "./analog.js";
import type { Bus } from "./bus.js";
import type { CanPins, CanPort } from "./can.js";
import type { Clock } from "./clock.js";
import type { Closeable } from "./closeable.js";
import type { CrcPort } from "./crc.js";
import type { Dispatcher } from "./dispatcher.js";
import type { DmaPort } from "./dma.js";
import type { EmacPort } from "./emac.js";
import type { FlashPort } from "./flash.js";
import type { ButtonWiring, LedWiring, Pin, PinInterrupt, Pull } from "./gpio.js";
import type { I2cPins, I2cPort } from "./i2c.js";
import type { I2cSlavePort } from "./i2c-slave.js";
import type { Interrupts } from "./interrupts.js";
import type { PinGroup } from "./pin-group.js";
import type { PinName } from "./pin-name.js";
import type { PowerPort } from "./power.js";
import type { PwmPort } from "./pwm.js";
import type { QspiPins, QspiPort } from "./qspi.js";
import type { RadioPort } from "./radio.js";
import type { RandomPort } from "./random.js";
import type { ResetReason } from "./reset-reason.js";
import type { RtcPort } from "./rtc.js";
import type { SerialPort, SerialSettings } from "./serial.js";
import type { SpiPins, SpiPort, SpiSlavePins, SpiSlavePort } from "./spi.js";
import type { HardwareTicker } from "./ticker.js";
import type { TracePort } from "./trace.js";
import type { WatchdogPort } from "./watchdog.js";

/** The members of `Board` that a board may lack. */
export type Peripheral =
  | "button"
  | "pinInterrupt"
  | "serial"
  | "i2c"
  | "i2cSlave"
  | "spi"
  | "spiSlave"
  | "qspi"
  | "analogIn"
  | "analogOut"
  | "can"
  | "pwm"
  | "watchdog"
  | "rtc"
  | "random"
  | "flash"
  | "power"
  | "trace"
  | "crc"
  | "ethernet"
  | "radio"
  | "dma"
  | "ticker"
  | "lowPowerTicker";

/** What a driver needs for a peripheral that has no port here, such as the nRF52's NFCT. */
export interface Chip {
  /** As its maker writes it, such as "nRF52840". */
  readonly name: string;
  readonly bus: Bus;
  readonly interrupts: Interrupts;
  /** For a driver that holds its own locks. Unlike `board.power()`, it changes nothing else about sleep. */
  readonly locks?: Pick<PowerPort, "lockDeepSleep" | "unlockDeepSleep">;
}

export interface ChipOptions {
  /** The driver locks deep sleep whenever it needs a fast clock, so the board need not do so for good. */
  readonly holdsOwnLocks?: boolean;
}

/**
 * The ports of one board. An app hands them to the subsystems that it uses.
 *
 * A pin is named as in the chip's manual ("PA5", "P0.13") or as printed on the board ("D13", "A0"). The methods
 * after `pin` open a peripheral, which costs no flash unless the app calls them. They may allocate, and throw a
 * `HalError` with nothing changed: UNSUPPORTED if the board lacks the peripheral or a setting, INVALID_PIN, or
 * BUSY if no instance is free. A port that has no `close` is shared by all who ask for it.
 */
export interface Board {
  /** The target's name, as `solder targets` lists it. */
  readonly name: string;
  readonly clock: Clock;
  readonly dispatcher: Dispatcher;
  /** The port behind `console.log`. It is running when the app starts. */
  readonly console: SerialPort;
  readonly led: LedWiring;
  /** The first user button. Throws if there is none. */
  readonly button: ButtonWiring;
  has(peripheral: Peripheral): boolean;
  /** Finds a pin, or throws a RangeError. */
  pin(name: PinName): Pin;
  /** The names of its pins, for editors and for the build's check. `pin` may take other spellings too. */
  pinNames?(): string[];
  /** Makes the pin an input. */
  pinInterrupt(pin: PinName, pull: Pull): PinInterrupt;
  /** It starts at its first `configure`. */
  serial(settings: SerialSettings): SerialPort & Closeable;
  i2c(pins: I2cPins): I2cPort;
  spi(pins: SpiPins): SpiPort;
  spiSlave(pins: SpiSlavePins): SpiSlavePort;
  qspi(pins: QspiPins): QspiPort;
  analogIn(pin: PinName): AnalogInPort;
  pwm(pin: PinName): PwmPort;
  /** A board that does not extend `BaseBoard` may lack these methods. */
  analogOut?(pin: PinName): AnalogOutPort;
  can?(pins: CanPins): CanPort;
  i2cSlave?(pins: I2cPins): I2cSlavePort;
  pinGroup?(pins: readonly PinName[]): PinGroup;
  /** For IEEE 802.15.4. */
  radio?(): RadioPort;
  watchdog(): WatchdogPort;
  rtc(): RtcPort;
  random(): RandomPort;
  flash(): FlashPort;
  power(): PowerPort;
  trace(): TracePort;
  crc(): CrcPort;
  ethernet(): EmacPort;
  /**
   * A channel that a peripheral's request paces, named as in the chip's manual ("TIM1_UP"). With none, it copies
   * memory. A board that has no DMA may lack the method.
   */
  dma?(request?: string): DmaPort;
  /** A counter of 250 kHz or more, other than the one behind `clock`. */
  ticker(): HardwareTicker & Closeable;
  /** A counter of 4 to 64 kHz that runs in deep sleep. */
  lowPowerTicker(): HardwareTicker & Closeable;
  /** Nothing keeps a driver that is built on this away from what the board itself uses. */
  chip(options?: ChipOptions): Chip;
  /**
   * What the chip's registers say of the last reset. The first call clears them, and later calls give the same answer.
   * An app reads `resetReason` of `@solder-os/board/system`, which is "unknown" for a board that lacks this.
   */
  resetReason?(): ResetReason;
}

/** What every subclass of `BaseBoard` is. A method for a peripheral that it lacks throws. */
export type FullBoard = Board &
  Required<Pick<Board, "analogOut" | "can" | "i2cSlave" | "pinGroup" | "radio">>;
