import { CompileError } from "../diagnostics.js";
import type { Instruction } from "../ir/ir.js";
import { getOrCreate } from "../memoize.js";
import { refusals } from "../refusals.js";
import type { Origin } from "./instance.js";

export interface EffortLimits {
  inAll: number;
  /** For one instruction of the program, with the built-ins that are copied for it. */
  atOnePlace: number;
}

/** docs/compiler.md compares these with what a large program takes. */
const LIMITS: EffortLimits = { inAll: 20_000_000, atOnePlace: 2_500_000 };

/** The nearest place in the program's own code for whose sake a built-in was copied, if any. */
function inProgram(start: Origin): Origin | undefined {
  let site: Origin | undefined = start;
  while (site?.caller.code.source.isBuiltin) site = site.caller.origin;
  return site;
}

interface Place {
  site: Origin;
  spent: number;
}

/** Counts the work of the analysis, so that it ends, and at the same point on every machine. */
export class Effort {
  #spent = 0;
  readonly #places = new Map<Instruction, Place>();
  #costliest: Place | undefined;
  /** Most amounts are for the same instruction as the one before. */
  #latestStart: Origin | undefined;
  #latestPlace: Place | undefined;

  constructor(readonly limits: EffortLimits = LIMITS) {}

  get spent(): number {
    return this.#spent;
  }

  /** Throws a `CompileError` once a limit is passed. */
  spend(amount: number, start?: Origin): void {
    this.#spent += amount;
    const place = start && this.#placeFor(start);
    if (place) {
      place.spent += amount;
      if (place.spent > (this.#costliest?.spent ?? 0)) this.#costliest = place;
      if (place.spent > this.limits.atOnePlace) this.#giveUp();
    }
    if (this.#spent > this.limits.inAll) this.#giveUp();
  }

  #placeFor(start: Origin): Place | undefined {
    if (start === this.#latestStart) return this.#latestPlace;
    const site = inProgram(start);
    this.#latestStart = start;
    this.#latestPlace = site && getOrCreate(this.#places, site.instruction, () => ({ site, spent: 0 }));
    return this.#latestPlace;
  }

  #giveUp(): never {
    const site = this.#costliest?.site;
    const location = site?.caller.code.source.locate(site.instruction.at);
    throw new CompileError([{ ...refusals.tooManyTypes, location }]);
  }
}
