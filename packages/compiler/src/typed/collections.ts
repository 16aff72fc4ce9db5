import { collects } from "../analysis/primitives.js";
import { getOrCreate } from "../memoize.js";
import { blocksLeadingTo } from "./flow.js";
import { type Block, callsIn, type Operation, type TypedFunction } from "./ir.js";
import type { TypedProgram } from "./program.js";

function returns({ terminator: { kind } }: Block): boolean {
  return kind === "return" || kind === "yield" || kind === "await";
}

/** Finds the operations during which the collector may run. Many functions allocate only the error that they throw. */
export class Collections {
  readonly #collecting = new Set<TypedFunction>();
  readonly #returningAfter = new Set<TypedFunction>();
  readonly #callers = new Map<TypedFunction, TypedFunction[]>();

  constructor(readonly program: TypedProgram) {
    for (const fn of program.functions) {
      for (const { callee } of callsIn(fn))
        getOrCreate(this.#callers, callee, (): TypedFunction[] => []).push(fn);
    }
    this.#spread(this.#collecting, (fn) => fn.blocks, this.mayCollect);
    this.#spread(this.#returningAfter, (fn) => [...blocksLeadingTo(fn, returns)], this.mayCollectAndGoOn);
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

  /** Whether its function may go on after a collection in it. */
  readonly mayCollectAndGoOn = (operation: Operation): boolean =>
    operation.kind === "call" && !operation.isGuarded
      ? this.#returningAfter.has(operation.callee)
      : this.mayCollect(operation);

  #spread(
    found: Set<TypedFunction>,
    blocksOf: (fn: TypedFunction) => Block[],
    counts: (operation: Operation) => boolean,
  ): void {
    const pending = new Set(this.program.functions.toReversed());
    for (const fn of pending) {
      pending.delete(fn);
      const hasOne = (blocks: Block[]): boolean => blocks.some(({ operations }) => operations.some(counts));
      if (!hasOne(fn.blocks) || !hasOne(blocksOf(fn))) continue;
      found.add(fn);
      for (const caller of this.#callers.get(fn) ?? []) if (!found.has(caller)) pending.add(caller);
    }
  }
}
