import type { Machine, ModelOptions } from "@solder-os/sim";
import { CALENDAR_V2, CALENDAR_V3, LINES, PORTS } from "../families/l4/layout.js";
import { SYSCFG } from "../families/l4/registers.js";
import { FIRST_LINE } from "../families/l4/solver.js";
import { mapL4Adc } from "./adc-g0-l4.js";
import { type BoardSpec, createChip, mapTrace, routeTablesIn, wireBoard } from "./chip.js";
import { addCurrents } from "./currents.js";
import { mapExti, mapSelector } from "./exti.js";
import { mapL4Flash } from "./flash-g0-l4.js";
import { mapSharedUnits } from "./g0-l4.js";
import { functionsOf, GpioModel } from "./gpio.js";
import { l4Rcc } from "./rcc-g0-l4.js";
import { RtcModel } from "./rtc.js";

export type { Machine, ModelOptions } from "@solder-os/sim";
export type { BoardSpec } from "./chip.js";

/** A reset leaves every pin analog, but for the debug port's five. */
const AT_RESET = {
  modes: [0xabff_ffff, 0xffff_febf],
  otherModes: 0xffff_ffff,
  pulls: [0x6400_0000, 0x0000_0100],
};

/** The model of any board with an STM32L4 or L4+. */
export function createStm32l4(board: BoardSpec, options: ModelOptions): Machine {
  const { machine, rcc } = createChip(board, l4Rcc(board.chip), options);
  const functions = functionsOf(...routeTablesIn(board.tables));
  const layout = { ...PORTS, ...AT_RESET, hasSwitches: FIRST_LINE.test(board.chip) };
  const ports = board.tables.pinout.lines.map(
    (_, port) => new GpioModel(machine, rcc, layout, port, functions),
  );
  const calendar = /^stm32l4[12pq]/.test(board.chip) ? CALENDAR_V3 : CALENDAR_V2;
  const syscfg = mapSelector(machine, rcc, LINES, "SYSCFG", {
    MEMRMP: { offset: SYSCFG.MEMRMP, access: "read-only" },
  });
  new RtcModel(machine, rcc, calendar, mapExti(machine, LINES, syscfg, ports, calendar));
  mapSharedUnits(machine, rcc, board);
  mapL4Adc(machine, rcc, ports, board.tables);
  mapL4Flash(machine, rcc, board);
  mapTrace(machine, rcc);
  addCurrents(machine, rcc, board, PORTS);
  wireBoard(machine, board);
  return machine;
}
