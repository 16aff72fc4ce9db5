import { doomedBlocksIn, predecessorsOf } from "../../typed/flow.js";
import type { Block, TypedFunction } from "../../typed/ir.js";

class Dominators {
  readonly #order: Map<Block, number>;
  readonly #parents: Map<Block, Block>;

  constructor(fn: TypedFunction) {
    const [entry, ...others] = fn.blocks;
    const predecessors = predecessorsOf(fn);
    this.#order = new Map(fn.blocks.map((block, index) => [block, index]));
    this.#parents = new Map([[entry, entry]]);
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const block of others) {
        const known = (predecessors.get(block) as Block[]).filter((earlier) => this.#parents.has(earlier));
        if (known.length === 0) continue;
        const parent = known.reduce(this.common);
        hasChanged ||= parent !== this.#parents.get(block);
        this.#parents.set(block, parent);
      }
    }
  }

  parentOf(block: Block): Block {
    return this.#parents.get(block) as Block;
  }

  /** The last block that every way to either passes. */
  readonly common = (some: Block, other: Block): Block => {
    let [first, second] = [some, other];
    while (first !== second) {
      if ((this.#order.get(first) as number) > (this.#order.get(second) as number))
        first = this.parentOf(first);
      else second = this.parentOf(second);
    }
    return first;
  };
}

function blocksAfter({ terminator }: Block): Set<Block> {
  const reached = new Set(terminator.edges.map(({ target }) => target));
  for (const block of reached) for (const { target } of block.terminator.edges) reached.add(target);
  return reached;
}

/**
 * The blocks in which the record is linked, from the one that links it. That is the last which runs at most once, before
 * all that need the record, and from which every way goes on within these blocks, or to a throw.
 */
export function findLinkedBlocks(fn: TypedFunction, needing: readonly Block[]): Block[] {
  const [entry] = fn.blocks;
  if (needing.includes(entry)) return fn.blocks;
  const dominators = new Dominators(fn);
  const doomed = doomedBlocksIn(fn);
  for (let head = needing.reduce(dominators.common); head !== entry; ) {
    const later = blocksAfter(head);
    const common = [...later].filter((block) => !doomed.has(block)).reduce(dominators.common, head);
    if (common === head && !later.has(head))
      return [
        head,
        ...fn.blocks.filter((block) => later.has(block) && dominators.common(head, block) === head),
      ];
    head = common === head ? dominators.parentOf(head) : common;
  }
  return fn.blocks;
}
