import type { Dice } from "./dice.js";
import { type Kind, kinds, type Primitive } from "./values.js";

/** A variable, or a property written as `object.name`. */
export interface Variable {
  name: string;
  kind: Kind;
  writable: boolean;
  /** Values that it is known to take, for comparisons to aim at. */
  landmarks?: Primitive[];
}

export interface List {
  name: string;
  kind: Kind;
  isTyped: boolean;
}

/** A function while its body is written. Its totals are upper bounds for one call. */
export interface Routine {
  result: Kind;
  isGenerator: boolean;
  throws: boolean;
  steps: number;
  yields: number;
  /** How many calls deep it goes below itself. */
  depth: number;
}

export interface Callable {
  name: string;
  parameters: Kind[];
  routine: Routine;
}

export interface ClassFamily {
  /** The base class, then a subclass. */
  names: [string, string];
  construction: Callable;
  fields: Variable[];
  methods: Callable[];
}

/** These keep a run short, and within a micro:bit's stack. */
const MOST_REPEATS = 30;
const MOST_STEPS_A_CALL_SITE = 120;
const MOST_CALL_DEPTH = 2;

export function newRoutine(traits: Partial<Routine> = {}): Routine {
  return { result: "mixed", isGenerator: false, throws: false, steps: 1, yields: 0, depth: 0, ...traits };
}

/**
 * What the code at one point may use. A function is added only after its body is written, so nothing recurses,
 * and no name is read before it is initialized.
 */
export class Scope {
  readonly dice: Dice;
  readonly #names = { count: 0 };
  variables: Variable[] = [];
  lists: List[] = [];
  callables: Callable[] = [];
  classes: ClassFamily[] = [];
  /** The `break` and `continue` statements that are allowed here. */
  jumps: string[] = [];
  routine: Routine = newRoutine();
  inFunction = false;
  /** Whether something catches what is thrown here. */
  isGuarded = false;
  /** How often this point runs in one call of its function, at most. */
  repeats = 1;
  nesting = 0;

  constructor(dice: Dice, parent?: Scope) {
    this.dice = dice;
    if (parent) this.#names = parent.#names;
  }

  freshName(stem: string): string {
    return `${stem}${++this.#names.count}`;
  }

  block(): Scope {
    return Object.assign(new Scope(this.dice, this), this, {
      variables: [...this.variables],
      lists: [...this.lists],
      callables: [...this.callables],
      classes: [...this.classes],
      jumps: [...this.jumps],
      nesting: this.nesting + 1,
    });
  }

  loopBody(trips: number): Scope {
    return Object.assign(this.block(), { repeats: this.repeats * trips });
  }

  functionBody(routine: Routine): Scope {
    const isGuarded = routine.throws;
    return Object.assign(this.block(), { routine, isGuarded, inFunction: true, jumps: [], repeats: 1 });
  }

  declare(kind: Kind, writable: boolean, landmarks?: Primitive[]): Variable {
    const variable = { name: this.freshName(kind[0]), kind, writable, landmarks };
    this.variables.push(variable);
    return variable;
  }

  readable(kind: Kind): Variable[] {
    return this.variables.filter((variable) => includes(kind, variable.kind));
  }

  writable(kind: Kind = "mixed"): Variable[] {
    return this.readable(kind).filter((variable) => variable.writable);
  }

  /** Prefers late declarations, so that a value is used close to where its range is made. */
  recent<Item>(items: Item[]): Item {
    return this.dice.pick(this.dice.chance(0.65) ? items.slice(-3) : items);
  }

  canRepeat(trips: number): boolean {
    return this.repeats * trips <= MOST_REPEATS;
  }

  canCall({ routine }: Callable): boolean {
    if (routine.throws && !this.isGuarded) return false;
    return routine.depth < MOST_CALL_DEPTH && routine.steps * this.repeats <= MOST_STEPS_A_CALL_SITE;
  }

  functions(result: Kind): Callable[] {
    const affordable = this.callables.filter((callable) => this.canCall(callable));
    return affordable.filter(({ routine }) => !routine.isGenerator && includes(result, routine.result));
  }

  countCall({ routine }: Callable): void {
    this.routine.steps += routine.steps * this.repeats;
    this.routine.depth = Math.max(this.routine.depth, routine.depth + 1);
  }
}

export function includes(wide: Kind, narrow: Kind): boolean {
  return kinds.indexOf(narrow) <= kinds.indexOf(wide);
}
