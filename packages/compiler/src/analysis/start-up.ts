import { type Block, CALLEE, type Global, RECEIVER } from "../ir/ir.js";
import { getOrCreate } from "../memoize.js";
import type { Shape, Slot } from "../types/shapes.js";
import { Kind } from "../types/type.js";
import { isRaise } from "./cloning.js";
import type { Instance, Part, Plan } from "./instance.js";
import { calleesOf, forEachStep } from "./steps.js";
import type { World } from "./world.js";

// The analysis assumes that a global is initialized before it is read. This finds the reads where that may
// be untrue. Globals are initialized by the top level, and by the modules and wrappers that it runs. A function
// knows what was initialized when it was called; and also what was when its closure or its receiver was made,
// which is what counts for a callback. The same goes for the slots of single objects.

/** A set of globals that are sure to be initialized, as bits. */
type Known = bigint;
const ALL: Known = -1n;

/** What is known as a function is entered, and what that follows from. */
interface Entry {
  known: Known;
  limit: Known;
  callers: Place[];
  /** For its closure and its receiver: the places that make them. Undefined if one may come from elsewhere. */
  makers: (Place[] | undefined)[];
  /** The entries that follow from it. */
  dependents: Set<Entry>;
}

interface Place {
  /** Of the function that it is in. */
  entry: Entry;
  /** What that function has itself initialized there. */
  gained: Known;
}

interface Read {
  place: Place;
  plan: Plan;
  part: Part;
  global: Global | Slot;
}

function knownAtAll(places: Place[], limit: Known): Known {
  let known = limit;
  let previous: Known | undefined;
  for (const { entry, gained } of places) {
    const there = gained === 0n ? entry.known : entry.known | gained;
    // Most places know the same, and arithmetic on a bigint allocates.
    if (there !== previous) known &= there;
    previous = there;
  }
  return known;
}

export interface Entries {
  /** Where the runtime may call at any time. */
  anyTime: Instance[];
  /** What it calls once the top level has returned or is waiting. */
  afterMain: Instance[];
}

class StartUp {
  readonly #bits = new Map<Global | Slot, Known>();
  /** What a function of the start-up has itself initialized before each instruction, and when it returns. */
  readonly #gainedBefore = new Map<Part, Known>();
  readonly #gained = new Map<Instance, Known>();
  readonly #entries = new Map<Instance, Entry>();
  readonly #makers = new Map<Shape, Place>();
  readonly #reads: Read[] = [];
  readonly #main: Instance;

  constructor(readonly world: World) {
    this.#main = world.sharedInstance(world.program.main);
  }

