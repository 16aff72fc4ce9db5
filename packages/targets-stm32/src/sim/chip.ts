// What the model of every family is put together from.

import type { ButtonWiring } from "@solder-os/hal";
import { Machine, type ModelOptions, RegisterBlock, SimError, UartPeer } from "@solder-os/sim";
import { CONSOLE_BAUD_RATE } from "@solder-os/targets-cortex-m";
import { mapItm } from "@solder-os/targets-cortex-m/sim";
import type * as stm32 from "../board-parts.js";
import { BASE, DBG, DBG_CR } from "../registers.js";
import type { Route } from "../resources.js";
import { CanModel } from "./can.js";
import { mapCrc } from "./crc.js";
import { mapDac } from "./dac.js";
import { pinNamesOf } from "./gpio.js";
import { QspiModel } from "./qspi.js";
import { mapRandom } from "./random.js";
import { type ClockSources, RccModel, type RccVariant } from "./rcc.js";

/** What a board's generated module exports. */
export interface BoardTables {
  readonly wiring: stm32.Wiring;
  readonly pinout: stm32.Pinout;
  readonly serialRoutes: stm32.SerialRoutes;
  readonly i2cRoutes: stm32.I2cRoutes;
  readonly spiRoutes: stm32.SpiRoutes;
  readonly qspiRoutes?: stm32.QspiRoutes;
  readonly canRoutes?: stm32.CanRoutes;
  readonly analogOutRoutes?: stm32.AnalogOutRoutes;
  readonly pwmRoutes: readonly stm32.PwmRoute[];
  readonly analogPins: readonly string[];
  readonly converterUnit: stm32.Unit;
  readonly crcUnit: stm32.Unit;
  readonly spareTimer: stm32.Unit;
  readonly generator?: stm32.Unit;
}

export interface BoardSpec<Tables extends BoardTables = BoardTables> extends ClockSources {
  /** Such as "stm32f411ce". */
  readonly chip: string;
  readonly interruptCount: number;
  /** The sectors of each bank of flash, in KiB. */
  readonly banks: readonly (readonly number[])[];
  readonly button?: ButtonWiring;
  readonly tables: Tables;
}

/** One for each name, since an F1 has a unit for each of its remappings. */
function distinct(units: readonly stm32.Unit[]): stm32.Unit[] {
  return units.filter((unit, index) => units.findIndex(({ name }) => name === unit.name) === index);
}

export function unitsIn(table: object): stm32.Unit[] {
  const routes: Route[] = Object.values(table).flat();
  return distinct(routes.map(({ unit }) => unit));
}

export function timersIn(
  { wiring, spareTimer, pwmRoutes }: BoardTables,
  others: readonly stm32.Unit[] = [],
): stm32.Unit[] {
  return distinct([wiring.timer, spareTimer, ...unitsIn(pwmRoutes), ...others]);
}

/** Each has the routes of one kind of port, under their roles. */
export function routeTablesIn({
  serialRoutes,
  i2cRoutes,
  spiRoutes,
  qspiRoutes,
  canRoutes,
  pwmRoutes,
}: BoardTables): object[] {
  return [serialRoutes, i2cRoutes, spiRoutes, qspiRoutes ?? {}, canRoutes ?? {}, { channel: pwmRoutes }];
}

/** A machine with its clocks, and the units that have one version in all families. */
export function createChip(
  board: BoardSpec,
  variant: RccVariant,
  options: ModelOptions,
): { machine: Machine; rcc: RccModel } {
  const { pinout, crcUnit, generator, qspiRoutes, canRoutes, analogOutRoutes } = board.tables;
  const machine: Machine = new Machine({
    ...options,
    pins: pinNamesOf(pinout),
    aliases: Object.fromEntries(pinout.aliases.map(({ name, pin }) => [name, pin])),
    interruptCount: board.interruptCount,
    clockHz: () => rcc.coreHz,
    referenceHz: () => rcc.coreHz / 8,
  });
  const rcc = new RccModel(machine, variant, board);
  mapCrc(machine, rcc, crcUnit);
  for (const unit of unitsIn(qspiRoutes ?? {})) new QspiModel(machine, rcc, unit);
  for (const unit of unitsIn(canRoutes ?? {})) new CanModel(machine, rcc, unit);
  if (analogOutRoutes) mapDac(machine, rcc, analogOutRoutes);
  if (generator) mapRandom(machine, rcc, generator);
  return { machine, rcc };
}

export function mapTrace(machine: Machine, rcc: RccModel): void {
  const debug = new RegisterBlock({
    name: "DBG",
    base: BASE.DBG,
    size: 0x400,
    registers: { CR: { offset: DBG.CR, bits: DBG_CR.TRACE_IOEN } },
  });
  machine.bus.map(debug);
  mapItm(machine, () => {
    if (!debug.has("CR", DBG_CR.TRACE_IOEN)) throw new SimError("DBG.CR.TRACE_IOEN is clear");
    machine.mux.require("SWO");
    return rcc.coreHz;
  });
}

/** The console's peer, and the button's resistor. */
export function wireBoard(machine: Machine, { button, tables: { wiring } }: BoardSpec): void {
  if (button?.pull === "none") {
    const resistor = machine.pin(button.pin).connect("the button's resistor");
    resistor.pull(button.activeLow ? "up" : "down");
  }
  const lines = { tx: machine.pin(wiring.tx.name), rx: machine.pin(wiring.rx.name) };
  machine.console = new UartPeer(machine.time, lines, { baudRate: CONSOLE_BAUD_RATE });
}
