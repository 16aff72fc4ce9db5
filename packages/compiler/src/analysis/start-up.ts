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

interface Place {
  plan: Plan;
  part: Part;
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
  readonly #onEntry = new Map<Instance, Known>();
  readonly #callers = new Map<Instance, Place[]>();
  readonly #makers = new Map<Shape, Place>();
  readonly #reads: (Place & { global: Global | Slot })[] = [];
  readonly #main: Instance;

  constructor(readonly world: World) {
    this.#main = world.sharedInstance(world.program.main);
  }

  run({ anyTime, afterMain }: Entries): void {
    const atExit = this.#gainedBy(this.#main);
    const limits = new Map<Instance, Known>(afterMain.map((instance) => [instance, atExit]));
    for (const instance of anyTime) limits.set(instance, 0n);
    const instances = this.#index(limits.keys());
    for (const instance of instances) if (instance.code.startUp) this.#gainedBy(instance);
    for (let changed = true; changed; ) {
      changed = false;
      for (const instance of instances) {
        let known = limits.get(instance) ?? ALL;
        for (const place of this.#callers.get(instance) ?? []) known &= this.#knownAt(place);
        known |= this.#knownWhenMade(instance, CALLEE) | this.#knownWhenMade(instance, RECEIVER);
        if (known !== (this.#onEntry.get(instance) ?? ALL)) changed = true;
        this.#onEntry.set(instance, known);
      }
    }
    for (const read of this.#reads) this.#check(read);
  }

  #check({ plan, part, global }: Place & { global: Global | Slot }): void {
    const { earlyReads } = plan.instance;
    const isSafe = (this.#knownAt({ plan, part }) & this.#bitOf(global)) !== 0n;
    if (isSafe || earlyReads.has(part.instruction)) return;
    earlyReads.add(part.instruction);
    plan.wake();
  }

  #bitOf(global: Global | Slot): Known {
    return getOrCreate(this.#bits, global, () => 1n << BigInt(this.#bits.size));
  }

  #knownAt({ plan, part }: Place): Known {
    const onEntry = plan.instance === this.#main ? 0n : (this.#onEntry.get(plan.instance) ?? ALL);
    return onEntry | (this.#gainedBefore.get(part) ?? 0n);
  }

  #knownWhenMade(instance: Instance, parameter: number): Known {
    const { type } = instance.parameters[parameter];
    if (type.kinds !== Kind.shape) return 0n;
    let known = ALL;
    for (const shape of type.shapes) {
      const maker = this.#makers.get(shape);
      known &= maker ? this.#knownAt(maker) : 0n;
    }
    return known;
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

  #index(roots: Iterable<Instance>): Set<Instance> {
    const instances = new Set(roots);
    for (const instance of instances) {
      for (const plan of instance.reachedPlans()) {
        for (const part of plan.parts) {
          const place = { plan, part };
          for (const slot of part.assumed) this.#reads.push({ ...place, global: slot });
          for (const callee of calleesOf(part.steps)) {
            instances.add(callee);
            getOrCreate(this.#callers, callee, (): Place[] => []).push(place);
          }
          forEachStep(part.steps, (step) => {
            if (step.kind === "allocate") this.#makers.set(step.shape, place);
            if (step.kind === "loadGlobal" && !step.global.isBuiltin)
              this.#reads.push({ ...place, global: step.global });
          });
        }
      }
    }
    return instances;
  }
}

export function findEarlyReads(world: World, entries: Entries): void {
  new StartUp(world).run(entries);
}
