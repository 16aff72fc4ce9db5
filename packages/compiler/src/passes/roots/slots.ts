import { getOrCreate } from "../../memoize.js";
import type { Register } from "../../typed/ir.js";
import type { Sites } from "./sites.js";

/** What a guest finds in the record. */
export interface Inheritance {
  /** The slots that its callers need after it. */
  readonly kept: readonly number[];
  /** For a parameter: the slot in which the caller keeps its argument. */
  readonly slots: ReadonlyMap<Register, number>;
}

export const NO_INHERITANCE: Inheritance = { kept: [], slots: new Map() };

/** Two registers share a slot unless some operation needs both. A coroutine's closure has one to itself. */
export function assignSlots({ fn, live }: Sites, inherited: Inheritance): Map<Register, number> {
  const rivals = new Map<Register, Set<Register>>();
  for (const registers of live.values()) {
    for (const register of registers) {
      const known = getOrCreate(rivals, register, () => new Set<Register>());
      for (const other of registers) known.add(other);
    }
  }
  const slots = new Map(inherited.slots);
  const reserved = [...inherited.kept];
  const closure = fn.closure?.register;
  if (closure && rivals.has(closure)) {
    slots.set(closure, 0);
    reserved.push(0);
  }
  for (const [register, others] of rivals) {
    if (slots.has(register)) continue;
    const taken = new Set([...reserved, ...[...others].map((other) => slots.get(other))]);
    let slot = 0;
    while (taken.has(slot)) slot++;
    slots.set(register, slot);
  }
  return slots;
}
