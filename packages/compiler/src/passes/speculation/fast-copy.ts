import { BOUNDS_CHECK } from "../../analysis/primitives.js";
import { getOrCreate, memoize } from "../../memoize.js";
import {
  type Block,
  type Edge,
  jumpTo,
  type Move,
  type Operand,
  type Operation,
  operandOf,
  type Position,
  type Register,
} from "../../typed/ir.js";
import type { TypedProgram } from "../../typed/program.js";
import { BOOLEAN, INT32_MAX, INT32_MIN, Type } from "../../types/type.js";
import type { Guesses } from "./guesses.js";
import { cannotRepeat, type Region } from "./region.js";

const OPERATORS: Record<string, string> = { add: "add", subtract: "sub", multiply: "mul" };

function emptyBlock(position: Position): Block {
  return { operations: [], terminator: { kind: "unreachable", args: [], edges: [], position }, heat: "hot" };
}

/**
 * Writes the copy of a loop for which the guesses hold. Where one fails, it goes over to the original, at the start of
 * the block that follows its latest effect, and the original does the rest of the turns.
 */
export class FastCopy {
  /** The tests before the loop, and the loop. */
  readonly entry: Block[] = [];
  readonly body: Block[] = [];
  /** The edges on which it gives up. */
  readonly failures = new Set<Edge>();
  readonly #region: Region;
  readonly #registers = new Map<Register, Register>();
  /** For each block of the original: where a failure in its copy goes. */
  readonly #restarts = new Map<Block, Block>();
  #blocks = this.entry;
  #restart: Block;

  constructor(
    readonly program: TypedProgram,
    readonly guesses: Guesses,
  ) {
    this.#region = guesses.region;
    this.#restart = this.#region.head;
    this.#writeEntry();
    this.#blocks = this.body;
    for (const block of this.#region.blocks) if (guesses.reached.has(block)) this.#writeBlock(block);
  }

  readonly #copyOf = memoize((block: Block) => emptyBlock(block.terminator.position));

  get #current(): Block {
    return this.#blocks[this.#blocks.length - 1];
  }

  /** Undefined where the copy has only one value for it. */
  #registerFor(register: Register): Register | undefined {
    if (!this.#region.assigned.has(register) && !this.guesses.tested.has(register)) return register;
    const type = this.guesses.typeOf(register);
    if (type.isConstant || type.isEmpty) return undefined;
    return getOrCreate(this.#registers, register, () => this.program.newRegister(type));
  }

  readonly #operand = (operand: Operand): Operand => {
    const type = this.guesses.narrowed(operand);
    return operand.register && !type.isConstant
      ? { type, register: this.#registerFor(operand.register) }
      : { type };
  };

  /** Hands what the original needs at a block back to its registers. */
  #handBack(target: Block, moves: Move[] = []): Move[] {
    const needed = [...this.#region.liveness.atEntry(target)].filter(
      (register) => this.#region.assigned.has(register) && !moves.some(({ to }) => to === register),
    );
    return [...moves, ...needed.map((to) => ({ to, from: this.#operand(operandOf(to)) }))];
  }

  #failure(when: Type): Edge {
    const moves = this.#blocks === this.entry ? [] : this.#handBack(this.#restart);
    const edge = { target: this.#restart, moves, when };
    this.failures.add(edge);
    return edge;
  }

  #require(detail: string, args: Operand[], position: Position): void {
    const holds = this.program.newRegister(BOOLEAN);
    const next = emptyBlock(position);
    this.#current.operations.push({
      kind: "primitive",
      name: "fits",
      detail,
      args,
      type: BOOLEAN,
      target: holds,
      position,
    });
    const edges = [{ target: next, moves: [], when: Type.of(true) }, this.#failure(Type.of(false))];
    this.#current.terminator = { kind: "choose", args: [operandOf(holds)], edges, position };
    this.#blocks.push(next);
  }

  /** Gives the value with the type that it has once it has passed its test, if it has one. */
  #test(original: Register, held: Register, position: Position): Operand {
    const width = this.guesses.tested.get(original);
    if (width === undefined) return operandOf(held);
    this.#require(width, [operandOf(held)], position);
    const type = this.guesses.integersOf(held.type, width);
    return type.isConstant ? { type } : { type, register: held };
  }

  #initialValueOf(register: Register, position: Position): Operand {
    const type = this.guesses.limits?.initial.get(register);
    if (type === undefined) return this.#test(register, register, position);
    return type.isConstant ? { type } : { type, register };
  }

  #writeEntry(): void {
    const { head, inputs } = this.#region;
    const { position } = head.terminator;
    this.entry.push(emptyBlock(position));
    const moves = [...inputs].flatMap((register): Move[] => {
      const from = this.#initialValueOf(register, position);
      const to = this.#registerFor(register);
      if (to === undefined || to === register) return [];
      if (this.#region.assigned.has(register)) return [{ to, from }];
      this.#current.operations.push({ kind: "copy", args: [from], type: from.type, target: to, position });
      return [];
    });
    this.#current.terminator = jumpTo(this.#copyOf(head), position, moves);
  }

  /** False if it is never reached with values of the types that it needs. */
  #writeOperation(original: Operation): boolean {
    const { target, position } = original;
    const args = original.args.map(this.#operand);
    if (args.some(({ type }) => type.isEmpty)) return false;
    const operation = { ...original, args, target: target && this.#registerFor(target) };
    const width = this.guesses.checked.get(original);
    if (width && original.kind === "primitive")
      this.#require(`${width} ${OPERATORS[original.name]}`, args, position);
    if (
      operation.kind === "primitive" &&
      operation.name === "toIndex" &&
      args[0].type.isIntegerIn(INT32_MIN, INT32_MAX)
    )
      operation.detail = BOUNDS_CHECK;
    if (target && this.guesses.tested.has(target)) {
      const held = this.program.newRegister(original.type);
      this.#current.operations.push({ ...operation, target: held });
      const value = this.#test(target, held, position);
      this.#current.operations.push({
        kind: "copy",
        args: [value],
        type: value.type,
        target: operation.target,
        position,
      });
    } else {
      this.#current.operations.push({
        ...operation,
        type: target ? this.guesses.resultOf(original) : original.type,
      });
    }
    return true;
  }

  #edge(block: Block, edge: Edge): Edge {
    if (this.guesses.isFailure(block, edge)) return this.#failure(edge.when as Type);
    const { target, when } = edge;
    const moves = edge.moves.map(({ to, from }) => ({ to, from: this.#operand(from) }));
    if (!this.#region.has(target)) return { target, moves: this.#handBack(target, moves), when };
    const restart = block.operations.some(cannotRepeat) ? target : this.#restart;
    this.#restarts.set(target, (this.#restarts.get(target) ?? restart) === restart ? restart : target);
    const own = moves.flatMap(({ to, from }) => {
      const register = this.#registerFor(to);
      return register ? [{ to: register, from }] : [];
    });
    return { target: this.#copyOf(target), moves: own, when };
  }

  #writeBlock(block: Block): void {
    this.#restart = this.#restarts.get(block) ?? block;
    this.body.push(this.#copyOf(block));
    if (!block.operations.every((operation) => this.#writeOperation(operation))) return;
    const { terminator } = block;
    const edges = terminator.edges.filter((edge) => this.guesses.isPossible(block, edge));
    if (edges.length === 0) return;
    this.#current.terminator = {
      ...terminator,
      args: terminator.args.map(this.#operand),
      edges: edges.map((edge) => this.#edge(block, edge)),
    };
  }
}
