import type { OperationOf, Register, TypedFunction } from "../typed/ir.js";
import type { Scope } from "./scope.js";

/** One word tells which slots of a record are in use, so a function with more slots has several records. */
const SLOTS_PER_RECORD = 32;

/** The last parameter of a function that uses its caller's record. */
export const SHARED_RECORD = "so_record *roots";

type RootOperation = OperationOf<"linkRoots" | "unlinkRoots" | "markRoots" | "storeRoot" | "loadRoot">;

function ownRecordsOf({ rootCount }: TypedFunction): number[] {
  return Array.from({ length: Math.ceil(rootCount / SLOTS_PER_RECORD) }, (_, record) => record);
}

function memberOf({ sharesRoots }: TypedFunction, record: number, member: string): string {
  return sharesRoots ? `roots->${member}` : `roots${record}.${member}`;
}

function maskOf(slots: readonly number[], record: number): number {
  const own = slots.filter((slot) => Math.floor(slot / SLOTS_PER_RECORD) === record);
  return own.reduce((mask, slot) => mask + 2 ** (slot % SLOTS_PER_RECORD), 0);
}

export function declareRoots({ fn }: Scope): string[] {
  return ownRecordsOf(fn).map((record) => {
    const count = Math.min(fn.rootCount - record * SLOTS_PER_RECORD, SLOTS_PER_RECORD);
    return `SO_ROOTS(${count}) roots${record};`;
  });
}

/** The argument for `SHARED_RECORD`. */
export function recordToShare({ fn }: Scope): string {
  return fn.sharesRoots ? "roots" : "(so_record *)&roots0";
}

export function emitRootOperation(scope: Scope, operation: RootOperation): string {
  const { fn } = scope;
  const records = fn.sharesRoots ? [0] : ownRecordsOf(fn);
  switch (operation.kind) {
    case "linkRoots":
      return records.map((record) => `so_link(&roots${record}.head);`).join(" ");
    case "unlinkRoots":
      return "so_unlink(&roots0.head);";
    case "markRoots":
      return records
        .map((record) => `${memberOf(fn, record, "head.used")} = ${maskOf(operation.slots, record)}u;`)
        .join(" ");
  }
  const { code, as } = scope.place(operation.args[0].register as Register);
  const record = Math.floor(operation.slot / SLOTS_PER_RECORD);
  const slot = memberOf(fn, record, `slots[${operation.slot % SLOTS_PER_RECORD}]`);
  if (operation.kind === "storeRoot") return `${slot} = ${as === "value" ? `so_root_of(${code})` : code};`;
  return `${code} = ${as === "value" ? `so_moved(${code}, ${slot})` : slot};`;
}
