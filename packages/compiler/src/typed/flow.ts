import { getOrCreate } from "../memoize.js";
import type { Block, Edge, Operand, Operation, Register, TypedFunction } from "./ir.js";

export type Loop = ReadonlySet<Block>;

export function predecessorsOf({ blocks }: TypedFunction): Map<Block, Block[]> {
  const predecessors = new Map<Block, Block[]>(blocks.map((block) => [block, []]));
  for (const block of blocks) {
    for (const { target } of block.terminator.edges) predecessors.get(target)?.push(block);
  }
  return predecessors;
}

/** For each block that a loop goes back to: the blocks that can lead there again, itself included. */
export function loopsIn(fn: TypedFunction): Map<Block, Loop> {
  const passed = new Set<Block>();
  const latches = new Map<Block, Block[]>();
  for (const block of fn.blocks) {
    passed.add(block);
    for (const { target } of block.terminator.edges)
      if (passed.has(target)) getOrCreate(latches, target, (): Block[] => []).push(block);
  }
  const loops = new Map<Block, Loop>();
  const predecessors = latches.size > 0 ? predecessorsOf(fn) : undefined;
  for (const [head, sources] of latches) {
    const body = new Set([head, ...sources]);
    for (const block of body) {
      if (block !== head) for (const earlier of predecessors?.get(block) ?? []) body.add(earlier);
    }
    loops.set(head, body);
  }
  return loops;
}

/** The blocks from which one that passes the test can be reached, itself included. */
export function blocksLeadingTo(fn: TypedFunction, test: (block: Block) => boolean): Set<Block> {
  const predecessors = predecessorsOf(fn);
  const found = new Set(fn.blocks.filter(test));
  for (const block of found) for (const earlier of predecessors.get(block) ?? []) found.add(earlier);
  return found;
}

/** The blocks after which the function can only throw. */
export function doomedBlocksIn(fn: TypedFunction): Set<Block> {
  const doomed = new Set<Block>();
  for (const block of fn.blocks.toReversed()) {
    const { kind, edges } = block.terminator;
    const ends = kind === "throw" || kind === "rethrow" || kind === "unreachable";
    const mayReturn = block.operations.some((one) => one.kind === "call" && !one.callee.result.type.isEmpty);
    if (kind === "unreachable" && mayReturn) continue;
    if (ends || (kind !== "guard" && edges.length > 0 && edges.every(({ target }) => doomed.has(target))))
      doomed.add(block);
  }
  return doomed;
}

export function dropUnreachable(fn: TypedFunction): void {
  const reached = new Set([fn.blocks[0]]);
  for (const block of reached) for (const { target } of block.terminator.edges) reached.add(target);
  fn.blocks = fn.blocks.filter((block) => reached.has(block));
}

/** Replaces each operand of a block. */
export function mapOperands({ operations, terminator }: Block, replace: (operand: Operand) => Operand): void {
  for (const operation of operations) operation.args = operation.args.map(replace);
  terminator.args = terminator.args.map(replace);
  for (const edge of terminator.edges) {
    edge.moves = edge.moves.map(({ to, from }) => ({ to, from: replace(from) }));
  }
}

/** Which registers hold a value that is still to be used. Only those that pass the test are followed. */
export class Liveness {
  readonly #atEntry = new Map<Block, Set<Register>>();

  constructor(
    fn: TypedFunction,
    readonly follows: (register: Register) => boolean = () => true,
  ) {
    const predecessors = predecessorsOf(fn);
    const pending = new Set(fn.blocks.toReversed());
    for (const block of pending) {
      pending.delete(block);
      const live = this.#atEnd(block);
      for (const operation of block.operations.toReversed()) this.#goBack(operation, live);
      if (live.size === this.atEntry(block).size) continue;
      this.#atEntry.set(block, live);
      for (const earlier of predecessors.get(block) ?? []) pending.add(earlier);
    }
  }

  atEntry(block: Block): ReadonlySet<Register> {
    return this.#atEntry.get(block) ?? new Set();
  }

  /** Before its moves. */
  onEdge({ target, moves }: Edge): Set<Register> {
    const live = new Set(this.atEntry(target));
    for (const { to } of moves) live.delete(to);
    for (const { from } of moves) this.#use(from, live);
    return live;
  }