  run({ anyTime, afterMain }: Entries): void {
    const atExit = this.#gainedBy(this.#main);
    for (const instance of afterMain) this.#entryOf(instance).limit = atExit;
    for (const instance of anyTime) this.#entryOf(instance).limit = 0n;
    // This loop also visits the callees that it finds.
    for (const [instance, entry] of this.#entries) this.#index(instance, entry);
    for (const [instance, entry] of this.#entries) {
      if (instance === this.#main) continue;
      entry.makers = [CALLEE, RECEIVER].map((parameter) => this.#makersOf(instance, parameter));
      for (const places of [entry.callers, ...entry.makers])
        for (const place of places ?? []) place.entry.dependents.add(entry);
    }
    this.#solve();
    for (const read of this.#reads) this.#check(read);
  }

  #entryOf(instance: Instance): Entry {
    return getOrCreate(this.#entries, instance, () => {
      const limit = instance === this.#main ? 0n : ALL;
      return { known: limit, limit, callers: [], makers: [], dependents: new Set() };
    });
  }

  #solve(): void {
    const pending = new Set(this.#entries.values());
    for (const entry of pending) {
      pending.delete(entry);
      let known = knownAtAll(entry.callers, entry.limit);
      for (const places of entry.makers) if (places) known |= knownAtAll(places, ALL);
      if (known === entry.known) continue;
      entry.known = known;
      for (const dependent of entry.dependents) pending.add(dependent);
    }
  }

  #check({ place: { entry, gained }, plan, part, global }: Read): void {
    const { instance } = plan;
    const isSafe = ((entry.known | gained) & this.#bitOf(global)) !== 0n;
    if (isSafe || instance.earlyReads?.has(part.instruction)) return;
    instance.earlyReads ??= new Set();
    instance.earlyReads.add(part.instruction);
    plan.wake();
  }

  #bitOf(global: Global | Slot): Known {
    return getOrCreate(this.#bits, global, () => 1n << BigInt(this.#bits.size));
  }

  #makersOf(instance: Instance, parameter: number): Place[] | undefined {
    const { type } = instance.parameters[parameter];
    if (type.kinds !== Kind.shape) return undefined;
    const makers = type.shapes.map((shape) => this.#makers.get(shape));
    return makers.every((maker) => maker !== undefined) ? makers : undefined;
  }

  #gainedBy(instance: Instance): Known {
    if (!this.#gained.has(instance)) {
      this.#gained.set(instance, 0n);
      this.#gained.set(instance, this.#walk(instance));
    }
    return this.#gained.get(instance) as Known;
  }

  #gainedIn({ instruction: { operation }, steps }: Part): Known {
    if (operation.op === "writeGlobal") return this.#bitOf(operation.global);
    let known = 0n;
    for (const step of steps) {
      if (step.kind !== "store" || step.isPlaceholder || step.isFirstValue || !step.args[0].type.isConstant)
        continue;
      const slot = step.args[0].type.shapes[0].slots.get(step.key);
      if (slot?.isSetAtStartUp) known |= this.#bitOf(slot);
    }
    const callees = calleesOf(steps).filter(({ code }) => !isRaise(code));
    const isCertain = operation.op === "call" || steps.some(({ kind }) => kind === "call");
    if (!isCertain || callees.length === 0 || !callees.every(({ root }) => root.code.startUp)) return known;
    if (operation.op === "call") return callees.reduce((all, callee) => all & this.#gainedBy(callee), ALL);
    return steps.reduce(
      (all, step) => (step.kind === "call" ? all | this.#gainedBy(step.callee) : all),
      known,
    );
  }

  /** Gives what is known wherever the function lets other code run after it. */
  #walk(instance: Instance): Known {
    const plans = instance.reachedPlans();
    // Where a loader skips its module, an earlier call has run it.
    const isLoader = instance.code.startUp === "loader";
    const meet = (a: Known | undefined, b: Known): Known => (isLoader ? (a ?? 0n) | b : (a ?? ALL) & b);
    const onEntry = new Map<Block, Known>([[plans[0].block, 0n]]);
    let atExit = ALL;
    // Initialization is never undone, so a loop's back edge cannot take anything away.
    for (const plan of plans) {
      const before = onEntry.get(plan.block) ?? 0n;
      let known = before;
      for (const part of plan.parts) {
        this.#gainedBefore.set(part, known);
        known |= this.#gainedIn(part);
      }
      for (const edge of plan.exits) {
        onEntry.set(
          edge.target,
          meet(onEntry.get(edge.target), edge === plan.block.handler ? before : known),
        );
      }
      if (plan.completes && ["return", "await"].includes(plan.block.terminator.kind)) atExit &= known;
    }
    return atExit;
  }

  #index(instance: Instance, entry: Entry): void {
    if (instance.code.startUp) this.#gainedBy(instance);
    const hasGains = this.#gained.has(instance);
    const plain: Place = { entry, gained: 0n };
    for (const plan of instance.reachedPlans()) {
      for (const part of plan.parts) {
        const place = hasGains ? { entry, gained: this.#gainedBefore.get(part) ?? 0n } : plain;
        for (const slot of part.assumed) this.#reads.push({ place, plan, part, global: slot });
        forEachStep(part.steps, (step) => {
          if (step.kind === "call") this.#entryOf(step.callee).callers.push(place);
          if (step.kind === "allocate") this.#makers.set(step.shape, place);
          if (step.kind === "loadGlobal" && !step.global.isBuiltin)
            this.#reads.push({ place, plan, part, global: step.global });
        });
      }
    }
  }
}

export function findEarlyReads(world: World, entries: Entries): void {
  new StartUp(world).run(entries);
}
