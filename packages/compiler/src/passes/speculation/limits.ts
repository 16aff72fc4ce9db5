import type { Edge, Operand, Operation, Register } from "../../typed/ir.js";
import { add, multiply, negate } from "../../types/arithmetic.js";
import { Kind, NEVER, NUMBER, Type } from "../../types/type.js";
import type { Guesses } from "./guesses.js";

/** What the count of a loop's turns shows of the sums that it carries round. */
export interface Limits {
  /** As the loop starts. */
  readonly initial: Map<Register, Type>;
  /** In any turn, for those sums and for the registers on their way round. */
  readonly ever: Map<Register, Type>;
}

const ZERO = Type.of(0);

function withoutSign(type: Type): Type {
  return type.has(Kind.negativeZero) ? type.without(Kind.negativeZero).union(ZERO) : type;
}

/** How much each register exceeds one that the loop carries round, within a turn. Where that is unknown, any number. */
class Drift {
  readonly offsets = new Map<Register, Type>();
  /** From one turn to the next. */
  step = NEVER;

  constructor(
    readonly guesses: Guesses,
    readonly carried: Register,
  ) {
    this.offsets.set(carried, ZERO);
    for (const block of guesses.region.blocks.filter((one) => guesses.reached.has(one))) {
      for (const operation of block.operations)
        if (operation.target) this.#widen(operation.target, this.#offsetAfter(operation));
      for (const edge of block.terminator.edges) if (guesses.staysInLoop(block, edge)) this.#follow(edge);
    }
  }

  #offsetOf({ register }: Operand): Type {
    return (register && this.offsets.get(register)) ?? NUMBER;
  }

  #widen(register: Register, offset: Type): void {
    this.offsets.set(register, (this.offsets.get(register) ?? NEVER).union(offset));
  }

  #offsetAfter(operation: Operation): Type {
    const name = operation.kind === "primitive" ? operation.name : operation.kind;
    const [first, second] = operation.args;
    if (name === "copy") return this.#offsetOf(first);
    if (name !== "add" && name !== "subtract") return NUMBER;
    const isSwapped = name === "add" && !this.#offsetOf(first).isSmallInteger;
    const [sum, term] = isSwapped ? [second, first] : [first, second];
    const amount = withoutSign(this.guesses.narrowed(term));
    if (amount.isEmpty || !amount.isSmallInteger || !this.#offsetOf(sum).isSmallInteger) return NUMBER;
    return add(this.#offsetOf(sum), name === "add" ? amount : withoutSign(negate(amount)));
  }

  #follow({ target, moves }: Edge): void {
    if (target !== this.guesses.region.head) {
      for (const { to, from } of moves) this.#widen(to, this.#offsetOf(from));
      return;
    }
    const move = moves.find(({ to }) => to === this.carried);
    this.step = this.step.union(move ? this.#offsetOf(move.from) : ZERO);
  }
}

/** Infinity unless the register goes one way in every turn. */
function turnsAllowedBy({ guesses, carried, step }: Drift): number {
  const type = guesses.typeOf(carried);
  const least = Math.max(step.min, -step.max);
  return type.isSmallInteger && least > 0 ? Math.floor((type.max - type.min) / least) : Infinity;
}

/** A counter that stays within its type bounds the turns, and so what any other sum can reach. */
export function findLimits(guesses: Guesses): Limits {
  const { region } = guesses;
  const limits: Limits = { initial: new Map(), ever: new Map() };
  const [counter, ...sums] = [...region.inputs]
    .filter((register) => region.assigned.has(register) && register.type.has(Kind.range))
    .map((register) => new Drift(guesses, register))
    .filter(({ step }) => !step.isEmpty && step.isSmallInteger)
    .sort((a, b) => turnsAllowedBy(a) - turnsAllowedBy(b) || 0);
  const turns = counter ? turnsAllowedBy(counter) : Infinity;
  if (turns === Infinity) return limits;
  for (const { carried, step, offsets } of sums) {
    const initial = region.initialTypeOf(carried);
    const atHead = add(initial, withoutSign(multiply(Type.range(0, turns), step)));
    if (!initial.isSmallInteger || !atHead.isSmallInteger) continue;
    limits.initial.set(carried, initial);
    for (const [register, offset] of offsets)
      if (offset.isSmallInteger) limits.ever.set(register, add(atHead, offset));
  }
  return limits;
}
