import type { Bus } from "@solder-os/hal";
import type { Unit } from "./units.js";

/** Clears some bits of a register and sets others. */
export function modify(bus: Bus, address: number, clear: number, set: number): void {
  bus.write32(address, (bus.read32(address) & ~clear) | set);
}

/** Gives a peripheral its clock. `register` is the address of one of the RCC's enable registers. */
export function enableClock(bus: Bus, register: number, mask: number): void {
  modify(bus, register, 0, mask);
  // The clock arrives a few cycles after the write. Reading back waits for it.
  bus.read32(register);
}

export function enableUnit(bus: Bus, unit: Unit): void {
  enableClock(bus, unit.clockRegister, unit.clockMask);
}

export function resetUnit(bus: Bus, unit: Unit): void {
  if (unit.resetRegister === 0) return;
  modify(bus, unit.resetRegister, 0, unit.clockMask);
  modify(bus, unit.resetRegister, unit.clockMask, 0);
}

/** Gives a unit its clock, and undoes whatever a bootloader did with it. */
export function restartUnit(bus: Bus, unit: Unit): void {
  enableUnit(bus, unit);
  resetUnit(bus, unit);
}

export function disableUnit(bus: Bus, unit: Unit): void {
  resetUnit(bus, unit);
  modify(bus, unit.clockRegister, unit.clockMask, 0);
}
