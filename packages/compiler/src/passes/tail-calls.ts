import { type Block, type Call, callsIn, type Operation, type TypedFunction } from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";
import { SMALL_MAX } from "../types/type.js";

interface Site {
  caller: TypedFunction;
  call: Call;
}

/** gcc makes a loop even of `(n + sum(n - 1)) | 0`. */
const ACCUMULATING = new Set(["add", "subtract", "multiply", "imul", "and", "or", "shiftRightUnsigned"]);

/** Drops each call that cannot be part of a cycle of such calls. */
function onCycles(sites: Site[]): Site[] {
  for (let kept = sites; ; ) {
    const callers = new Set(kept.map(({ caller }) => caller));
    const callees = new Set(kept.map(({ call }) => call.callee));
    const fewer = kept.filter(({ caller, call }) => callees.has(caller) && callers.has(call.callee));
    if (fewer.length === kept.length) return kept;
    kept = fewer;
  }
}

function needsFrame(operation: Operation): boolean {
  if (operation.kind === "copy") return false;
  const accumulates = operation.kind === "primitive" && ACCUMULATING.has(operation.name);
  return !accumulates || !operation.type.isIntegerIn(-SMALL_MAX, SMALL_MAX);
}

function lastCallsOf({ blocks }: TypedFunction): Call[] {
  const calls: Call[] = [];
  const onlyReturn = new Set<Block>();
  for (const block of blocks.toReversed()) {
    const { kind, edges } = block.terminator;
    if (kind !== "return" && !(kind === "jump" && onlyReturn.has(edges[0].target))) continue;
    const last = block.operations.findLast(needsFrame);
    if (last === undefined) onlyReturn.add(block);
    else if (last.kind === "call") calls.push(last);
  }
  return calls;
}

/**
 * gcc turns a call that ends a function into a jump, so a runaway recursion could go on for ever on no stack. A cycle
 * of such calls passes its depth along instead. The other calls of a recursion are kept from becoming jumps.
 */
export function boundTailCalls({ functions, entries }: TypedProgram): void {
  const recursive = onCycles(
    functions.flatMap((caller) => callsIn(caller).map((call) => ({ caller, call }))),
  );
  const callers = [...new Set(recursive.map(({ caller }) => caller))];
  const mayJump = (fn: TypedFunction): boolean => !fn.closure && !Object.values(entries).includes(fn);
  const last = new Set(callers.filter(mayJump).flatMap(lastCallsOf));
  for (const { call } of recursive) call.keepsFrame = !last.has(call);
  for (const { caller, call } of onCycles(recursive.filter((site) => last.has(site.call)))) {
    call.passesDepth = true;
    caller.countsDepth = true;
  }
}
