import type { Routines } from "./image.js";
import type { Routine } from "./routine.js";

/** The first two give the stack up, and start the report at its top. The others go back to an outer frame. */
const LEAVES_STACK = ["so_abandon", "so_stack_overflow", "so_return_to", "so_leave_guard"];
const MOST_CYCLES = 20;

/** What keeps a depth from being a bound. Each list holds addresses, the innermost first. */
export interface Obstacle {
  readonly kind: "recursion" | "frame" | "pointer";
  /** The calls that form the cycle, or the instruction that sizes the frame or calls through the pointer. */
  readonly sites: readonly number[];
  /** The calls that lead there. */
  readonly callers: readonly number[];
}

/**
 * Finds the deepest chain of calls from a routine. The runtime does not recurse, so its calls through pointers may lead
 * to any of its functions whose address is stored, but for those that are running already. Those of a program's own C
 * are followed only to the program's callbacks.
 */
export class StackDepths {
  readonly obstacles: Obstacle[] = [];
  readonly #image: Routines;
  readonly #ends: ReadonlyMap<number, number>;
  readonly #depths = new Map<string, number>();
  readonly #path: { key: string; site: number }[] = [];

  /** A call to a routine in `ends` is not followed, and takes the depth that is given for its address. */
  constructor(image: Routines, ends: ReadonlyMap<number, number> = new Map()) {
    this.#image = image;
    this.#ends = ends;
  }

  /** `running` holds the functions on the path that a pointer could lead to. */
  of(routine: Routine, running: readonly number[] = []): number {
    if (LEAVES_STACK.includes(routine.name)) return 0;
    const { pointedTo } = this.#image;
    const active = pointedTo.filter((address) => address === routine.address || running.includes(address));
    const key = [routine.address, ...active].join();
    const known = this.#depths.get(key);
    if (known !== undefined) return known;
    const reentry = this.#path.findIndex((step) => step.key === key);
    if (reentry >= 0) {
      this.#note("recursion", this.#sitesIn(reentry, Infinity), this.#sitesIn(0, reentry));
      return 0;
    }
    if (routine.lostAt !== undefined) this.#note("frame", [routine.lostAt], this.#sitesIn(0, Infinity));
    let deepest = routine.frame;
    for (const { site, target, depth } of routine.calls) {
      const targets = target === undefined ? this.#targetsOfPointer(site, active) : [target];
      this.#path.push({ key, site });
      for (const each of targets) {
        const below = this.#ends.get(each) ?? this.of(this.#image.at(each), active);
        deepest = Math.max(deepest, depth + below);
      }
      this.#path.pop();
    }
    this.#depths.set(key, deepest);
    return deepest;
  }

  #targetsOfPointer(site: number, running: readonly number[]): readonly number[] {
    const { pointedTo, ownC } = this.#image;
    if (ownC === undefined || site < ownC.start)
      return pointedTo.filter((address) => !running.includes(address));
    if (ownC.hasOtherPointers) this.#note("pointer", [site], this.#sitesIn(0, Infinity));
    return ownC.callbacks;
  }

  #sitesIn(start: number, end: number): number[] {
    return this.#path
      .slice(start, end)
      .map(({ site }) => site)
      .reverse();
  }

  #note(kind: Obstacle["kind"], sites: number[], callers: number[]): void {
    if (this.obstacles.length < MOST_CYCLES) this.obstacles.push({ kind, sites, callers });
  }
}
