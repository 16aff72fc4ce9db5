import type { OperationOf, Register } from "../typed/ir.js";
import type { Scope } from "./scope.js";

/** One word tells which slots of a record are in use, so a function with more slots has several records. */
const SLOTS_PER_RECORD = 32;

type RootOperation = OperationOf<"linkRoots" | "unlinkRoots" | "markRoots" | "storeRoot" | "loadRoot">;

function recordsOf({ fn }: Scope): number[] {
  return Array.from({ length: Math.ceil(fn.rootCount / SLOTS_PER_RECORD) }, (_, record) => record);
}

function slotAt(slot: number): string {
  return `roots${Math.floor(slot / SLOTS_PER_RECORD)}.slots[${slot % SLOTS_PER_RECORD}]`;
}

function maskOf(slots: readonly number[], record: number): number {
  const own = slots.filter((slot) => Math.floor(slot / SLOTS_PER_RECORD) === record);
  return own.reduce((mask, slot) => mask + 2 ** (slot % SLOTS_PER_RECORD), 0);
}

export function declareRoots(scope: Scope): string[] {
  return recordsOf(scope).map((record) => {
    const count = Math.min(scope.fn.rootCount - record * SLOTS_PER_RECORD, SLOTS_PER_RECORD);
    return `SO_ROOTS(${count}) roots${record};`;
  });
}

export function emitRootOperation(scope: Scope, operation: RootOperation): string {
  const records = recordsOf(scope);
  switch (operation.kind) {
    case "linkRoots":
      return records.map((record) => `so_link(&roots${record}.head);`).join(" ");
    case "unlinkRoots":
      return "so_unlink(&roots0.head);";
    case "markRoots":
      return records
        .map((record) => `roots${record}.head.used = ${maskOf(operation.slots, record)}u;`)
        .join(" ");
  }
  const { code, as } = scope.place(operation.args[0].register as Register);
  const slot = slotAt(operation.slot);
  if (operation.kind === "storeRoot") return `${slot} = ${as === "value" ? `so_root_of(${code})` : code};`;
  return `${code} = ${as === "value" ? `so_moved(${code}, ${slot})` : slot};`;
}
