import type { Graph } from "../ir/graph.js";
import {
  type Block,
  type Edge,
  FIRST_PARAMETER,
  type Instruction,
  type IrFunction,
  type Value,
} from "../ir/ir.js";
import { getOrCreate } from "../memoize.js";
import { type Bookmark, Cell, Flag, type Reader } from "../types/cell.js";
import type { Slot } from "../types/shapes.js";
import { Kind, NEVER, type Type } from "../types/type.js";
import type { Operand, Step, Variable } from "./steps.js";
import type { Worklist } from "./worklist.js";

export interface Part {
  instruction: Instruction;
  steps: Step[];
  assumed: readonly Slot[];
  /** Of the instruction in its block. */
  position: number;
  /** Those of the plan, up to and with this instruction. */
  cases: number;
  thrown: Type;
}

/** What reading a cell costs, compared with a case. */
const CASES_PER_READ = 0.25;

class Resumption implements Bookmark {
  constructor(
    readonly plan: Plan,
    readonly position: number,
  ) {}

  get instance(): Instance {
    return this.plan.instance;
  }

  wake(): void {
    this.plan.wake(this.position);
  }
}

/** What the analysis last made of one block of one instance. */
export class Plan implements Reader {
  parts: Part[] = [];
  /** False if an instruction never completes, so that the terminator is not reached. */
  completes = false;
  /** The edges of the terminator that can be taken. */
  edges: Edge[] = [];
  mayThrow = false;
  /** For a handler: the exceptions that reach it. */
  readonly caught = new Cell();
  /** How many cases the latest analysis of the block told apart. What it read counts too. */
  cases = 0;
  /** Its rank in the worklist, while it is there. */
  rank: number | undefined;
  /** It has met a jumble. */
  isJumbled = false;
  /** For such a block: its place in the worklist's queue. */
  turn = 0;
  /** What the instructions that have been analysed may throw. */
  thrown: Type = NEVER;
  /** The instruction that is being analysed, or at which the analysis stopped. */
  position = 0;
  /** The first instruction that has read something that has changed since. */
  #firstStale = 0;
  readonly #bookmarks: Resumption[];

  constructor(
    readonly instance: Instance,
    readonly block: Block,
  ) {
    this.#bookmarks = new Array(block.instructions.length);
  }

  wake(position = 0): void {
    this.#firstStale = Math.min(this.#firstStale, position);
    this.instance.worklist.add(this);
  }

  /** Forgets the instructions from the first that may have changed. A block of n calls would otherwise cost n² steps. */
  rewind(): void {
    this.position = Math.min(this.#firstStale, this.position);
    this.#firstStale = Infinity;
    while (this.parts.length > 0 && this.parts[this.parts.length - 1].position >= this.position)
      this.parts.pop();
    const last = this.parts.at(-1);
    this.cases = last?.cases ?? 0;
    this.thrown = last?.thrown ?? NEVER;
    this.edges = [];
  }

  bookmark(): Bookmark {
    this.cases += CASES_PER_READ;
    this.#bookmarks[this.position] ??= new Resumption(this, this.position);
    return this.#bookmarks[this.position];
  }

  /** A value that none of its instructions names. It is analysed again when that grows. */
  borrow(value: Value): Operand {
    getOrCreate(this.instance.graph.users, value, () => new Set<Block>()).add(this.block);
    return this.instance.operand(value);
  }

  get exits(): Edge[] {
    return this.mayThrow && this.block.handler ? [...this.edges, this.block.handler] : this.edges;
  }
}

/** The call for which an instance was copied. */
export interface Origin {
  caller: Instance;
  instruction: Instruction;
}

/** A function as analysed for all its callers, or a copy of it for one. Each becomes a C function. */
export class Instance {
  readonly graph: Graph;
  readonly parameters: Cell[];
  readonly returns = new Cell();
  /** For a coroutine: what it returns at its end, and not where it is suspended. */
  readonly results = new Cell();
  readonly throws = new Cell();
  /** Reads of a global or a slot that may run before it is initialized. */
  earlyReads: Set<Instruction> | undefined;
  /** Every cycle of calls has an instance that does. */
  checksStack = false;
  /** Whether a failed check throws. If not, it ends the program. */
  throwsOverflow = false;
  /** Whether a `try` of the program's can catch what it throws. */
  readonly isUnderHandler = new Flag();
  /** It is shared by the places that meet jumbles. */
  servesJumbles = false;
  readonly depth: number;
  /** The instance for whose sake it was copied, through any number of calls; or else itself. */
  readonly root: Instance;
  readonly #plans: (Plan | undefined)[];
  readonly #variables: (Variable | undefined)[] = [];
  #postponed: Set<Plan> | undefined;
  #loopCells: Map<Value, Cell> | undefined;

