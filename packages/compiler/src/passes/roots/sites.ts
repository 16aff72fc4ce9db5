import { getOrCreate } from "../../memoize.js";
import type { Collections } from "../../typed/collections.js";
import { Liveness, loopsIn } from "../../typed/flow.js";
import type { Block, Operation, Register, TypedFunction } from "../../typed/ir.js";

/** The most elements of an array that counts as a small object. */
const FEW_ELEMENTS = 8;
/** The most small objects that a call may make, and still count as making little. */
const FEW_OBJECTS = 8;

function makesSmallObject(operation: Operation): boolean {
  if (operation.kind !== "allocate") return false;
  const { kind } = operation.shape.template;
  if (kind === "array") return !operation.isTable && operation.args[0].type.max <= FEW_ELEMENTS;
  return kind !== "buffer";
}

/** The operations of one function during which the collector may run. */
export class Sites {
  /** For each: the references that are used after it. */
  readonly live = new Map<Operation, Register[]>();
  /** Those on the way to a throw. */
  readonly brief: ReadonlySet<Operation>;
  readonly looped: ReadonlySet<Block>;

  constructor(
    readonly fn: TypedFunction,
    collections: Collections,
  ) {
    const liveness = new Liveness(fn, collections.program.mayMove);
    this.brief = collections.briefOperationsOf(fn);
    this.looped = new Set([...loopsIn(fn).values()].flatMap((loop) => [...loop]));
    for (const block of fn.blocks) {
      for (const [operation, live] of [...liveness.across(block, collections.mayCollectAndGoOn)].reverse())
        if (live.length > 0 || !this.brief.has(operation)) this.live.set(operation, live);
    }
  }

  /** Whether a reference must outlast it. */
  readonly holds = (operation: Operation): boolean => (this.live.get(operation)?.length ?? 0) > 0;
}

/** The sites of all functions. */
export class AllSites {
  readonly #sites = new Map<TypedFunction, Sites>();
  readonly #objectCounts = new Map<TypedFunction, number>();

  constructor(readonly collections: Collections) {}

  of(fn: TypedFunction): Sites {
    return getOrCreate(this.#sites, fn, () => new Sites(fn, this.collections));
  }

  /** The sites that need so little room that an object which is kept for a moment longer is not in their way. */
  slightIn(fn: TypedFunction): Set<Operation> {
    const { live, brief, looped } = this.of(fn);
    const straight = fn.blocks.flatMap((block) => (looped.has(block) ? [] : block.operations));
    const slight = straight.filter((one) => live.has(one) && this.#objectsOf(one, 0) <= FEW_OBJECTS);
    return new Set([...slight, ...brief]);
  }

  /** How many small objects it makes at most. Infinity if it may make a large one. */
  #objectsOf(operation: Operation, depth: number): number {
    if (operation.kind !== "call") return makesSmallObject(operation) ? 1 : Infinity;
    return depth > FEW_OBJECTS ? Infinity : this.#objectsIn(operation.callee, depth + 1);
  }

  #objectsIn(fn: TypedFunction, depth: number): number {
    return getOrCreate(this.#objectCounts, fn, () => {
      // A recursion finds this.
      this.#objectCounts.set(fn, Infinity);
      const { live, brief, looped } = this.of(fn);
      let count = 0;
      for (const block of fn.blocks) {
        for (const operation of block.operations.filter((one) => live.has(one) && !brief.has(one)))
          count += looped.has(block) ? Infinity : this.#objectsOf(operation, depth);
        if (count > FEW_OBJECTS) return Infinity;
      }
      return count;
    });
  }
}
