import { definitionsIn, doomedBlocksIn, Liveness, type Loop } from "../../typed/flow.js";
import type { Block, Operation, Register, TypedFunction } from "../../typed/ir.js";
import { type Type, unionOf } from "../../types/type.js";
import { hasEffect } from "../dead-code.js";

export function cannotRepeat(operation: Operation): boolean {
  return hasEffect(operation) || operation.kind === "allocate" || operation.isOrdered === true;
}

/** A loop with no other inside it, and one way in. */
export class Region {
  /** In the function's order, so the head is first. */
  readonly blocks: Block[];
  readonly definitions: Map<Register, Operation>;
  readonly doomed: Set<Block>;
  readonly liveness: Liveness;
  readonly assigned = new Set<Register>();
  /** What it reads that has a value before it starts. */
  readonly inputs = new Set<Register>();
  /** What is needed once it has ended. */
  readonly outputs = new Set<Register>();

  constructor(
    readonly fn: TypedFunction,
    readonly head: Block,
    readonly loop: Loop,
  ) {
    this.blocks = fn.blocks.filter((block) => loop.has(block));
    this.definitions = definitionsIn(fn);
    this.doomed = doomedBlocksIn(fn);
    this.liveness = new Liveness(fn);
    for (const register of this.liveness.atEntry(head)) this.inputs.add(register);
    for (const { operations, terminator } of this.blocks) {
      for (const { target } of operations) if (target) this.assigned.add(target);
      for (const edge of terminator.edges) {
        if (loop.has(edge.target)) for (const { to } of edge.moves) this.assigned.add(to);
        else for (const register of this.liveness.onEdge(edge)) this.outputs.add(register);
      }
    }
  }

  /** What a register that the loop carries round holds as it starts. */
  initialTypeOf(register: Register): Type {
    const entrances = this.fn.blocks
      .filter((block) => !this.has(block))
      .flatMap(({ terminator }) => terminator.edges.filter(({ target }) => target === this.head));
    return unionOf(
      entrances.map(({ moves }) => (moves.find(({ to }) => to === register)?.from ?? register).type),
    );
  }

  has(block: Block): boolean {
    return this.loop.has(block);
  }
}
