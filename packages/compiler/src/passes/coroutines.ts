import type { Key } from "../ir/keys.js";
import { getOrCreate } from "../memoize.js";
import { Collections } from "../typed/collections.js";
import { flowForward, Liveness, unionOfSets } from "../typed/flow.js";
import {
  type Block,
  type Edge,
  jumpTo,
  type Operand,
  type Operation,
  type OperationOf,
  operandOf,
  operationsOf,
  type Position,
  type Register,
  type Suspension,
  type Terminator,
  type TypedFunction,
} from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";
import { mayBeInHeap } from "../types/representation.js";
import { UNDEFINED } from "../types/type.js";

type Registers = ReadonlySet<Register>;

function suspends({ terminator: { kind } }: Block): boolean {
  return kind === "yield" || kind === "await";
}

/** Turns one coroutine into a plain function. What must outlast a `yield` or an `await` lies in its closure. */
class Frame {
  readonly saved: Register[];
  readonly #liveness: Liveness;
  /** The saved references to let go of, before an operation or at the end of a block. */
  readonly #spent = new Map<Operation | Block, Register[]>();
  readonly #resumptions: Edge[];
  readonly #brief: Set<Operation>;
  /** A register stands for each reference that the closure was made with, such as an argument, to find its last use. */
  readonly #fields = new Map<Register, OperationOf<"load" | "store" | "clearField">>();

