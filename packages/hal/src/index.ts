export type { AnalogInPort, AnalogOutPort, AnalogSamplerPort } from "./analog.js";
export { BaseBoard } from "./base-board.js";
export type { Board, Chip, ChipOptions, FullBoard, Peripheral } from "./board.js";
export { type Bus, isInRam } from "./bus.js";
export type { ByteStream } from "./byte-stream.js";
export {
  type CanErrors,
  type CanFilter,
  type CanFrame,
  type CanMode,
  type CanPins,
  type CanPort,
  createCanFrame,
  fitsCanId,
  isCanFrame,
} from "./can.js";
export type { BoardDescription, ChipPin, ChipSet, ChipSummary, MadeBoard, Refuse } from "./chip-set.js";
export type { Alarm, Clock } from "./clock.js";
export type { Closeable } from "./closeable.js";
export type { CrcAlgorithm, CrcPort } from "./crc.js";
export type { Dispatcher, Task } from "./dispatcher.js";
export type { DmaItems, DmaMode, DmaPort } from "./dma.js";
export type { EmacPort } from "./emac.js";
export { type ErrorKind, HalError, type HalErrorCode, invalidPin } from "./error.js";
export type { FlashPort, FlashRange } from "./flash.js";
export type { ButtonWiring, Drive, LedWiring, Pin, PinInterrupt, Pull } from "./gpio.js";
export type { HeapStatistics } from "./heap-statistics.js";
export type { I2cPins, I2cPort } from "./i2c.js";
export { type I2cRequest, type I2cSlavePort, isI2cSlaveAddress } from "./i2c-slave.js";
export type { InterruptPriority, Interrupts } from "./interrupts.js";
export { type PinGroup, PlainPinGroup } from "./pin-group.js";
export type { PinName, PinNames } from "./pin-name.js";
export type { LockWatcher, PowerPort } from "./power.js";
export type { Processor, System } from "./processor.js";
export type { PwmPort } from "./pwm.js";
export type { QspiCommand, QspiLines, QspiPhase, QspiPins, QspiPort } from "./qspi.js";
export { isRadioChannel, isRadioFrame, RadioLimits, type RadioPort } from "./radio.js";
export { RadioFilter } from "./radio-filter.js";
export type { RandomPort } from "./random.js";
export type { ResetReason } from "./reset-reason.js";
export type { RtcPort } from "./rtc.js";
export type { Parity, SerialBlockWriter, SerialPort, SerialSettings } from "./serial.js";
export {
  checkSpiFormat,
  checkSpiTransfer,
  type SpiCapabilities,
  type SpiFormat,
  type SpiFrames,
  type SpiPins,
  type SpiPort,
  type SpiSlavePins,
  type SpiSlavePort,
} from "./spi.js";
export { Status } from "./status.js";
export type { HardwareTicker } from "./ticker.js";
export type { TracePort } from "./trace.js";
export { WaitLimit, type WaitOptions } from "./wait.js";
export type { WatchdogPort } from "./watchdog.js";
