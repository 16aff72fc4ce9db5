import type { Machine } from "@solder-os/sim";
import { type BoardSpec, timersIn, unitsIn } from "./chip.js";
import { I2cV2Model } from "./i2c-v2.js";
import type { RccModel } from "./rcc.js";
import { SpiModel } from "./spi.js";
import { TimerModel } from "./timer.js";
import { mapUsart } from "./usart.js";
import { mapWatchdog } from "./watchdog.js";

/** The units whose versions the G0 and the L4 share. */
export function mapSharedUnits(machine: Machine, rcc: RccModel, { tables }: BoardSpec): void {
  for (const unit of unitsIn(tables.serialRoutes)) mapUsart(machine, rcc, unit, { isV3: true });
  for (const unit of timersIn(tables)) new TimerModel(machine, rcc, unit);
  for (const unit of unitsIn(tables.spiRoutes)) new SpiModel(machine, rcc, unit, { hasFifo: true });
  for (const unit of unitsIn(tables.i2cRoutes)) new I2cV2Model(machine, rcc, unit);
  mapWatchdog(machine);
}