  constructor(
    readonly id: number,
    readonly code: IrFunction,
    readonly worklist: Worklist,
    readonly origin?: Origin,
  ) {
    this.graph = code.graph();
    this.root = origin?.caller.root ?? this;
    this.depth = origin ? origin.caller.depth + 1 : 0;
    const count = FIRST_PARAMETER + code.parameterCount + Number(code.hasRest);
    this.parameters = Array.from({ length: count }, () => new Cell());
    this.#plans = new Array(this.graph.blocks.length);
    this.planOf(this.graph.blocks[0]);
  }

  /** A copy that its call no longer uses is not analysed further, unless the call comes back to it. */
  setAbandoned(isAbandoned: boolean): void {
    if (isAbandoned) {
      this.#postponed ??= new Set();
      return;
    }
    for (const plan of this.#postponed ?? []) this.worklist.add(plan);
    this.#postponed = undefined;
  }

  /** Keeps a plan for later, if this copy is abandoned, or one that it was made for. */
  postpones(plan: Plan): boolean {
    if (this.#postponed === undefined) return this.origin?.caller.postpones(plan) ?? false;
    this.#postponed.add(plan);
    return true;
  }

  /** The first call marks the block as reached. */
  planOf(block: Block): Plan {
    let plan = this.#plans[block.index];
    if (plan === undefined) {
      plan = new Plan(this, block);
      this.#plans[block.index] = plan;
      plan.wake();
    }
    return plan;
  }

  /** The plans that the latest plans lead to, in reverse postorder. */
  reachedPlans(): Plan[] {
    const reached = new Set([this.planOf(this.graph.blocks[0])]);
    for (const plan of reached) for (const { target } of plan.exits) reached.add(this.planOf(target));
    return [...reached].sort((a, b) => a.block.index - b.block.index);
  }

  variable(value: Value): Variable {
    this.#variables[value] ??= { type: NEVER };
    return this.#variables[value];
  }

  operand(value: Value): Operand {
    return { type: this.variable(value).type, variable: this.variable(this.graph.rootOf(value)) };
  }

  /** Whether the value has a variable of its own, rather than that of a value which it narrows. */
  isRoot(value: Value): boolean {
    return this.graph.rootOf(value) === value;
  }

  /** Adds to a value's type, and says whether that changed it. */
  grow(value: Value, added: Type): boolean {
    const variable = this.variable(value);
    const type = variable.type.union(added);
    if (type === variable.type) return false;
    variable.type = type;
    const users = this.graph.users.get(value);
    if (users) for (const block of users) this.#plans[block.index]?.wake();
    return true;
  }

  follow({ target, args }: Edge): Plan {
    const plan = this.planOf(target);
    for (let position = 0; position < args.length; position++) {
      const parameter = target.parameters[position];
      let { type } = this.variable(args[position]);
      if (this.graph.loopHeads.has(target) && this.isRoot(parameter) && type.has(Kind.range)) {
        this.#loopCells ??= new Map();
        const cell = getOrCreate(this.#loopCells, parameter, () => new Cell());
        cell.add(type);
        type = cell.type;
      }
      if (this.grow(parameter, type)) plan.wake();
    }
    return plan;
  }

  /** The assignments that taking an edge makes, all at once. */
  movesOn({ target, args }: Edge): { to: Variable; from: Operand }[] {
    const moves = target.parameters.map((value, position) => ({ value, from: this.operand(args[position]) }));
    return moves
      .filter(({ value }) => this.isRoot(value))
      .map(({ value, from }) => ({ to: this.variable(value), from }));
  }
}
