import type { Machine, ModelOptions } from "@solder-os/sim";
import { ETH_FUNCTION, ETH_UNIT } from "../drivers/ethernet.js";
import type * as f4 from "../f4.js";
import { SYSCFG, SYSCFG_PMC } from "../f429-registers.js";
import { CALENDAR, LINES, PORTS } from "../families/f4/layout.js";
import { limitsOf } from "../families/f4/limits.js";
import { mapAdc } from "./adc.js";
import * as chip from "./chip.js";
import { addCurrents } from "./currents.js";
import { mapDma } from "./dma.js";
import { mapEthernet } from "./ethernet.js";
import { mapExti, mapSelector } from "./exti.js";
import { mapFlash } from "./flash.js";
import { F4_PORTS, functionsOf, GpioModel } from "./gpio.js";
import { I2cModel } from "./i2c.js";
import { mapSerialNumber } from "./random.js";
import type { RccModel } from "./rcc.js";
import { f4Rcc } from "./rcc-f4.js";
import { RtcModel } from "./rtc.js";
import { SpiModel } from "./spi.js";
import { TimerModel } from "./timer.js";
import { mapUsart } from "./usart.js";
import { mapWatchdog } from "./watchdog.js";

export type { Machine, ModelOptions } from "@solder-os/sim";

export interface BoardTables extends chip.BoardTables {
  readonly sampling: f4.Sampling;
  readonly serialRequests: readonly f4.DmaRoute[];
  readonly spiRequests: readonly f4.DmaRoute[];
  readonly otherRequests: readonly f4.DmaRoute[];
  readonly rmiiPins?: readonly string[];
}

export type BoardSpec = chip.BoardSpec<BoardTables>;

function mapUnits(machine: Machine, rcc: RccModel, tables: BoardTables): void {
  const { pinout, sampling, serialRequests, spiRequests, otherRequests, rmiiPins = [] } = tables;
  const rmii = Object.fromEntries(
    rmiiPins.map((pin) => [pin, [{ pin, unit: ETH_UNIT, alternate: ETH_FUNCTION }]]),
  );
  const functions = functionsOf(...chip.routeTablesIn(tables), rmii);
  const ports = pinout.lines.map(
    (_, port) => new GpioModel(machine, rcc, { ...PORTS, ...F4_PORTS }, port, functions),
  );
  rcc.syscfg = mapSelector(machine, rcc, LINES, "SYSCFG", {
    PMC: { offset: SYSCFG.PMC, bits: SYSCFG_PMC.MII_RMII_SEL },
  });
  const raise = mapExti(machine, LINES, rcc.syscfg, ports, CALENDAR);
  const dma = mapDma(machine, rcc, [
    ...otherRequests,
    ...sampling.requests,
    ...spiRequests,
    ...serialRequests,
  ]);
  const triggerAdc = mapAdc(machine, rcc, ports, dma, sampling.converter);
  for (const unit of chip.unitsIn(tables.serialRoutes)) mapUsart(machine, rcc, unit, { dma });
  for (const unit of chip.timersIn(
    tables,
    sampling.triggers.map(({ timer }) => timer),
  )) {
    const trigger = sampling.triggers.find(({ timer }) => timer === unit);
    new TimerModel(machine, rcc, unit, { dma, onTrigger: trigger && (() => triggerAdc(trigger.code)) });
  }
  for (const unit of chip.unitsIn(tables.spiRoutes)) new SpiModel(machine, rcc, unit, { dma });
  for (const unit of chip.unitsIn(tables.i2cRoutes)) new I2cModel(machine, rcc, unit);
  new RtcModel(machine, rcc, CALENDAR, raise);
}

/** The model of any board with an STM32F4. */
export function createStm32f4(board: BoardSpec, options: ModelOptions): Machine {
  const { machine, rcc } = chip.createChip(board, f4Rcc(limitsOf(board.chip)), options);
  const { rmiiPins } = board.tables;
  mapUnits(machine, rcc, board.tables);
  mapFlash(machine, rcc, board.banks);
  mapWatchdog(machine);
  chip.mapTrace(machine, rcc);
  addCurrents(machine, rcc, board, PORTS);
  if (rmiiPins) {
    mapSerialNumber(machine);
    machine.ethernet = mapEthernet(
      machine,
      rcc,
      rmiiPins.map((pin) => `ETH_${pin}`),
    );
  }
  chip.wireBoard(machine, board);
  return machine;
}
