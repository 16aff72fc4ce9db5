import type { Collections } from "./collections.js";
import { flowForward, intersectionOfSets, unionOfSets } from "./flow.js";
import type { Operand, Operation, Register, TypedFunction } from "./ir.js";

/** What is known on every way to some point. */
interface State {
  /** The registers that may hold the old address of an object that has moved. */
  stale: ReadonlySet<Register>;
  /** The registers that hold an address at all, on some way. */
  assigned: ReadonlySet<Register>;
  /** The registers whose slot has their value. */
  stored: ReadonlySet<Register>;
  /** The slots that the collector is sure to update. */
  marked: ReadonlySet<number>;
}

function without<T>(set: ReadonlySet<T>, isGone: (item: T) => boolean): ReadonlySet<T> {
  return new Set([...set].filter((item) => !isGone(item)));
}

/** Runs a function as if every object moved whenever one can. It shares no reasoning with the pass that it checks. */
class Simulation {
  readonly faults = new Set<string>();
  readonly #slots = new Map<Register, number>();

  constructor(readonly collections: Collections) {}

  use({ stale }: State, operands: Operand[]): void {
    if (operands.some(({ register }) => register && stale.has(register)))
      this.faults.add("a reference is used after its object may have moved");
  }

  assign(state: State, registers: Register[]): State {
    const moving = registers.filter(this.collections.program.mayMove);
    if (moving.length === 0) return state;
    return {
      ...state,
      stale: without(state.stale, (register) => moving.includes(register)),
      assigned: unionOfSets(state.assigned, new Set(moving)),
      stored: without(state.stored, (register) => moving.includes(register)),
    };
  }

  run(state: State, operation: Operation): State {
    if (operation.kind === "loadRoot") return this.#load(state, operation.target as Register);
    this.use(state, operation.args);
    if (operation.kind === "storeRoot")
      return this.#store(state, operation.args[0].register as Register, operation.slot);
    if (operation.kind === "markRoots") return { ...state, marked: new Set(operation.slots) };
    if (operation.kind === "linkRoots" || operation.kind === "unlinkRoots")
      return { ...state, marked: new Set() };
    const after = this.collections.mayCollectAndGoOn(operation) ? this.#collect(state) : state;
    return this.assign(after, operation.target ? [operation.target] : []);
  }

  #collect(state: State): State {
    const isLost = (register: Register): boolean => !state.marked.has(this.#slots.get(register) as number);
    return { ...state, stale: state.assigned, stored: without(state.stored, isLost) };
  }

  #store(state: State, register: Register, slot: number): State {
    this.#slots.set(register, slot);
    const others = without(state.stored, (other) => this.#slots.get(other) === slot);
    return { ...state, stored: new Set([...others, register]) };
  }

  #load(state: State, register: Register): State {
    if (!state.stored.has(register)) this.faults.add("a slot is loaded that the collector did not keep");
    return { ...state, stale: without(state.stale, (other) => other === register) };
  }
}

function meet(known: State, other: State): State {
  const met: State = {
    stale: unionOfSets(known.stale, other.stale),
    assigned: unionOfSets(known.assigned, other.assigned),
    stored: intersectionOfSets(known.stored, other.stored),
    marked: intersectionOfSets(known.marked, other.marked),
  };
  return Object.entries(met).every(([name, set]) => set === known[name as keyof State]) ? known : met;
}

export function findRootFaults(fn: TypedFunction, collections: Collections): Iterable<string> {
  if (!collections.mayCollectIn(fn)) return [];
  const simulation = new Simulation(collections);
  const empty: State = { stale: new Set(), assigned: new Set(), stored: new Set(), marked: new Set() };
  flowForward(fn, simulation.assign(empty, fn.parameters), {
    through({ operations, terminator }, atEntry) {
      const state = operations.reduce((before, operation) => simulation.run(before, operation), atEntry);
      simulation.use(state, terminator.args);
      return state;
    },
    along({ moves }, state) {
      simulation.use(
        state,
        moves.map(({ from }) => from),
      );
      return simulation.assign(
        state,
        moves.map(({ to }) => to),
      );
    },
    meet,
  });
  return simulation.faults;
}
