import { BOUNDS_CHECK, type PrimitiveName } from "../../analysis/primitives.js";
import type { Block, Operand, Operation, Position, Register } from "../../typed/ir.js";
import { add } from "../../types/arithmetic.js";
import { BOOLEAN, INT32_MIN, Kind, type Type, UINT32_MAX } from "../../types/type.js";

export interface BeforeLoop {
  /** Whether the operand has its value, and its type, before the loop. */
  isReady(operand: Operand): boolean;
  compute(name: PrimitiveName, args: Operand[], type: Type, position: Position): Operand;
}

/** What a counter stays below, or at, in each turn: the sum of the terms. */
interface End {
  terms: Operand[];
  isIncluded: boolean;
}

function isInteger({ type }: Operand): boolean {
  return type.isIntegerIn(INT32_MIN, UINT32_MAX);
}

/** If a loop goes on only while `i < n`, then `i` is within any length of at least `n`, which is one test for all turns. */
export class Counters {
  readonly #ends = new Map<Register, End>();

  constructor(
    readonly body: readonly Block[],
    readonly before: BeforeLoop,
  ) {}

  /** For the blocks that each turn runs, in their order. */
  follow(block: Block): void {
    for (const operation of block.operations) this.#noteOffset(operation);
    const { kind, args, edges } = block.terminator;
    if (kind !== "choose") return;
    const test = block.operations.find(({ target }) => target && target === args[0].register);
    if (test?.kind !== "primitive" || !["less", "lessOrEqual"].includes(test.name)) return;
    const [{ register: index }, bound] = test.args;
    const goesOn = edges.some(({ target, when }) => when?.is(Kind.true) && this.body.includes(target));
    if (index === undefined || !goesOn || !this.before.isReady(bound) || !test.args.every(isInteger)) return;
    const end = this.#ends.get(index);
    if (test.detail !== BOUNDS_CHECK)
      this.#ends.set(index, { terms: [bound], isIncluded: test.name === "lessOrEqual" });
    else if (end && test.name === "less") block.terminator.args = [this.#testOnce(end, bound, test.position)];
  }

  #noteOffset(operation: Operation): void {
    const { target, args } = operation;
    const isSum = operation.kind === "primitive" && operation.name === "add" && args.every(isInteger);
    if (target === undefined || !(isSum || operation.kind === "copy")) return;
    const terms = args.filter(this.before.isReady);
    const [counter, other] = args.filter((arg) => !terms.includes(arg));
    const end = other === undefined && counter?.register && this.#ends.get(counter.register);
    if (end) this.#ends.set(target, { ...end, terms: [...end.terms, ...terms] });
  }

  #testOnce({ terms, isIncluded }: End, length: Operand, position: Position): Operand {
    const { before } = this;
    const last = terms.reduce((sum, term) =>
      before.compute("add", [sum, term], add(sum.type, term.type), position),
    );
    return before.compute(isIncluded ? "less" : "lessOrEqual", [last, length], BOOLEAN, position);
  }
}
