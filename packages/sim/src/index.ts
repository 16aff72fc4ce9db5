export { type AppOptions, runApp } from "./app.js";
export type { SystemBus } from "./bus.js";
export { PushButton, type PushButtonOptions } from "./button.js";
export type { Core, CoreState } from "./core/core.js";
export { SimError } from "./error.js";
export { FlashMemory, type FlashMemorySpec } from "./flash-memory.js";
export type { KeptMemory, SavedMemory } from "./kept-memory.js";
export { Machine, type MachineOptions, type ModelOptions } from "./machine.js";
export type { PinMux } from "./pin-mux.js";
export { PowerMeter, type PowerTotals } from "./power/meter.js";
export type { ChipPower, PowerModel } from "./power/model.js";
export type { PowerReport, PowerSample } from "./power/report.js";
export { CanBus, type CanNode, CanPeer, canFrameNs } from "./protocols/can.js";
export { EthernetCable, type EthernetPhy } from "./protocols/ethernet.js";
export { attachI2cTarget, followI2c, I2cController, type I2cDevice, type I2cLines } from "./protocols/i2c.js";
export { I2cPeer } from "./protocols/i2c-master.js";
export { pwmWaveform } from "./protocols/pwm.js";
export { attachQspiTarget, QspiMaster, type QspiStep, type QspiWiring } from "./protocols/qspi.js";
export {
  type Antenna,
  type Position,
  type RadioListener,
  RadioMedium,
  type RadioMediumOptions,
  RadioPeer,
  RadioTiming,
} from "./protocols/radio.js";
export { SimulatedRadio } from "./protocols/simulated-radio.js";
export { attachSpiTarget, type SpiDevice, type SpiLines, SpiMaster } from "./protocols/spi.js";
export {
  receiveUart,
  type UartFault,
  type UartFormat,
  type UartLines,
  UartPeer,
  uartFrame,
} from "./protocols/uart.js";
export { SeededRandom } from "./random.js";
export {
  type AccessBits,
  type Region,
  RegisterBlock,
  type RegisterBlockSpec,
  type RegisterSpec,
  registerArray,
} from "./registers.js";
export { modelRig } from "./rig.js";
export { type Scheduled, VirtualTime, type Waveform } from "./time.js";
export { VcdWriter } from "./vcd.js";
export { type Line, type Terminal, Wire } from "./wire.js";
