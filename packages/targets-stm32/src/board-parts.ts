// What the generated module of any board is made from. Each family's entry adds its own.

export type {
  AnalogOutPort,
  Board,
  Bus,
  ButtonWiring,
  CanPins,
  CanPort,
  LedWiring,
  Peripheral,
  Processor,
  QspiPins,
  QspiPort,
  RandomPort,
  TracePort,
} from "@solder-os/hal";
export type { Wiring } from "./board.js";
export { type PwmColumns, pwmRoutesIn, type RouteColumns, routesIn } from "./columns.js";
export type { CanRoutes } from "./drivers/can.js";
export type { AnalogOutRoutes } from "./drivers/dac.js";
export type { I2cRoutes } from "./drivers/i2c.js";
export type { PwmRoute } from "./drivers/pwm.js";
export type { QspiRoutes } from "./drivers/qspi.js";
export type { SerialRoutes } from "./drivers/serial.js";
export type { SpiRoutes } from "./drivers/spi-format.js";
export type { Pinout } from "./pinout.js";
export type { Unit } from "./units.js";
