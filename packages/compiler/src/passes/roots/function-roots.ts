import { getOrCreate } from "../../memoize.js";
import { flowForward, intersectionOfSets } from "../../typed/flow.js";
import {
  type Action,
  type Block,
  type Call,
  type Operation,
  operandOf,
  type Position,
  type Register,
  type TypedFunction,
} from "../../typed/ir.js";
import { UNDEFINED } from "../../types/type.js";
import { findLinkedBlocks } from "./linking.js";
import { findPreparations, type Preparation } from "./preparation.js";
import type { Sites } from "./sites.js";

/** The slots that the collector is told of. Undefined where that differs from one way in to another. */
type Marks = readonly number[] | undefined;

/** What the record is sure to hold at some point. */
interface Held {
  /** The registers whose slots are up to date. */
  readonly stored: ReadonlySet<Register>;
  readonly marked: Marks;
}

const NOTHING_HELD: Held = { stored: new Set(), marked: [] };

function areSameMarks(some: Marks, others: Marks): boolean {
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
  const marked = areSameMarks(known.marked, other.marked) ? known.marked : undefined;
  return stored === known.stored && marked === known.marked ? known : { stored, marked };
}

/** How one function uses a record. */
export interface Plan {
  readonly sites: Sites;
  readonly slight: ReadonlySet<Operation>;
  readonly slots: ReadonlyMap<Register, number>;
  /** For a guest: the slots that its callers need after it. */
  readonly kept: readonly number[];
  readonly guests: ReadonlyMap<Operation, FunctionRoots>;
}

/** Adds the operations on a record to one function, and to its guests. */
export class FunctionRoots {
  readonly #fn: TypedFunction;
  #preparations: ReadonlyMap<Block, Preparation> = new Map();
  /** For a guest: the marks with which it returns, by what is held on entry. */
  readonly #exits = new Map<string, Marks>();

  constructor(readonly plan: Plan) {
    this.#fn = plan.sites.fn;
    if (plan.sites.live.size > 1) this.#preparations = findPreparations(plan.sites, this.#slotOf);
  }

  /** Of the record, with those of its guests. */
  get slotCount(): number {
    const { slots, guests } = this.plan;
    const counts = [...guests.values()].map(({ slotCount }) => slotCount);
    return Math.max(...counts, Math.max(-1, ...new Set(slots.values())) + 1);
  }

  /** For a function that needs a record only on its slow paths, so that the others do not pay for it. */
  linkAroundEach(): void {
    for (const block of this.#fn.blocks) {
      block.operations = block.operations.flatMap((operation) =>
        this.#needsRecord(operation) ? this.#linkedFor([operation]) : [operation],
      );
    }
  }

