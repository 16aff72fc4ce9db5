import type { Machine, ModelOptions } from "@solder-os/sim";
import { ALARM_LINE } from "../drivers/rtc-f1.js";
import { LINES, WATCHDOG_CYCLES_PER_MS } from "../families/f1/layout.js";
import { BASE, IRQ, RCC, RCC_APB2ENR } from "../families/f1/registers.js";
import { limitsOf } from "../families/f1/solver.js";
import { mapF1Adc } from "./adc-f1.js";
import { type BoardSpec, createChip, mapTrace, routeTablesIn, timersIn, unitsIn, wireBoard } from "./chip.js";
import { addCurrents } from "./currents.js";
import { mapExti } from "./exti.js";
import { mapF1Flash } from "./flash-f1.js";
import { F1PinsModel } from "./gpio-f1.js";
import { I2cModel } from "./i2c.js";
import { f1Rcc } from "./rcc-f1.js";
import { mapF1Rtc } from "./rtc-f1.js";
import { SpiModel } from "./spi.js";
import { TimerModel } from "./timer.js";
import { mapUsart } from "./usart.js";
import { mapWatchdog } from "./watchdog.js";

export type { Machine, ModelOptions } from "@solder-os/sim";
export type { BoardSpec } from "./chip.js";

const PORT_GATES = { clockRegister: BASE.RCC + RCC.APB2ENR, firstMask: RCC_APB2ENR.IOPAEN };

/** The model of any board with an STM32F1. */
export function createStm32f1(board: BoardSpec, options: ModelOptions): Machine {
  const { tables } = board;
  const { machine, rcc } = createChip(board, f1Rcc(limitsOf(board.chip)), options);
  const { afio, ports } = new F1PinsModel(machine, rcc, tables.pinout.lines.length, routeTablesIn(tables));
  const raise = mapExti(machine, LINES, afio, ports, { alarmLine: ALARM_LINE, alarmInterrupt: IRQ.RTCAlarm });
  mapF1Rtc(machine, rcc, (level) => raise(ALARM_LINE, level));
  for (const unit of unitsIn(tables.serialRoutes)) mapUsart(machine, rcc, unit);
  for (const unit of timersIn(tables)) new TimerModel(machine, rcc, unit);
  for (const unit of unitsIn(tables.spiRoutes)) new SpiModel(machine, rcc, unit);
  for (const unit of unitsIn(tables.i2cRoutes)) new I2cModel(machine, rcc, unit);
  mapF1Adc(machine, rcc, ports, tables);
  mapF1Flash(machine, rcc, board.banks);
  mapWatchdog(machine, WATCHDOG_CYCLES_PER_MS);
  mapTrace(machine, rcc);
  addCurrents(machine, rcc, board, PORT_GATES);
  wireBoard(machine, board);
  return machine;
}
