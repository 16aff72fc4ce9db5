import { collects } from "../analysis/primitives.js";
import { getOrCreate } from "../memoize.js";
import { blocksLeadingTo, doomedBlocksIn, loopsIn } from "./flow.js";
import { type Block, callsIn, isInApp, type Operation, operationsOf, type TypedFunction } from "./ir.js";
import type { TypedProgram } from "./program.js";

function neverReturns(operation: Operation): boolean {
  return operation.kind === "call" && operation.callee.result.type.isEmpty;
}

/** What runs before the function returns, or while it may loop for ever. The rest only leads to a throw. */
function lastingOperationsOf(fn: TypedFunction): Operation[] {
  // The app may do any amount of work on its way to a throw, where a package or a built-in only makes the error.
  if (isInApp(fn)) return [...operationsOf(fn)];
  const loops = loopsIn(fn);
  const goesOn = (block: Block): boolean =>
    ["return", "yield", "await"].includes(block.terminator.kind) || loops.has(block);
  const lasting = blocksLeadingTo(fn, goesOn);
  return fn.blocks.flatMap((block) =>
    lasting.has(block) ? block.operations : block.operations.filter(neverReturns),
  );
}

/** Finds the operations during which the collector may run. Many functions allocate only the error that they throw. */
export class Collections {
  readonly #collecting = new Set<TypedFunction>();
  readonly #goingOnAfter = new Set<TypedFunction>();
  readonly #callers = new Map<TypedFunction, TypedFunction[]>();

  constructor(readonly program: TypedProgram) {
    for (const fn of program.functions) {
      for (const { callee } of callsIn(fn))
        getOrCreate(this.#callers, callee, (): TypedFunction[] => []).push(fn);
    }
    this.#spread(this.#collecting, (fn) => [...operationsOf(fn)], this.mayCollect);
    this.#spread(this.#goingOnAfter, lastingOperationsOf, this.mayCollectAndGoOn);
  }

  /** Whether the operation itself calls on the heap. */
  usesHeap(operation: Operation): boolean {
    if (operation.kind === "primitive") return collects(operation.name);
    if (operation.kind !== "allocate") return false;
    const { shape, hasRoom } = operation;
    return !shape.single && !hasRoom && !this.program.stackShapes.has(shape);
  }

  mayCollectIn(fn: TypedFunction): boolean {
    return this.#collecting.has(fn);
  }

  readonly mayCollect = (operation: Operation): boolean =>
    operation.kind === "call" ? this.#collecting.has(operation.callee) : this.usesHeap(operation);

  /** Whether the program may go on after a collection in it, other than by a throw. */
  readonly mayCollectAndGoOn = (operation: Operation): boolean =>
    operation.kind === "call" && !operation.isGuarded
      ? this.#goingOnAfter.has(operation.callee)
      : this.mayCollect(operation);

  /** Those on the way to a throw. There it does no harm to keep an object for a little too long. */
  briefOperationsOf(fn: TypedFunction): Set<Operation> {
    if (isInApp(fn)) return new Set();
    const isLasting = (operation: Operation): boolean =>
      neverReturns(operation) && this.mayCollectAndGoOn(operation);
    const lasting = blocksLeadingTo(fn, ({ operations }) => operations.some(isLasting));
    return new Set([...doomedBlocksIn(fn)].flatMap((block) => (lasting.has(block) ? [] : block.operations)));
  }

  #spread(
    found: Set<TypedFunction>,
    candidatesIn: (fn: TypedFunction) => Operation[],
    counts: (operation: Operation) => boolean,
  ): void {
    const pending = new Set(this.program.functions.toReversed());
    for (const fn of pending) {
      pending.delete(fn);
      if (!fn.blocks.some(({ operations }) => operations.some(counts)) || !candidatesIn(fn).some(counts))
        continue;
      found.add(fn);
      for (const caller of this.#callers.get(fn) ?? []) if (!found.has(caller)) pending.add(caller);
    }
  }
}
