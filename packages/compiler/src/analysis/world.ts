import type { Global, Instruction, IrFunction, Template } from "../ir/ir.js";
import { BIGINT_LIMBS, type Key, type SpecialKey, SYMBOL_DESCRIPTION } from "../ir/keys.js";
import type { Program } from "../lower/program.js";
import { getOrCreate, memoize } from "../memoize.js";
import type { Optimizations } from "../optimizations.js";
import type { SupportName } from "../support.js";
import { Cell, type Reader } from "../types/cell.js";
import { Family, Shape } from "../types/shapes.js";
import { Type, unionOf } from "../types/type.js";
import { Cloning, enclosingCopy } from "./cloning.js";
import type { Effort } from "./effort.js";
import { Instance, type Origin } from "./instance.js";
import { Jumbles } from "./jumbles.js";
import { calleesOf, type Step } from "./steps.js";
import { Worklist } from "./worklist.js";

export const ARRAY: Template = { kind: "array", name: "Array", fields: [] };
export const BUFFER: Template = { kind: "buffer", name: "ArrayBuffer", fields: [] };
export const BARE_OBJECT: Template = { kind: "object", name: "Dictionary", fields: [] };
export const SYMBOL: Template = {
  kind: "symbol",
  name: "Symbol",
  fields: [{ key: SYMBOL_DESCRIPTION, enumerable: false }],
};
export const BIGINT: Template = {
  kind: "bigint",
  name: "BigInt",
  fields: [{ key: BIGINT_LIMBS, enumerable: false }],
};

/** One value for each instance, instruction and third key. */
class BySite<K, V> {
  readonly #made = new Map<Instance, Map<Instruction, Map<K, V>>>();

  /** `create` is told how many values the instruction has already. */
  get({ caller, instruction }: Origin, key: K, create: (others: number) => V): V {
    const ofCaller = getOrCreate(this.#made, caller, () => new Map<Instruction, Map<K, V>>());
    const ofSite = getOrCreate(ofCaller, instruction, () => new Map<K, V>());
    return getOrCreate(ofSite, key, () => create(ofSite.size));
  }

  allAt({ caller, instruction }: Origin): Map<K, V> | undefined {
    return this.#made.get(caller)?.get(instruction);
  }
}

/** Everything that the analysis has found to exist. */
export class World {
  readonly worklist = new Worklist();
  readonly families = new Map<Template, Family>();
  readonly globals = new Map<Global, Cell>();
  /** Globals that must start with the value that they have before their declaration. */
  readonly earlyGlobals = new Set<Global>();
  /** For each shape of class instances, the constructors that are run on it. */
  readonly constructors = new Map<Shape, Instance>();
  /** What a rest parameter of a built-in gets when no argument is left for it. */
  readonly emptyArray: Shape;
  readonly symbolsUsedAsKeys = new Cell();
  /** The errors that the built-ins report without throwing them. */
  readonly failures = new Cell();
  readonly jumbles = new Jumbles();
  readonly #shapes = new BySite<object, Shape>();
  readonly #callees = new BySite<IrFunction, Instance>();
  readonly #wrappers = new Map<Shape, IrFunction>();
  readonly #cloning: Cloning;
  #shapeCount = 0;
  #instanceCount = 0;

  constructor(
    readonly program: Program,
    readonly optimizations: Optimizations,
    readonly effort: Effort,
  ) {
    this.#cloning = new Cloning(optimizations.cloning);
    this.emptyArray = this.#newShape(ARRAY, true);
    this.emptyArray.length.add(Type.of(0));
  }

  get instanceCount(): number {
    return this.#instanceCount;
  }

  familyOf(template: Template): Family {
    return getOrCreate(this.families, template, () => new Family(template));
  }

  /** An instruction that makes several kinds of object from one template tells them apart by `purpose`. */
  shapeAt(site: Origin, template: Template, single: boolean, purpose: object = template): Shape {
    return this.#shapes.get(site, purpose, () => {
      const shape = this.#newShape(template, single);
      const { origin, code, root } = site.caller;
      const isWrapper =
        origin !== undefined && root.code.startUp !== undefined && this.#cloning.isBusyFactory(code);
      if (isWrapper && template.code?.role === "function") this.#wrappers.set(shape, { ...template.code });
      return shape;
    });
  }

  /** A closure that a factory has made during start-up is analysed apart from the others, where it is the only callee. */
  codeOfWrapper({ shapes }: Type): IrFunction | undefined {
    return shapes.length === 1 ? this.#wrappers.get(shapes[0]) : undefined;
  }

  typeOfKey(key: Key): Type {
    return typeof key === "string" ? Type.of(key) : this.#symbolFor(key).type;
  }

  readonly #symbolFor: (key: SpecialKey) => Shape = memoize((key) => {
    const shape = this.#newShape({ kind: "symbol", name: key.name, fields: [] }, true);
    shape.family.key = key;
    return shape;
  });

  readonly sharedInstance: (code: IrFunction) => Instance = memoize(
    (code) => new Instance(this.#instanceCount++, code, this.worklist),
  );

  readonly #variants = memoize((code: IrFunction) =>
    memoize((_: Family | undefined) =>
      memoize((_: string) => new Instance(this.#instanceCount++, code, this.worklist)),
    ),
  );

  /** One instance for all the calls that have such a receiver, and such arguments. */
  variantOf(code: IrFunction, receiver: Family | undefined, signature: string): Instance {
    const instance = this.#variants(code)(receiver)(signature);
    instance.servesJumbles = true;
    return instance;
  }

  calleeAt(site: Origin, code: IrFunction): Instance {
    return this.#callees.get(site, code, (rivals) => {
      const enclosing = enclosingCopy(code, site.caller);
      if (enclosing) return enclosing;
      if (!this.#cloning.grantsCopy(code, site, rivals)) return this.sharedInstance(code);
      return new Instance(this.#instanceCount++, code, this.worklist, site);
    });
  }

  /** Abandons the copies for an instruction that its latest steps do not call. */
  keepCopies(site: Origin, steps: readonly Step[]): void {
    const callees = this.#callees.allAt(site);
    if (callees === undefined) return;
    const called = new Set(calleesOf(steps));
    for (const callee of callees.values()) {
      const isOwn = callee.origin?.caller === site.caller && callee.origin.instruction === site.instruction;
      if (isOwn) callee.setAbandoned(!called.has(callee));
    }
  }

  cellOf(global: Global): Cell {
    return getOrCreate(this.globals, global, () => new Cell());
  }

  readonly #supportCell = memoize((name: SupportName) => this.cellOf(this.program.support(name)));
  readonly #builtinCell = memoize((name: string) => this.cellOf(this.program.builtin(name) as Global));

  support(reader: Reader, name: SupportName): Type {
    return this.#supportCell(name).read(reader);
  }

  builtinClass(reader: Reader, name: string): Type {
    return this.#builtinCell(name).read(reader);
  }

  builtinPrototype(reader: Reader, className: string): Type {
    return this.prototypeIn(reader, this.builtinClass(reader, className));
  }

  prototypeIn(reader: Reader, classes: Type): Type {
    return unionOf(classes.shapes.map((shape) => shape.read(reader, "prototype")));
  }

  #newShape(template: Template, single: boolean): Shape {
    return new Shape(this.#shapeCount++, this.familyOf(template), single);
  }
}
