import { getOrCreate } from "../../memoize.js";
import {
  callsIn,
  isInApp,
  needsOwnFrame,
  type Operation,
  operationsOf,
  type TypedFunction,
} from "../../typed/ir.js";
import type { TypedProgram } from "../../typed/program.js";

function outlineOf(operation: Operation): unknown {
  if (operation.kind === "call") return operation.callee.code.at;
  if (operation.kind === "allocate") return operation.shape.template.name;
  return operation.kind === "primitive" ? operation.name : operation.kind;
}

/** Leaves out the copies of a function that may come out as the same C, and so be merged. */
function withoutTwins(functions: TypedFunction[]): TypedFunction[] {
  const groupedBy = (some: TypedFunction[], keyOf: (fn: TypedFunction) => unknown): TypedFunction[][] => {
    const groups = new Map<unknown, TypedFunction[]>();
    for (const fn of some) getOrCreate(groups, keyOf(fn), (): TypedFunction[] => []).push(fn);
    return [...groups.values()];
  };
  const outline = (fn: TypedFunction): string =>
    operationsOf(fn)
      .filter(({ kind }) => kind !== "copy")
      .map(outlineOf)
      .join();
  return groupedBy(functions, ({ code }) => code)
    .flatMap((copies) => (copies.length > 1 ? groupedBy(copies, outline) : [copies]))
    .flatMap((twins) => (twins.length > 1 ? [] : twins));
}

/** A function with slow paths has roots only there. */
function needsOwnRecord(fn: TypedFunction): boolean {
  return needsOwnFrame(fn) || fn.countsDepth || fn.blocks.some(({ heat }) => heat === "rare");
}

/**
 * A guest is a function that keeps its references in its caller's record, and needs none of its own. That is as cheap as
 * it gets only where gcc inlines it, so it must be called from one place. Gives the functions that may be guests.
 */
export function findPossibleGuests({ functions, entries, facts }: TypedProgram): Set<TypedFunction> {
  if (!facts.world.optimizations.inlining) return new Set();
  const counts = new Map<TypedFunction, number>(Object.values(entries).map((entry) => [entry, 1]));
  for (const { callee } of functions.flatMap(callsIn)) counts.set(callee, (counts.get(callee) ?? 0) + 1);
  const distinct = new Set(withoutTwins(functions));
  const found = new Set<TypedFunction>();
  for (const fn of functions) {
    for (const { operations } of fn.blocks.filter(({ heat }) => heat === "plain")) {
      for (const call of operations) {
        if (call.kind !== "call" || call.isGuarded || call.keepsFrame) continue;
        const { callee } = call;
        // Each edit of the app would otherwise change the C of a package.
        const staysInApp = isInApp(callee) && !isInApp(fn);
        if (counts.get(callee) === 1 && distinct.has(callee) && !needsOwnRecord(callee) && !staysInApp)
          found.add(callee);
      }
    }
  }
  return found;
}
