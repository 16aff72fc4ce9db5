import { Collections } from "../typed/collections.js";
import { uses } from "../typed/flow.js";
import type { Block, Operation, OperationOf, Register } from "../typed/ir.js";
import { allocatesObject, referenceKeysOf } from "../typed/objects.js";
import type { TypedProgram } from "../typed/program.js";
import { UNDEFINED } from "../types/type.js";

/** As many as are passed in registers, beside the type id. */
const MAX_REFERENCES = 3;

type Allocation = OperationOf<"allocate">;
type Store = OperationOf<"store">;

function initializes(operation: Operation, object: Register): operation is Store {
  const [owner, value] = operation.args;
  return operation.kind === "store" && owner.register === object && value.register !== object;
}

class Initializers {
  readonly #collections: Collections;

  constructor(readonly program: TypedProgram) {
    this.#collections = new Collections(program);
  }

  rewrite(block: Block): void {
    const { program } = this;
    for (const operation of block.operations.toReversed()) {
      if (!allocatesObject(program, operation) || operation.target === undefined) continue;
      if (!program.facts.pinning.belongsApart(operation.shape))
        this.#gather(block, operation, operation.target);
    }
  }

  /** Nothing can see the object until it has another use, so it may be made later, and its fields set in any order. */
  #gather({ operations }: Block, allocation: Allocation, object: Register): void {
    const start = operations.indexOf(allocation);
    const stores: Store[] = [];
    let end = start;
    for (const [offset, operation] of operations.slice(start + 1).entries()) {
      if (initializes(operation, object)) {
        stores.push(operation);
        end = start + 1 + offset;
      } else if (uses(operation, object) || (stores.length > 0 && this.#collections.mayCollect(operation))) {
        break;
      }
    }
    const others = operations
      .slice(start + 1, end + 1)
      .filter((operation) => !initializes(operation, object));
    const later = this.#fill(allocation, stores);
    operations.splice(start, end + 1 - start, ...others, allocation, ...later);
  }

  /** Gives the stores that remain. */
  #fill(allocation: Allocation, stores: Store[]): Store[] {
    const keys = referenceKeysOf(this.program.facts, allocation.shape.family).slice(0, MAX_REFERENCES);
    const values = keys.map((key) => stores.findLast((store) => store.key === key)?.args[1]);
    const count =
      values.findLastIndex((value) => value?.register && this.program.mayMove(value.register)) + 1;
    if (count === 0) return stores;
    const filled = keys.slice(0, count).filter((_, index) => values[index] !== undefined);
    allocation.filled = filled;
    allocation.args = values.slice(0, count).map((value) => value ?? { type: UNDEFINED });
    return stores.filter(({ key }) => !filled.includes(key));
  }
}

/** Hands the allocator the references that a new object starts with, so that they need not be among the caller's roots. */
export function allocateWithFields(program: TypedProgram): void {
  if (!program.needsCollector) return;
  const initializers = new Initializers(program);
  for (const { blocks } of program.functions) for (const block of blocks) initializers.rewrite(block);
}
