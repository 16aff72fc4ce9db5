import type { Collections } from "./collections.js";
import { flowForward, intersectionOfSets, unionOfSets } from "./flow.js";
import type { Call, Operand, Operation, Register, TypedFunction } from "./ir.js";

/** What is known on every way to some point. */
interface State {
  /** The registers that may hold the old address of an object that has moved. */
  stale: ReadonlySet<Register>;
  /** The registers that hold an address at all, on some way. */
  assigned: ReadonlySet<Register>;
  /** The registers whose slot has their value. */
  stored: ReadonlySet<Register>;
  /** The slots that hold an address which is up to date. */
  valid: ReadonlySet<number>;
  /** The slots that the collector is sure to update. */
  marked: ReadonlySet<number>;
}

const EMPTY: State = {
  stale: new Set(),
  assigned: new Set(),
  stored: new Set(),
  valid: new Set(),
  marked: new Set(),
};

function without<T>(set: ReadonlySet<T>, isGone: (item: T) => boolean): ReadonlySet<T> {
  return new Set([...set].filter((item) => !isGone(item)));
}

function meet(known: State, other: State): State {
  const met: State = {
    stale: unionOfSets(known.stale, other.stale),
    assigned: unionOfSets(known.assigned, other.assigned),
    stored: intersectionOfSets(known.stored, other.stored),
    valid: intersectionOfSets(known.valid, other.valid),
    marked: intersectionOfSets(known.marked, other.marked),
  };
  return Object.entries(met).every(([name, set]) => set === known[name as keyof State]) ? known : met;
}

/** Runs a function as if every object moved whenever one can. It shares no reasoning with the pass that it checks. */
class Simulation {
  readonly faults = new Set<string>();
  readonly #slots = new Map<Register, number>();

  constructor(readonly collections: Collections) {}

  /** Gives the state in which it returns, if it does. */
  runFunction(fn: TypedFunction, atEntry: State): State | undefined {
    const returns = new Map<object, State>();
    flowForward(fn, atEntry, {
      through: ({ operations, terminator }, before) => {
        const state = operations.reduce((earlier, operation) => this.#run(earlier, operation), before);
        this.#use(state, terminator.args);
        if (terminator.kind === "return") returns.set(terminator, state);
        return state;
      },
      along: ({ moves }, state) => {
        this.#use(
          state,
          moves.map(({ from }) => from),
        );
        return this.assign(
          state,
          moves.map(({ to }) => to),
        );
      },
      meet,
    });
    return returns.size > 0 ? [...returns.values()].reduce(meet) : undefined;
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

  #use({ stale }: State, operands: Operand[]): void {
    if (operands.some(({ register }) => register && stale.has(register)))
      this.faults.add("a reference is used after its object may have moved");
  }

  #run(state: State, operation: Operation): State {
    if (operation.kind === "loadRoot") return this.#load(state, operation.target as Register, operation.slot);
    this.#use(state, operation.args);
    if (operation.kind === "storeRoot")
      return this.#store(state, operation.args[0].register as Register, operation.slot);
    if (operation.kind === "markRoots") return this.#mark(state, operation.slots);
    if (operation.kind === "linkRoots" || operation.kind === "unlinkRoots")
      return { ...state, marked: new Set() };
    return this.assign(this.#perform(state, operation), operation.target ? [operation.target] : []);
  }

  #perform(state: State, operation: Operation): State {
    if (operation.kind === "call" && operation.callee.sharesRoots) return this.#enter(state, operation);
    return this.collections.mayCollectAndGoOn(operation) ? this.#collect(state) : state;
  }

  /** A parameter is in the record if its argument is. */
  #enter(state: State, { callee, args }: Call): State {
    const atEntry = this.assign(state, callee.parameters);
    const stored = new Set(atEntry.stored);
    for (const [index, parameter] of callee.parameters.entries()) {
      const { register } = args[index];
      if (register === undefined || !stored.has(register)) continue;
      this.#slots.set(parameter, this.#slots.get(register) as number);
      stored.add(parameter);
    }
    return this.runFunction(callee, { ...atEntry, stored }) ?? state;
  }

  #collect(state: State): State {
    const isLost = (register: Register): boolean => !state.marked.has(this.#slots.get(register) as number);
    return { ...state, stale: state.assigned, stored: without(state.stored, isLost), valid: state.marked };
  }

  #mark(state: State, slots: readonly number[]): State {
    if (!slots.every((slot) => state.valid.has(slot)))
      this.faults.add("a slot is marked that holds no address");
    return { ...state, marked: new Set(slots) };
  }

  #store(state: State, register: Register, slot: number): State {
    this.#slots.set(register, slot);
    const others = without(state.stored, (other) => this.#slots.get(other) === slot);
    return { ...state, stored: new Set([...others, register]), valid: new Set([...state.valid, slot]) };
  }

  #load(state: State, register: Register, slot: number): State {
    if (!state.stored.has(register) || this.#slots.get(register) !== slot)
      this.faults.add("a slot is loaded that the collector did not keep");
    return { ...state, stale: without(state.stale, (other) => other === register) };
  }
}

/** A function that uses its caller's record is checked with that. */
export function findRootFaults(fn: TypedFunction, collections: Collections): Iterable<string> {
  if (fn.sharesRoots || !collections.mayCollectIn(fn)) return [];
  const simulation = new Simulation(collections);
  simulation.runFunction(fn, simulation.assign(EMPTY, fn.parameters));
  return simulation.faults;
}
