import type { Template } from "../ir/ir.js";
import { isNumeric, isPublic, type Key, type SpecialKey } from "../ir/keys.js";
import { getOrCreate } from "../memoize.js";
import { Cell, Flag, PropertyCell, type Reader, Signal } from "./cell.js";
import { ABSENT, NEVER, Type, UNDEFINED } from "./type.js";

/** The objects of one template. They share a type id and a layout, so run-time tests tell families apart. */
export class Family {
  readonly shapes: Shape[] = [];
  /** Notified when one of its shapes gains a key, or the order of its keys becomes known. */
  readonly keysChanged = new Signal();
  /** Its enumerable string keys are in a hash table, and not in fields. */
  readonly isDictionary = new Flag();
  /** For a plain function: something asks for its prototype, so it must be made with one. */
  readonly needsPrototype = new Flag();
  /** It has a table, if only for symbols. */
  hasTable = false;
  isEnumerated = false;
  /** The family of its outermost base class. The families of a hierarchy lay out common fields alike. */
  hierarchy: Family = this;
  /** For a typed array: the standard name of its class. */
  typedArray: string | undefined;
  /** For the symbol that stands for a special key. */
  key: SpecialKey | undefined;
  readonly #fixedKeys: Map<Key, boolean>;

  constructor(readonly template: Template) {
    this.#fixedKeys = new Map(template.fields.map(({ key, enumerable }) => [key, enumerable]));
    if (template.kind === "array") this.makeDictionary();
  }

  startsWith(key: Key): boolean {
    return this.#fixedKeys.has(key);
  }

  isEnumerable(key: Key): boolean {
    return this.#fixedKeys.get(key) ?? isPublic(key);
  }

  isInTable(key: Key): boolean {
    if (this.template.kind === "array" || this.template.kind === "buffer") return true;
    return this.isDictionary.isSet && typeof key === "string" && this.isEnumerable(key);
  }

  makeDictionary(): void {
    this.hasTable = true;
    this.isDictionary.set();
  }
}

/** A point at which other code may see an object that is under construction, or just one of its keys. */
export interface Exposure {
  only?: Key;
  /** Only code that the constructor has let the object reach can see it so. */
  isByLeak?: boolean;
  /** Keys that it is sure to have there, in order. */
  present: readonly Key[];
  /** Those of them that have been given a value. */
  assigned: ReadonlySet<Key>;
}

/**
 * A property that start-up gives to a single object, such as a method of a prototype or what a module exports.
 * A read is assumed to follow that, and so to find neither a missing property nor a function's first prototype.
 */
export interface Slot {
  /** All that is stored in it but that first value. */
  readonly assigned: Cell;
  isSetAtStartUp: boolean;
}

/** See `specialize/forecasts.ts`. */
export interface Forecast {
  /** What a promise is fulfilled with, or what a function is given as a reaction. */
  readonly value: Cell;
  /** What a function returns as a reaction. */
  readonly result: Cell;
}

export type ComputedKind = "string" | "number" | "symbol";

/** The objects that one instruction makes in one copy of a function. The analysis tracks their contents. */
export class Shape {
  readonly type: Type = Type.ofShapes([this]);
  readonly cells = new Map<Key, PropertyCell>();
  /** The keys that something defines or assigns. */
  readonly keys = new Set<Key>();
  /** Class fields with no initializer. They are undefined only if something can see them so. */
  readonly declared = new Set<Key>();
  /** What is stored under keys that are not known while compiling. */
  readonly computed: Record<ComputedKind, Cell> = {
    string: new Cell(),
    number: new Cell(),
    symbol: new Cell(),
  };
  readonly slots = new Map<Key, Slot>();
  readonly elements = new Cell();
  readonly length = new Cell();
  readonly mayBeFrozen = new Flag();
  readonly mayShrink = new Flag();
  /** An interrupt handler may look into it. */
  readonly isWatched = new Flag();
  /** It is an array whose elements or length an interrupt handler may change. */
  readonly isChangedByHandlers = new Flag();
  /** Some property of it may be an accessor, or have attributes, that it was given at run time. */
  readonly mayBeDescribed = new Flag();
  /** It is the `arguments` of a function in sloppy mode, whose elements are the parameters. */
  readonly isAliased = new Flag();
  /** The enumerable keys that it is made with, in order; "varies" if a constructor has several orders. */
  order: readonly Key[] | "varies" | undefined;
  #exposures: readonly Exposure[] = [];
  /** The functions that may hold it before its constructor has ended. */
  #witnesses: Set<object> | "all" | undefined;
  #forecast: Forecast | undefined;

  constructor(
    readonly id: number,
    readonly family: Family,
    /** There is only one such object, and it has a static address. */
    readonly single: boolean,
  ) {
    family.shapes.push(this);
    if (family.template.kind !== "instance") this.order = family.template.keyOrder ?? [];
  }