  /** A throw needs no `unlinkRoots`, since the guarded call that it ends restores the list. */
  link(): void {
    const needing = this.#fn.blocks.filter(({ operations }) => operations.some(this.#needsRecord));
    const isAlone = needing.length === 1 && !this.plan.sites.looped.has(needing[0]);
    const blocks = isAlone ? needing : findLinkedBlocks(this.#fn, needing);
    const [head] = blocks;
    const first = head.operations.findIndex(this.#needsRecord);
    const before = head.operations.splice(0, first < 0 ? Infinity : first);
    if (isAlone) {
      const after = head.operations.splice(head.operations.findLastIndex(this.#needsRecord) + 1);
      head.operations = [...before, ...this.#linkedFor(head.operations), ...after];
      return;
    }
    const { position } = head.operations[0] ?? head.terminator;
    this.#rewrite(blocks, NOTHING_HELD);
    head.operations.unshift(...before, plain({ kind: "linkRoots" }, position));
    for (const { operations, terminator } of blocks)
      if (terminator.kind === "return") operations.push(plain({ kind: "unlinkRoots" }, terminator.position));
  }

  readonly #needsRecord = (operation: Operation): boolean =>
    this.plan.sites.holds(operation) || this.plan.guests.has(operation);

  readonly #slotOf = (register: Register): number => this.plan.slots.get(register) as number;

  #linkedFor(operations: Operation[]): Operation[] {
    const linked = [plain({ kind: "linkRoots" }, operations[0].position)];
    let held = NOTHING_HELD;
    for (const operation of operations) {
      const after = this.#after(operation, held);
      linked.push(...this.#around(operation, held));
      held = after;
    }
    return [...linked, plain({ kind: "unlinkRoots" }, operations[operations.length - 1].position)];
  }

  /** What is held at the start of each block. The first is entered with `initial`. */
  #solve(blocks: Block[], initial: Held): Map<Block, Held> {
    return flowForward({ blocks }, initial, {
      through: (block, held) => this.#prepared(block, this.#atEnd(block, held)),
      along: ({ moves }, held) =>
        withoutAssigned(
          held,
          moves.map(({ to }) => to),
        ),
      meet,
    });
  }

  #atEnd({ operations }: Block, held: Held): Held {
    return operations.reduce((before, operation) => this.#after(operation, before), held);
  }

  #rewrite(blocks: Block[], initial: Held): void {
    const states = this.#solve(blocks, initial);
    for (const block of blocks) {
      let held = states.get(block) as Held;
      block.operations = block.operations.flatMap((operation) => {
        const before = held;
        held = this.#after(operation, before);
        return this.#around(operation, before);
      });
      const { stored = [] } = this.#preparations.get(block) ?? {};
      const { marked } = this.#prepared(block, held);
      block.operations.push(...this.#changes(held, stored, marked, block.terminator.position));
    }
  }

  #marksOf(registers: readonly Register[]): number[] {
    return [...new Set([...this.plan.kept, ...registers.map(this.#slotOf)])].sort((a, b) => a - b);
  }

  #prepared(block: Block, held: Held): Held {
    const { stored = [], marked } = this.#preparations.get(block) ?? {};
    const added = stored.filter((register) => !held.stored.has(register));
    const overwritten = new Set(added.map(this.#slotOf));
    const others = [...held.stored].filter((register) => !overwritten.has(this.#slotOf(register)));
    return {
      stored: new Set([...others, ...added]),
      marked: marked ? this.#marksFor(marked, held, false) : held.marked,
    };
  }

  /**
   * A slot that is marked already has been updated by every collection since it was stored, so it may stay marked. That
   * of a coroutine's closure always does, since whoever resumes it keeps it anyway.
   */
  #marksFor(live: readonly Register[], { marked }: Held, isSlight: boolean): readonly number[] {
    const wanted = this.#marksOf(live);
    if (marked === undefined || !wanted.every((slot) => marked.includes(slot))) return wanted;
    const closure = this.#fn.closure?.register;
    const isHarmless = (slot: number): boolean => closure !== undefined && slot === this.#slotOf(closure);
    return isSlight || marked.every((slot) => wanted.includes(slot) || isHarmless(slot)) ? marked : wanted;
  }

  /** What a guest finds, once the references that outlast its call are stored. */
  #entryOf(guest: FunctionRoots, call: Operation, held: Held): Held {
    const live = this.plan.sites.live.get(call) as Register[];
    const overwritten = new Set(live.map(this.#slotOf));
    const isStored = (register: Register | undefined): boolean =>
      register !== undefined &&
      (live.includes(register) || (held.stored.has(register) && !overwritten.has(this.#slotOf(register))));
    const found = guest.#fn.parameters.filter((parameter, index) => {
      const { register } = (call as Call).args[index];
      return isStored(register) && guest.#slotOf(parameter) === this.#slotOf(register as Register);
    });
    return { stored: new Set(found), marked: held.marked };
  }

  #marksOnReturn(entry: Held): Marks {
    const { blocks, parameters } = this.#fn;
    const key = `${entry.marked} ${parameters.map((parameter) => entry.stored.has(parameter))}`;
    return getOrCreate(this.#exits, key, () => {
      const states = this.#solve(blocks, entry);
      const returning = blocks.filter(({ terminator }) => terminator.kind === "return");
      const [first, ...others] = returning.map(
        (block) => this.#atEnd(block, states.get(block) as Held).marked,
      );
      return others.every((marks) => areSameMarks(marks, first)) ? first : undefined;
    });
  }

  #after(operation: Operation, held: Held): Held {
    const { sites, guests, slight } = this.plan;
    const live = sites.live.get(operation);
    if (live === undefined) return withoutAssigned(held, [operation.target]);
    const guest = guests.get(operation);
    const marked = guest
      ? guest.#marksOnReturn(this.#entryOf(guest, operation, held))
      : this.#marksFor(live, held, slight.has(operation));
    return { stored: new Set(live), marked };
  }

  #access(kind: "storeRoot" | "loadRoot", register: Register, position: Position): Operation {
    return { ...plain({ kind, slot: this.#slotOf(register) }, position), args: [operandOf(register)] };
  }

  #changes(held: Held, registers: readonly Register[], slots: Marks, position: Position): Operation[] {
    const missing = registers.filter((register) => !held.stored.has(register));
    const stores = missing.map((register) => this.#access("storeRoot", register, position));
    if (slots === undefined || areSameMarks(held.marked, slots)) return stores;
    return [...stores, plain({ kind: "markRoots", slots }, position)];
  }

  /** A guest marks the slots itself, so this also rewrites it. */
  #around(operation: Operation, held: Held): Operation[] {
    const { sites, guests, slight } = this.plan;
    const live = sites.live.get(operation);
    if (live === undefined) return [operation];
    const { position } = operation;
    const guest = guests.get(operation);
    if (guest) {
      guest.#fn.sharesRoots = true;
      guest.#rewrite(guest.#fn.blocks, this.#entryOf(guest, operation, held));
    }
    const marks = guest ? undefined : this.#marksFor(live, held, slight.has(operation));
    const loads = live.map((register) => ({
      ...this.#access("loadRoot", register, position),
      type: register.type,
      target: register,
    }));
    return [...this.#changes(held, live, marks, position), operation, ...loads];
  }
}
