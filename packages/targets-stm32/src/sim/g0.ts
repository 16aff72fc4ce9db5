import { type Machine, type ModelOptions, RegisterBlock } from "@solder-os/sim";
import { CALENDAR, PORTS } from "../families/g0/layout.js";
import { BASE, RCC, RCC_APBENR2, SYSCFG, SYSCFG_CFGR1 } from "../families/g0/registers.js";
import { mapG0Adc } from "./adc-g0-l4.js";
import { type BoardSpec, createChip, routeTablesIn, wireBoard } from "./chip.js";
import { addCurrents } from "./currents.js";
import { mapG0Exti } from "./exti-g0.js";
import { mapG0Flash } from "./flash-g0-l4.js";
import { mapSharedUnits } from "./g0-l4.js";
import { functionsOf, GpioModel } from "./gpio.js";
import { bitsOf } from "./rcc.js";
import { G0_RCC } from "./rcc-g0-l4.js";
import { RtcModel } from "./rtc.js";

export type { Machine, ModelOptions } from "@solder-os/sim";
export type { BoardSpec } from "./chip.js";

/** A reset leaves every pin analog, but for the debug port's two. */
const AT_RESET = { modes: [0xebff_ffff], otherModes: 0xffff_ffff, pulls: [0x2400_0000] };

/** The model of any board with an STM32G0. */
export function createStm32g0(board: BoardSpec, options: ModelOptions): Machine {
  const { machine, rcc } = createChip(board, G0_RCC, options);
  const functions = functionsOf(...routeTablesIn(board.tables));
  const ports = board.tables.pinout.lines.map(
    (_, port) => new GpioModel(machine, rcc, { ...PORTS, ...AT_RESET }, port, functions),
  );
  machine.bus.map(
    new RegisterBlock({
      name: "SYSCFG",
      base: BASE.SYSCFG,
      size: 0x200,
      clocked: () => rcc.isOpen(BASE.RCC + RCC.APBENR2, RCC_APBENR2.SYSCFGEN),
      registers: { CFGR1: { offset: SYSCFG.CFGR1, bits: bitsOf(SYSCFG_CFGR1) } },
    }),
  );
  new RtcModel(machine, rcc, CALENDAR, mapG0Exti(machine, ports));
  mapSharedUnits(machine, rcc, board);
  mapG0Adc(machine, rcc, ports, board.tables);
  mapG0Flash(machine, rcc, board);
  addCurrents(machine, rcc, board, PORTS);
  wireBoard(machine, board);
  return machine;
}
