import { getOrCreate } from "../../memoize.js";
import { Collections } from "../../typed/collections.js";
import {
  type Call,
  callsIn,
  type Operation,
  operationsOf,
  type Register,
  type TypedFunction,
} from "../../typed/ir.js";
import type { TypedProgram } from "../../typed/program.js";
import { FunctionRoots } from "./function-roots.js";
import { findPossibleGuests } from "./guests.js";
import { AllSites } from "./sites.js";
import { assignSlots, type Inheritance, NO_INHERITANCE } from "./slots.js";

/** With more, the marks take longer instructions. */
const MAX_SHARED_SLOTS = 12;
/** In operations: the largest guest, with its own. The branches of a larger function take longer instructions. */
const MAX_GUEST_SIZE = 600;
const MAX_GUEST_DEPTH = 12;

function assignedIn({ blocks }: TypedFunction): Set<Register | undefined> {
  const moved = blocks.flatMap(({ terminator }) => terminator.edges.flatMap(({ moves }) => moves));
  return new Set([
    ...blocks.flatMap(({ operations }) => operations.map(({ target }) => target)),
    ...moved.map(({ to }) => to),
  ]);
}

/** Decides which functions have a record, and which use their caller's. */
class Records {
  readonly #sites: AllSites;
  readonly #possibleGuests: ReadonlySet<TypedFunction>;
  readonly #guestSizes = new Map<TypedFunction, number>();
  /** The functions that may collect, but for those that have become guests. */
  readonly #possibleHosts: Set<TypedFunction>;

  constructor(readonly program: TypedProgram) {
    const collections = new Collections(program);
    this.#sites = new AllSites(collections);
    this.#possibleGuests = findPossibleGuests(program);
    this.#possibleHosts = new Set(program.functions.filter((fn) => collections.mayCollectIn(fn)));
  }

  /** All is planned before anything changes, since a plan looks into callees. */
  insert(): void {
    const hosts = new Map<TypedFunction, FunctionRoots>();
    const ordered = new Set(this.program.functions.filter((fn) => !this.#possibleGuests.has(fn)));
    for (const fn of ordered) {
      if (this.#possibleHosts.has(fn) && this.#needsRecord(fn)) hosts.set(fn, this.#planOwn(fn));
      for (const { callee } of callsIn(fn)) ordered.add(callee);
    }
    for (const [fn, roots] of hosts) {
      fn.rootCount = roots.slotCount;
      if (this.#isSeldomNeeded(fn)) roots.linkAroundEach();
      else roots.link();
    }
  }

  /** With one guest and no references of its own, it would only link the record earlier. */
  #needsRecord(fn: TypedFunction): boolean {
    return operationsOf(fn).some(this.#sites.of(fn).holds) || this.#guestCallsIn(fn, 0).length > 1;
  }

  /** Then the function's other paths should not pay for the roots. */
  #isSeldomNeeded(fn: TypedFunction): boolean {
    const { holds, looped } = this.#sites.of(fn);
    const holding = fn.blocks.filter(({ operations }) => operations.some(holds));
    const usual = holding.filter(({ heat }) => heat !== "rare");
    if (usual.length === holding.length) return false;
    return usual.length <= 1 && !usual.some((block) => looped.has(block));
  }

  #guestCallsIn(fn: TypedFunction, depth: number): Call[] {
    if (depth >= MAX_GUEST_DEPTH || this.#isSeldomNeeded(fn)) return [];
    const { live } = this.#sites.of(fn);
    return callsIn(fn).filter(
      (call) => live.has(call) && this.#sizeAsGuest(call.callee, depth + 1) <= MAX_GUEST_SIZE,
    );
  }

  /** Infinity if it cannot be one, or needs no slots. */
  #sizeAsGuest(fn: TypedFunction, depth: number): number {
    if (!this.#possibleGuests.has(fn)) return Infinity;
    return getOrCreate(this.#guestSizes, fn, () => {
      const operations = operationsOf(fn);
      const sizes = this.#guestCallsIn(fn, depth).map(({ callee }) => this.#sizeAsGuest(callee, depth + 1));
      if (sizes.length === 0 && !operations.some(this.#sites.of(fn).holds)) return Infinity;
      return sizes.reduce((sum, size) => sum + size, operations.length);
    });
  }

  #planOwn(fn: TypedFunction): FunctionRoots {
    return this.#plan(fn, NO_INHERITANCE, assignSlots(this.#sites.of(fn), NO_INHERITANCE), 0);
  }

  #plan(
    fn: TypedFunction,
    { kept }: Inheritance,
    slots: Map<Register, number>,
    depth: number,
  ): FunctionRoots {
    const sites = this.#sites.of(fn);
    const guests = new Map<Operation, FunctionRoots>();
    const fits = (some: Map<Register, number>): boolean =>
      [...some.values()].every((slot) => slot < MAX_SHARED_SLOTS);
    for (const call of fits(slots) ? this.#guestCallsIn(fn, depth) : []) {
      const inherited = this.#inheritanceOf(call, sites.live.get(call) as Register[], kept, slots);
      const theirs = assignSlots(this.#sites.of(call.callee), inherited);
      if (!fits(theirs)) continue;
      this.#possibleHosts.delete(call.callee);
      guests.set(call, this.#plan(call.callee, inherited, theirs, depth + 1));
    }
    return new FunctionRoots({ sites, slight: this.#sites.slightIn(fn), slots, kept, guests });
  }

  /** A parameter takes its argument's slot, unless that may hold something else at the call. */
  #inheritanceOf(
    { callee, args }: Call,
    live: Register[],
    outer: readonly number[],
    slots: Map<Register, number>,
  ): Inheritance {
    const kept = [...new Set([...outer, ...live.map((register) => slots.get(register) as number)])];
    const assigned = assignedIn(callee);
    const taken = new Map<Register, number>();
    for (const [index, parameter] of callee.parameters.entries()) {
      const { register } = args[index];
      const slot = register && slots.get(register);
      if (register === undefined || slot === undefined) continue;
      if (assigned.has(parameter) || !this.program.mayMove(parameter)) continue;
      const isFree = !kept.includes(slot) && ![...taken.values()].includes(slot);
      if (live.includes(register) || isFree) taken.set(parameter, slot);
    }
    return { kept, slots: taken };
  }
}

/**
 * Tells the collector of every reference in a local variable. Each that is used after an operation that may collect is
 * stored in a record of roots before it, and loaded from there after it.
 */
export function insertRoots(program: TypedProgram): void {
  if (program.needsCollector) new Records(program).insert();
}
