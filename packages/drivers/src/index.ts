export type { WaitOptions } from "@solder-os/events";
export { AnalogIn } from "./analog-in.js";
export { AnalogOut } from "./analog-out.js";
export { AnalogSampler, type AnalogSamplerOptions } from "./analog-sampler.js";
export { AtExchange } from "./at/exchange.js";
export { AtFramer, type AtFramerOptions, type AtPayloadFormat } from "./at/framer.js";
export { AtParser, type AtParserOptions, type AtSendOptions } from "./at/parser.js";
export {
  type AtCommand,
  type AtEscapes,
  type AtValue,
  formatAtCommand,
  parseAtValues,
  valuesAfter,
} from "./at/values.js";
export { Button, type ButtonOptions } from "./button.js";
export { Can, type CanMatch, type CanMessage, type CanOptions } from "./can.js";
export {
  CRC7_MMC,
  CRC8_MAXIM,
  CRC8_SMBUS,
  CRC16_ARC,
  CRC16_CCITT_FALSE,
  CRC16_MODBUS,
  CRC16_X25,
  CRC16_XMODEM,
  CRC32,
  CRC32_MPEG2,
  CRC32C,
} from "./crc/algorithms.js";
export { Crc, type CrcMode, type CrcOptions } from "./crc/crc.js";
export { DeepSleepLock } from "./deep-sleep-lock.js";
export { BusIn, type BusInOptions, BusOut, type BusOutOptions } from "./digital-bus.js";
export { DigitalIn, type DigitalInOptions } from "./digital-in.js";
export { DigitalOut, type DigitalOutOptions } from "./digital-out.js";
export { DriverError, type DriverErrorCode } from "./error.js";
export { Flash } from "./flash.js";
export { I2c, type I2cOptions } from "./i2c.js";
export { I2cSlave, type I2cSlaveOptions } from "./i2c-slave.js";
export { InterruptIn, type InterruptInOptions } from "./interrupt-in.js";
export { Led } from "./led.js";
export { PeriodicInterrupt, type PeriodicInterruptOptions } from "./periodic-interrupt.js";
export { PwmOut, type PwmOutOptions } from "./pwm-out.js";
export { Qspi, type QspiOptions } from "./qspi.js";
export { Random } from "./random.js";
export { Rtc } from "./rtc.js";
export { ByteRing } from "./serial/byte-ring.js";
export { Serial, type SerialOptions, type SerialReadiness } from "./serial/serial.js";
export { SpiBus } from "./spi/bus.js";
export type { SpiDevice, SpiDeviceOptions } from "./spi/device.js";
export type { SpiFrameOptions } from "./spi/frames.js";
export { SpiSlave, type SpiSlaveOptions } from "./spi/slave.js";
export { Trace } from "./trace.js";
export type { DriverOptions } from "./waiter.js";
export { Watchdog } from "./watchdog.js";