  /** For each operation of the block that passes the test: the registers whose values must outlast it. */
  across(block: Block, test: (operation: Operation) => boolean): Map<Operation, Register[]> {
    const found = new Map<Operation, Register[]>();
    if (!block.operations.some(test)) return found;
    const live = this.#atEnd(block);
    for (const operation of block.operations.toReversed()) {
      if (operation.target) live.delete(operation.target);
      if (test(operation)) found.set(operation, [...live]);
      this.#goBack(operation, live);
    }
    return found;
  }

  #atEnd({ terminator }: Block): Set<Register> {
    const [first, ...others] = terminator.edges.map((edge) => this.onEdge(edge));
    const live = first ?? new Set();
    for (const other of others) for (const register of other) live.add(register);
    for (const operand of terminator.args) this.#use(operand, live);
    return live;
  }

  #goBack({ target, args }: Operation, live: Set<Register>): void {
    if (target) live.delete(target);
    for (const operand of args) this.#use(operand, live);
  }

  #use({ register }: Operand, live: Set<Register>): void {
    if (register && this.follows(register)) live.add(register);
  }
}

/**
 * Solves a forward problem of data flow, and gives the state at the entry of each block. `meet` must give its first
 * argument itself where the second changes nothing.
 */
export function flowForward<State>(
  fn: Pick<TypedFunction, "blocks">,
  initial: State,
  rules: {
    through(block: Block, state: State): State;
    along(edge: Edge, state: State, block: Block): State;
    meet(known: State, other: State): State;
  },
): Map<Block, State> {
  const states = new Map([[fn.blocks[0], initial]]);
  const pending = new Set([fn.blocks[0]]);
  const within = new Set(fn.blocks);
  while (pending.size > 0) {
    for (const block of fn.blocks) {
      if (!pending.delete(block)) continue;
      const atEnd = rules.through(block, states.get(block) as State);
      for (const edge of block.terminator.edges.filter(({ target }) => within.has(target))) {
        const arriving = rules.along(edge, atEnd, block);
        const isKnown = states.has(edge.target);
        const met = isKnown ? rules.meet(states.get(edge.target) as State, arriving) : arriving;
        if (isKnown && met === states.get(edge.target)) continue;
        states.set(edge.target, met);
        pending.add(edge.target);
      }
    }
  }
  return states;
}

/** Gives `first` itself if `second` adds nothing. */
export function unionOfSets<T>(first: ReadonlySet<T>, second: ReadonlySet<T>): ReadonlySet<T> {
  return [...second].every((item) => first.has(item)) ? first : new Set([...first, ...second]);
}

/** Gives `first` itself if `second` lacks nothing. */
export function intersectionOfSets<T>(first: ReadonlySet<T>, second: ReadonlySet<T>): ReadonlySet<T> {
  const common = [...first].filter((item) => second.has(item));
  return common.length === first.size ? first : new Set(common);
}

/** The operation that assigns each register, where nothing else does. */
export function definitionsIn({ blocks }: TypedFunction): Map<Register, Operation> {
  const definitions = new Map<Register, Operation>();
  const others = new Set<Register>();
  for (const { operations, terminator } of blocks) {
    for (const operation of operations) {
      const { target } = operation;
      if (target && definitions.has(target)) others.add(target);
      if (target) definitions.set(target, operation);
    }
    for (const { moves } of terminator.edges) for (const { to } of moves) others.add(to);
  }
  for (const register of others) definitions.delete(register);
  return definitions;
}

export function uses({ args }: Operation, register: Register): boolean {
  return args.some((operand) => operand.register === register);
}

export function useCountsIn({ blocks }: TypedFunction): Map<Register, number> {
  const counts = new Map<Register, number>();
  for (const { operations, terminator } of blocks) {
    const moved = terminator.edges.flatMap(({ moves }) => moves.map(({ from }) => from));
    for (const { register } of [...operations.flatMap(({ args }) => args), ...terminator.args, ...moved])
      if (register) counts.set(register, (counts.get(register) ?? 0) + 1);
  }
  return counts;
}
