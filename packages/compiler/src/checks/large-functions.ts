import { type Diagnostic, formatDiagnostic, type Warning } from "../diagnostics.js";
import type { IrFunction } from "../ir/ir.js";
import type { TypedFunction } from "../typed/ir.js";

/** In operations and edges, each of which takes a few bytes of flash. */
const LARGE = 1000;
/** With good types, an instruction of the source becomes one or two of those. */
const MAX_GROWTH = 8;

/** How much of the function each place in its source accounts for. */
function sizesByPlace({ blocks }: TypedFunction): Map<number, number> {
  const sizes = new Map<number, number>();
  const add = (at: number, size: number): unknown => sizes.set(at, (sizes.get(at) ?? 0) + size);
  for (const { operations, terminator } of blocks) {
    for (const { kind, position } of operations) if (kind !== "copy") add(position.at, 1);
    if (terminator.kind === "choose") add(terminator.position.at, terminator.edges.length);
  }
  return sizes;
}

function check(fn: TypedFunction): Diagnostic | undefined {
  const sizes = [...sizesByPlace(fn)];
  const size = sizes.reduce((sum, [, part]) => sum + part, 0);
  const growth = Math.floor(size / Math.max(fn.code.graph().size, 1));
  if (size < LARGE || growth < MAX_GROWTH) return undefined;
  const [at] = sizes.reduce((largest, next) => (next[1] > largest[1] ? next : largest));
  return {
    location: fn.code.source.locate(at),
    reason: `a value here may be of so many types that its function takes ${size} operations, ${growth} for each in the source`,
    hint: "Narrow the value or its key first, with instanceof or typeof, or keep unlike values in separate arrays, maps and fields.",
  };
}

/** Input: the typed IR, before any pass. Output: a warning for each of the program's functions that lost types have swollen. */
export function findLargeFunctions(functions: readonly TypedFunction[]): Warning[] {
  const warnings = new Map<IrFunction, Warning>();
  for (const fn of functions) {
    const found = fn.code.source.isBuiltin || warnings.has(fn.code) ? undefined : check(fn);
    if (found) warnings.set(fn.code, { ...found, message: formatDiagnostic(found) });
  }
  return [...warnings.values()];
}
