import { getOrCreate } from "../memoize.js";
import { Collections } from "../typed/collections.js";
import { flowForward, intersectionOfSets, Liveness, loopsIn } from "../typed/flow.js";
import {
  type Action,
  type Block,
  type Operation,
  operandOf,
  type Position,
  type Register,
  type TypedFunction,
} from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";
import { UNDEFINED } from "../types/type.js";

/** What the function's roots are sure to hold at some point. */
interface Held {
  /** The registers whose slots are up to date. */
  stored: ReadonlySet<Register>;
  /** The slots that the collector is told of. Undefined where that differs from one way in to another. */
  marked: readonly number[] | undefined;
}

const NOTHING_HELD: Held = { stored: new Set(), marked: [] };

/** The most elements of an array that counts as a small object. */
const FEW_ELEMENTS = 8;

/** It needs so little room that an object which is kept for a moment longer is not in its way. */
function makesSmallObject(operation: Operation): boolean {
  if (operation.kind !== "allocate") return false;
  const { kind } = operation.shape.template;
  if (kind === "array") return !operation.isTable && operation.args[0].type.max <= FEW_ELEMENTS;
  return kind !== "buffer";
}

function areSameSlots(some: Held["marked"], others: Held["marked"]): boolean {
  return some?.join() === others?.join();
}

function plain(action: Action, position: Position): Operation {
  return { ...action, args: [], type: UNDEFINED, position };
}

function withoutAssigned(held: Held, assigned: (Register | undefined)[]): Held {
  if (!assigned.some((register) => register && held.stored.has(register))) return held;
  return { ...held, stored: new Set([...held.stored].filter((register) => !assigned.includes(register))) };
}

function meet(known: Held, other: Held): Held {
  const stored = intersectionOfSets(known.stored, other.stored);
  const marked = areSameSlots(known.marked, other.marked) ? known.marked : undefined;
  return stored === known.stored && marked === known.marked ? known : { stored, marked };
}

/** Two registers share a slot unless some operation needs both. */
function assignSlots(sites: Iterable<Register[]>): Map<Register, number> {
  const rivals = new Map<Register, Set<Register>>();
  for (const live of sites) {
    for (const register of live) {
      const known = getOrCreate(rivals, register, () => new Set<Register>());
      for (const other of live) known.add(other);
    }
  }
  const slots = new Map<Register, number>();
  for (const [register, others] of rivals) {
    const taken = new Set([...others].map((other) => slots.get(other)));
    let slot = 0;
    while (taken.has(slot)) slot++;
    slots.set(register, slot);
  }
  return slots;
}

class FunctionRoots {
  /** For each operation that may collect: the references that are used after it. */
  readonly #sites = new Map<Operation, Register[]>();
  readonly #holding: Block[] = [];
  readonly #slots: Map<Register, number>;
  /** The small allocations outside loops. */
  readonly #slight: Set<Operation>;

  constructor(
    readonly fn: TypedFunction,
    collections: Collections,
    mayMove: (register: Register) => boolean,
  ) {
    const liveness = new Liveness(fn, mayMove);
    const brief = collections.briefOperationsOf(fn);
    for (const block of fn.blocks) {
      for (const [operation, live] of [...liveness.across(block, collections.mayCollectAndGoOn)].reverse()) {
        if (live.length > 0) this.#holding.push(block);
        if (live.length > 0 || !brief.has(operation)) this.#sites.set(operation, live);
      }
    }
    this.#slots = assignSlots(this.#sites.values());
    const loops = [...loopsIn(fn).values()];
    const straight = fn.blocks.filter((block) => !loops.some((loop) => loop.has(block)));
    this.#slight = new Set(straight.flatMap(({ operations }) => operations.filter(makesSmallObject)));
  }

  insert(): void {
    if (this.#holding.length === 0) return;
    this.fn.rootCount = Math.max(...new Set(this.#slots.values())) + 1;
    if (this.#isSeldomNeeded()) this.#linkAroundEach();
    else this.#linkThroughout();
  }

  /** Then the function's other paths should not pay for the roots. */
  #isSeldomNeeded(): boolean {
    const [usual, other] = this.#holding.filter(({ heat }) => heat !== "rare");
    if (usual === undefined) return true;
    return other === undefined && ![...loopsIn(this.fn).values()].some((loop) => loop.has(usual));
  }

  #linkAroundEach(): void {
    for (const block of this.fn.blocks) {
      block.operations = block.operations.flatMap((operation) => {
        if (!this.#sites.get(operation)?.length) return [operation];
        const { position } = operation;
        const link = plain({ kind: "linkRoots" }, position);
        return [link, ...this.#around(operation, NOTHING_HELD), plain({ kind: "unlinkRoots" }, position)];
      });
    }
  }

  /** A throw needs no `unlinkRoots`, since the guarded call that it ends restores the list. */
  #linkThroughout(): void {
    const { fn } = this;
    const states = flowForward(fn, NOTHING_HELD, {
      through: ({ operations }, held) => operations.reduce((state, one) => this.#after(one, state), held),
      along: ({ moves }, held) =>
        withoutAssigned(
          held,
          moves.map(({ to }) => to),
        ),
      meet,
    });
    for (const block of fn.blocks) {
      let held = states.get(block) as Held;
      block.operations = block.operations.flatMap((operation) => {
        const operations = this.#around(operation, held);
        held = this.#after(operation, held);
        return operations;
      });
      const { kind, position } = block.terminator;
      if (kind === "return") block.operations.push(plain({ kind: "unlinkRoots" }, position));
    }
    fn.blocks[0].operations.unshift(plain({ kind: "linkRoots" }, { source: fn.code.source, at: fn.code.at }));
  }

  #slotsOf(live: Register[]): number[] {
    return live.map((register) => this.#slots.get(register) as number).sort((a, b) => a - b);
  }

  /** A slot that is marked already has been updated by every collection since it was stored, so it may stay marked. */
  #markedAt(operation: Operation, live: Register[], { marked }: Held): readonly number[] {
    const slots = this.#slotsOf(live);
    const mayStay = this.#slight.has(operation) && marked && slots.every((slot) => marked.includes(slot));
    return mayStay ? marked : slots;
  }

  #after(operation: Operation, held: Held): Held {
    const live = this.#sites.get(operation);
    const state = live ? { stored: new Set(live), marked: this.#markedAt(operation, live, held) } : held;
    return withoutAssigned(state, [operation.target]);
  }

  #around(operation: Operation, held: Held): Operation[] {
    const { stored, marked } = held;
    const live = this.#sites.get(operation);
    if (live === undefined) return [operation];
    const { position } = operation;
    const access = (kind: "storeRoot" | "loadRoot", register: Register): Operation => ({
      ...plain({ kind, slot: this.#slots.get(register) as number }, position),
      args: [operandOf(register)],
    });
    const slots = this.#markedAt(operation, live, held);
    return [
      ...live.filter((register) => !stored.has(register)).map((register) => access("storeRoot", register)),
      ...(areSameSlots(marked, slots) ? [] : [plain({ kind: "markRoots", slots }, position)]),
      operation,
      ...live.map((register) => ({ ...access("loadRoot", register), type: register.type, target: register })),
    ];
  }
}

/**
 * Tells the collector of every reference in a local variable. Each that is used after an operation that may collect is
 * stored in the function's roots before it, and loaded from there after it.
 */
export function insertRoots(program: TypedProgram): void {
  if (!program.needsCollector) return;
  const collections = new Collections(program);
  for (const fn of program.functions) {
    if (collections.mayCollectIn(fn)) new FunctionRoots(fn, collections, program.mayMove).insert();
  }
}
