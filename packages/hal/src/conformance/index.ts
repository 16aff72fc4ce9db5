export { analogOutSuite } from "./analog-out.js";
export { canSuite } from "./can.js";
export { crcSuite, flashSuite, randomSuite, traceSuite } from "./data.js";
export { type DmaPacer, dmaSuite } from "./dma.js";
export { emacSuite } from "./emac.js";
export { i2cSuite } from "./i2c.js";
export { i2cSlaveSuite } from "./i2c-slave.js";
export { pinGroupSuite } from "./pin-group.js";
export { analogInSuite, gpioSuite, pinInterruptSuite, pwmSuite } from "./pins.js";
export { qspiSuite } from "./qspi.js";
export { radioSuite } from "./radio.js";
export {
  type Bench,
  boardRig,
  type CanPeer,
  type Edge,
  type I2cMaster,
  type I2cScript,
  type QspiRecord,
  type RadioPeer,
  type Rig,
} from "./rig.js";
export { analogSamplerSuite } from "./sampler.js";
export { serialSuite } from "./serial.js";
export { spiSlaveSuite, spiSuite } from "./spi.js";
export { clockSuite, dispatcherSuite, powerSuite, rtcSuite, watchdogSuite } from "./system.js";
export { tickerSuite } from "./ticker.js";