  get template(): Template {
    return this.family.template;
  }

  get forecast(): Forecast {
    this.#forecast ??= { value: new Cell(), result: new Cell() };
    return this.#forecast;
  }

  cell(key: Key): PropertyCell {
    if (key === "prototype" && this.template.prototype) this.family.needsPrototype.set();
    return this.cells.get(key) ?? this.#newCell(key);
  }

  /** What reading an own data property gives. It is empty while an instance's constructor is unexplored. */
  read(reader: Reader, key: Key, assigned?: Cell): Type {
    let type = assigned?.read(reader) ?? this.#readCell(reader, this.cell(key));
    if (typeof key !== "string" || !this.family.isEnumerable(key)) return type;
    type = type.union(this.computed.string.read(reader));
    return isNumeric(key) ? type.union(this.computed.number.read(reader)) : type;
  }

  slotFor(key: Key): Slot | undefined {
    const isFixed = this.family.startsWith(key) && !(key === "prototype" && this.template.prototype);
    if (!this.single || isFixed || this.template.kind === "instance") return undefined;
    return getOrCreate(this.slots, key, () => ({ assigned: new Cell(), isSetAtStartUp: false }));
  }

  write(key: Key, type: Type): void {
    this.cell(key).add(type);
    if (this.keys.has(key)) return;
    this.keys.add(key);
    this.family.keysChanged.notify();
  }

  expose(exposures: readonly Exposure[]): void {
    this.#exposures = exposures;
    for (const [key, cell] of this.cells) this.#addUnassigned(key, cell);
  }

  /** Whether it matters who holds it before its constructor has ended. */
  get needsWitnesses(): boolean {
    return this.#witnesses !== "all" && [...this.cells.values()].some((cell) => cell.hasEarlyKinds);
  }

  addWitnesses(found: ReadonlySet<object> | "all"): void {
    const known = this.#witnesses ?? new Set();
    if (known === "all" || (found !== "all" && [...found].every((one) => known.has(one)))) return;
    this.#witnesses = found === "all" ? found : new Set([...known, ...found]);
    for (const cell of this.cells.values()) if (cell.hasEarlyKinds) cell.notify();
  }

  #newCell(key: Key): PropertyCell {
    const cell = this.#addUnassigned(key, new PropertyCell());
    this.cells.set(key, cell);
    return cell;
  }

  #readCell(reader: Reader, cell: PropertyCell): Type {
    const isWitness = this.#witnesses === "all" || this.#witnesses?.has(reader.instance);
    return isWitness ? cell.read(reader) : cell.readConstructed(reader);
  }

  #addUnassigned(key: Key, cell: PropertyCell): PropertyCell {
    cell.add(this.#beforeAssignment(key, false));
    if (this.#exposures.length > 0) cell.addEarly(this.#beforeAssignment(key, true));
    return cell;
  }

  #beforeAssignment(key: Key, byLeak: boolean): Type {
    if (this.family.startsWith(key)) return NEVER;
    if (this.template.kind !== "instance") return ABSENT;
    let type = NEVER;
    for (const { only = key, isByLeak = false, present, assigned } of this.#exposures) {
      if (only !== key || isByLeak !== byLeak || assigned.has(key)) continue;
      if (this.declared.has(key)) type = type.union(UNDEFINED);
      if (!present.includes(key)) type = type.union(ABSENT);
    }
    return type;
  }
}

export function isSymbol(shape: Shape): boolean {
  return shape.template.kind === "symbol";
}

export function isBigInt(shape: Shape): boolean {
  return shape.template.kind === "bigint";
}

export function isPrimitive(shape: Shape): boolean {
  return isSymbol(shape) || isBigInt(shape);
}

export function isFunction(shape: Shape): boolean {
  return shape.template.kind === "function";
}

export function isArray(shape: Shape): boolean {
  return shape.template.kind === "array";
}

export function isIndexed(shape: Shape): boolean {
  return isArray(shape) || shape.family.typedArray !== undefined;
}

const groupings = new WeakMap<readonly Shape[], readonly Type[]>();

/** Splits the shapes of a type into one type for each family. */
export function groupByFamily({ shapes }: Type): readonly Type[] {
  if (shapes.length <= 1) return shapes.map(({ type }) => type);
  let groups = groupings.get(shapes);
  if (groups === undefined) {
    const members = new Map<Family, Shape[]>();
    for (const shape of shapes) getOrCreate(members, shape.family, (): Shape[] => []).push(shape);
    groups = Array.from(members.values(), (some) => (some.length === 1 ? some[0].type : Type.ofShapes(some)));
    groupings.set(shapes, groups);
  }
  return groups;
}

/** For an operand whose shapes are of one family. */
export function familyOf({ type }: { type: Type }): Family {
  return type.shapes[0].family;
}
