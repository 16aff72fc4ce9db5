import { type Machine, RegisterBlock, registerArray } from "@solder-os/sim";
import { interruptOfLine } from "../drivers/exti-g0.js";
import { PIN_LINES } from "../drivers/exti-lines.js";
import { BASE, EXTI, IRQ } from "../families/g0/registers.js";
import { followPins, pinMasks, type RaiseLine } from "./exti.js";
import type { PortModel } from "./gpio.js";

/** The lines of peripherals are open from the reset. */
const OPEN_AT_RESET = 0xfff8_0000;

/** The RTC's is the only line of a peripheral here. Its level is its interrupt's. */
export function mapG0Exti(machine: Machine, ports: readonly PortModel[]): RaiseLine {
  const masks = pinMasks(interruptOfLine);
  const exti: RegisterBlock = new RegisterBlock<string>({
    name: "EXTI",
    base: BASE.EXTI,
    size: 0x400,
    registers: {
      RTSR1: { offset: EXTI.RTSR1, bits: PIN_LINES },
      FTSR1: { offset: EXTI.FTSR1, bits: PIN_LINES },
      RPR1: { offset: EXTI.RPR1, bits: PIN_LINES, clearedByOne: PIN_LINES },
      FPR1: { offset: EXTI.FPR1, bits: PIN_LINES, clearedByOne: PIN_LINES },
      ...registerArray("EXTICR", 4, (index) => ({ offset: EXTI.EXTICR1 + index * 4, bits: 0x0707_0707 })),
      IMR1: { offset: EXTI.IMR1, reset: OPEN_AT_RESET },
    },
    update() {
      const pending = (exti.get("RPR1") | exti.get("FPR1")) & exti.get("IMR1");
      for (const [interrupt, mask] of masks) machine.core.nvic.setLine(interrupt, (pending & mask) !== 0);
    },
  });
  machine.bus.map(exti);
  followPins(
    ports,
    (line) => exti.field(`EXTICR${line >> 2}`, 7 << ((line & 3) * 8)),
    (line, rising) =>
      exti.setBits(rising ? "RPR1" : "FPR1", exti.get(rising ? "RTSR1" : "FTSR1") & (1 << line)),
  );
  return (line, level) => machine.core.nvic.setLine(IRQ.RTC_TAMP, level && exti.has("IMR1", 1 << line));
}
