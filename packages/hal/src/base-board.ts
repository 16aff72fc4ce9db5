import type { AnalogInPort, AnalogOutPort } from "./analog.js";
import type { Board, Chip, ChipOptions, Peripheral } from "./board.js";
import type { CanPins, CanPort } from "./can.js";
import type { Clock } from "./clock.js";
import type { Closeable } from "./closeable.js";
import type { CrcPort } from "./crc.js";
import type { Dispatcher } from "./dispatcher.js";
import type { DmaPort } from "./dma.js";
import type { EmacPort } from "./emac.js";
import { HalError } from "./error.js";
import type { FlashPort } from "./flash.js";
import type { ButtonWiring, LedWiring, Pin, PinInterrupt, Pull } from "./gpio.js";
import type { I2cPins, I2cPort } from "./i2c.js";
import type { I2cSlavePort } from "./i2c-slave.js";
import { type PinGroup, PlainPinGroup } from "./pin-group.js";
import type { PowerPort } from "./power.js";
import type { PwmPort } from "./pwm.js";
import type { QspiPins, QspiPort } from "./qspi.js";
import type { RadioPort } from "./radio.js";
import type { RandomPort } from "./random.js";
import type { RtcPort } from "./rtc.js";
import type { SerialPort, SerialSettings } from "./serial.js";
import type { SpiPins, SpiPort, SpiSlavePins, SpiSlavePort } from "./spi.js";
import type { HardwareTicker } from "./ticker.js";
import type { TracePort } from "./trace.js";
import type { WatchdogPort } from "./watchdog.js";

/** A board that lacks every peripheral. A real one overrides those that it has, and `has` to match. */
export abstract class BaseBoard implements Board {
  abstract readonly name: string;
  abstract readonly clock: Clock;
  abstract readonly dispatcher: Dispatcher;
  abstract readonly console: SerialPort;
  abstract get led(): LedWiring;
  abstract pin(name: string): Pin;

  has(_peripheral: Peripheral): boolean {
    return false;
  }

  get button(): ButtonWiring {
    throw this.#lacks("button");
  }

  pinInterrupt(_pin: string, _pull: Pull): PinInterrupt {
    throw this.#lacks("pinInterrupt");
  }

  serial(_settings: SerialSettings): SerialPort & Closeable {
    throw this.#lacks("serial");
  }

  i2c(_pins: I2cPins): I2cPort {
    throw this.#lacks("i2c");
  }

  i2cSlave(_pins: I2cPins): I2cSlavePort {
    throw this.#lacks("i2cSlave");
  }

  spi(_pins: SpiPins): SpiPort {
    throw this.#lacks("spi");
  }

  spiSlave(_pins: SpiSlavePins): SpiSlavePort {
    throw this.#lacks("spiSlave");
  }

  qspi(_pins: QspiPins): QspiPort {
    throw this.#lacks("qspi");
  }

  analogIn(_pin: string): AnalogInPort {
    throw this.#lacks("analogIn");
  }

  analogOut(_pin: string): AnalogOutPort {
    throw this.#lacks("analogOut");
  }

  can(_pins: CanPins): CanPort {
    throw this.#lacks("can");
  }

  pinGroup(pins: readonly string[]): PinGroup {
    return new PlainPinGroup(pins.map((name) => this.pin(name)));
  }

  pwm(_pin: string): PwmPort {
    throw this.#lacks("pwm");
  }

  watchdog(): WatchdogPort {
    throw this.#lacks("watchdog");
  }

  rtc(): RtcPort {
    throw this.#lacks("rtc");
  }

  random(): RandomPort {
    throw this.#lacks("random");
  }

  flash(): FlashPort {
    throw this.#lacks("flash");
  }

  power(): PowerPort {
    throw this.#lacks("power");
  }

  trace(): TracePort {
    throw this.#lacks("trace");
  }

  crc(): CrcPort {
    throw this.#lacks("crc");
  }

  ethernet(): EmacPort {
    throw this.#lacks("ethernet");
  }

  radio(): RadioPort {
    throw this.#lacks("radio");
  }

  dma(_request?: string): DmaPort {
    throw this.#lacks("dma");
  }

  ticker(): HardwareTicker & Closeable {
    throw this.#lacks("ticker");
  }

  lowPowerTicker(): HardwareTicker & Closeable {
    throw this.#lacks("lowPowerTicker");
  }

  chip(_options?: ChipOptions): Chip {
    throw new HalError("UNSUPPORTED", `${this.name} gives no access to its registers`);
  }

  #lacks(peripheral: Peripheral): HalError {
    return new HalError(
      "UNSUPPORTED",
      `${this.name} has no ${peripheral}: ask board.has("${peripheral}") first`,
    );
  }
}
