export { crcSuite, flashSuite, randomSuite, traceSuite } from "./data.js";
export { i2cSuite } from "./i2c.js";
export { analogInSuite, gpioSuite, pinInterruptSuite, pwmSuite } from "./pins.js";
export { qspiSuite } from "./qspi.js";
export { type Bench, boardRig, type Edge, type I2cScript, type QspiRecord, type Rig } from "./rig.js";
export { serialSuite } from "./serial.js";
export { spiSlaveSuite, spiSuite } from "./spi.js";
export { clockSuite, dispatcherSuite, powerSuite, rtcSuite, watchdogSuite } from "./system.js";
export { tickerSuite } from "./ticker.js";
