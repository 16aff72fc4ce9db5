import type { Machine } from "@solder-os/sim";
import { SHARER_STEP } from "../drivers/sharing-nvic.js";

const lineOf = (interrupt: number): number => interrupt % SHARER_STEP;
const raisedSharers = new WeakMap<Machine, Set<number>>();

/** Sets a unit's interrupt line. One that units share is high while any of them raises it. */
export function setLine(machine: Machine, interrupt: number, isHigh: boolean): void {
  const line = lineOf(interrupt);
  if (line === interrupt) {
    machine.core.nvic.setLine(line, isHigh);
    return;
  }
  const raised = raisedSharers.get(machine) ?? new Set<number>();
  raisedSharers.set(machine, raised);
  if (isHigh) raised.add(interrupt);
  else raised.delete(interrupt);
  machine.core.nvic.setLine(
    line,
    [...raised].some((each) => lineOf(each) === line),
  );
}
