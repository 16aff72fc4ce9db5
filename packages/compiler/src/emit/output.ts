import type { Facts } from "../facts/facts.js";
import { Collections } from "../typed/collections.js";
import type { TypedProgram } from "../typed/program.js";
import { Layouts } from "./layouts.js";
import type { AllocatingLines } from "./lines.js";
import { Maps } from "./maps.js";
import { Statics } from "./statics.js";

/** The definitions that all the functions of a C file have in common. */
export class Output {
  readonly facts: Facts;
  #collections: Collections | undefined;
  readonly maps: Maps = new Maps(this);
  readonly layouts: Layouts = new Layouts(this);
  readonly statics: Statics = new Statics(this);

  constructor(
    readonly program: TypedProgram,
    /** In a build for a profile of the heap. */
    readonly lines?: AllocatingLines,
  ) {
    this.facts = program.facts;
  }

  get collections(): Collections {
    this.#collections ??= new Collections(this.program);
    return this.#collections;
  }
}