  constructor(
    readonly fn: TypedFunction,
    readonly closure: Operand,
    readonly collections: Collections,
  ) {
    this.#brief = collections.briefOperationsOf(fn);
    this.#followFields();
    this.#liveness = new Liveness(fn, (register) => !fn.parameters.includes(register));
    this.saved = [
      ...new Set(fn.blocks.filter(suspends).flatMap((block) => [...this.#neededAfter(block)])),
    ].filter((register) => !this.#fields.has(register));
    this.#resumptions = [{ target: fn.blocks[0], moves: [] }];
  }

  rewrite(): void {
    const { fn, closure } = this;
    flowForward<Registers>(fn, new Set(this.#fields.keys()), {
      through: (block, filled) => this.#findSpent(block, filled),
      along: ({ moves }, filled) => new Set([...filled, ...moves.map(({ to }) => to).filter(this.#retains)]),
      meet: unionOfSets,
    });
    const blocks = fn.blocks.flatMap((block) => this.#rewriteBlock(block));
    const position = { source: fn.code.source, at: fn.code.at };
    const terminator: Terminator = { kind: "resume", args: [closure], edges: this.#resumptions, position };
    fn.blocks = [{ operations: [], terminator, heat: "plain" }, ...blocks];
  }

  #followFields(): void {
    const { register } = this.closure;
    const accesses = [...operationsOf(this.fn)].filter(
      ({ args }) => register && args[0]?.register === register,
    );
    const standIns = new Map<Key, Register>();
    for (const access of accesses) {
      if (access.kind !== "load" || !mayBeInHeap(access.type)) continue;
      if (accesses.some((other) => other.kind === "store" && other.key === access.key)) continue;
      const standIn = getOrCreate(standIns, access.key, (): Register => ({ type: access.type, as: "ref" }));
      this.#fields.set(standIn, access);
      access.args.push(operandOf(standIn));
    }
  }

  #neededAfter({ terminator }: Block): Registers {
    return this.#liveness.onEdge(terminator.edges[0]);
  }

  readonly #retains = (register: Register): boolean =>
    this.saved.includes(register) && mayBeInHeap(register.type);

  /** A reference that is no longer needed would keep its object alive. Gives those that may be set as the block ends. */
  #findSpent(block: Block, atEntry: Registers): Registers {
    const filled = new Set(atEntry);
    const spend = (place: Operation | Block, needed: Register[]): void => {
      const spent = [...filled].filter((register) => !needed.includes(register));
      this.#spent.set(place, spent);
      for (const register of spent) filled.delete(register);
    };
    const across = this.#liveness.across(block, this.collections.mayCollectAndGoOn);
    for (const operation of block.operations) {
      const needed = across.get(operation);
      if (needed && !this.#brief.has(operation)) spend(operation, needed);
      if (operation.target && this.#retains(operation.target)) filled.add(operation.target);
    }
    if (suspends(block)) spend(block, [...this.#neededAfter(block)]);
    return filled;
  }

  #access(
    kind: "storeSaved" | "clearSaved",
    register: Register,
    position: Position,
    ...args: Operand[]
  ): Operation {
    return {
      kind,
      index: this.saved.indexOf(register),
      args: [this.closure, ...args],
      type: UNDEFINED,
      position,
    };
  }

  #load(operand: Operand, position: Position, operations: Operation[]): Operand {
    const index = operand.register ? this.saved.indexOf(operand.register) : -1;
    if (index < 0) return operand;
    const target = { ...this.saved[index] };
    operations.push({ kind: "loadSaved", index, args: [this.closure], type: target.type, target, position });
    return { type: operand.type, register: target };
  }

  #clears(place: Operation | Block, position: Position): Operation[] {
    return (this.#spent.get(place) ?? []).map((register) => {
      const field = this.#fields.get(register);
      if (field === undefined) return this.#access("clearSaved", register, position);
      return {
        kind: "clearField",
        family: field.family,
        key: field.key,
        args: [this.closure],
        type: UNDEFINED,
        position,
      };
    });
  }

  #rewriteOperation(operation: Operation, operations: Operation[]): void {
    const { target, position } = operation;
    operation.args = operation.args
      .filter(({ register }) => register === undefined || !this.#fields.has(register))
      .map((operand) => this.#load(operand, position, operations));
    operations.push(...this.#clears(operation, position), operation);
    if (target === undefined || !this.saved.includes(target)) return;
    operation.target = { ...target };
    operations.push(this.#access("storeSaved", target, position, operandOf(operation.target)));
  }

  /** Gives a block that makes the edge's moves, if they touch the closure. */
  #split(edge: Edge, from: Block): Block[] {
    const { position } = from.terminator;
    const isSaved = (register?: Register): boolean => register !== undefined && this.saved.includes(register);
    if (!edge.moves.some(({ to, from: { register } }) => isSaved(to) || isSaved(register))) return [];
    const operations: Operation[] = [];
    const moves = edge.moves.map((move) => ({
      to: move.to,
      from: this.#load(move.from, position, operations),
    }));
    for (const move of moves) {
      if (isSaved(move.to)) operations.push(this.#access("storeSaved", move.to, position, move.from));
    }
    const others = moves.filter(({ to }) => !isSaved(to));
    const block = { operations, terminator: jumpTo(edge.target, position, others), heat: from.heat };
    Object.assign(edge, { target: block, moves: [] });
    return [block];
  }

  #rewriteBlock(block: Block): Block[] {
    const { terminator } = block;
    const { kind, position, edges } = terminator;
    const operations: Operation[] = [];
    for (const operation of block.operations) this.#rewriteOperation(operation, operations);
    terminator.args = terminator.args.map((operand) => this.#load(operand, position, operations));
    block.operations = operations;
    const added = edges.flatMap((edge) => this.#split(edge, block));
    if (suspends(block)) {
      const resumeAt = this.#resumptions.push(edges[0]) - 1;
      const progress = { kind: "setProgress", resumeAt, reason: kind as Suspension } as const;
      // First, so that the closure need not outlast the block's calls. If one of those throws, nothing asks for it.
      operations.unshift({ ...progress, args: [this.closure], type: UNDEFINED, position });
      operations.push(...this.#clears(block, position));
      block.terminator = { ...terminator, kind: "return", edges: [] };
    }
    return [block, ...added];
  }
}

/** Turns generators and async functions into state machines, so that there is one stack. */
export function lowerCoroutines(program: TypedProgram): void {
  const collections = new Collections(program);
  for (const fn of program.functions) {
    if (fn.closure === undefined) continue;
    const frame = new Frame(fn, fn.closure, collections);
    frame.rewrite();
    program.savedTypes.set(
      fn.code,
      frame.saved.map(({ type }) => type),
    );
  }
}
