import { getOrCreate } from "../../memoize.js";
import type { Loop } from "../../typed/flow.js";
import type { Block, TypedFunction } from "../../typed/ir.js";

/** Calls are followed no deeper. */
const MAX_DEPTH = 8;

/** Counts the operations and tests that are sure to run. */
export class LeastCosts {
  readonly #ofFunctions = new Map<TypedFunction, number>();

  /** Those of one turn of a loop, in the functions that it calls. */
  ofCallsInTurn(fn: TypedFunction, head: Block, loop: Loop): number {
    const goesRound = ({ terminator }: Block): boolean =>
      terminator.edges.some(({ target }) => target === head);
    const blocks = [head, ...fn.blocks.filter((block) => block !== head && loop.has(block))];
    return cheapestWay(blocks, goesRound, (block) => this.#ofCallsIn(block, 0));
  }

  #ofCallsIn({ operations }: Block, depth: number): number {
    const costs = operations.map((one) => (one.kind === "call" ? this.#of(one.callee, depth + 1) : 0));
    return costs.reduce((sum, cost) => sum + cost, 0);
  }

  #of(fn: TypedFunction, depth: number): number {
    if (depth > MAX_DEPTH) return 0;
    return getOrCreate(this.#ofFunctions, fn, () => {
      // A recursion finds this.
      this.#ofFunctions.set(fn, 0);
      const returns = ({ terminator }: Block): boolean => terminator.kind === "return";
      return cheapestWay(fn.blocks, returns, (block) => ownCostOf(block) + this.#ofCallsIn(block, depth));
    });
  }
}

function ownCostOf({ operations, terminator }: Block): number {
  return operations.filter(({ kind }) => kind !== "copy").length + Number(terminator.kind === "choose");
}

/** From the first block to one that ends a way. 0 if there is no such way. */
function cheapestWay(
  blocks: Block[],
  ends: (block: Block) => boolean,
  costOf: (block: Block) => number,
): number {
  const before = new Map([[blocks[0], 0]]);
  let least = Infinity;
  for (const block of blocks.filter(({ terminator }) => terminator.kind !== "throw")) {
    const cost = (before.get(block) ?? Infinity) + costOf(block);
    if (ends(block)) least = Math.min(least, cost);
    // A guarded call seldom throws.
    const { kind, edges } = block.terminator;
    for (const { target } of kind === "guard" ? edges.slice(0, 1) : edges)
      before.set(target, Math.min(cost, before.get(target) ?? Infinity));
  }
  return least === Infinity ? 0 : least;
}
