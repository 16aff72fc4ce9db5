import { isDroppable } from "../analysis/primitives.js";
import { getOrCreate } from "../memoize.js";
import { Collections } from "../typed/collections.js";
import { Liveness, loopsIn } from "../typed/flow.js";
import {
  type Block,
  type Operand,
  type Operation,
  operandOf,
  type Register,
  type TypedFunction,
} from "../typed/ir.js";
import type { TypedProgram } from "../typed/program.js";
import { mayBeInHeap } from "../types/representation.js";
import type { Shape } from "../types/shapes.js";
import type { Type } from "../types/type.js";

/** Limits on the stack that is spent: the fields of one object, and the places for objects in one function. */
const MAX_FIELDS = 8;
const MAX_PLACES = 8;

/** An operation that gives a new object: its allocation, or a call that returns it. */
interface Source {
  fn: TypedFunction;
  block: Block;
  operation: Operation;
}

interface Placing {
  /** The allocation comes first. */
  sources: Source[];
  /** The functions that return the object, and so make it in a place that their caller lends. */
  borrowers: Set<TypedFunction>;
}

function keptBy(operation: Operation): Operand[] {
  const { kind, args } = operation;
  if (kind === "store" || kind === "storeSaved") return args.slice(1);
  if (kind === "storeGlobal" || kind === "pend") return args;
  return operation.kind === "primitive" && !isDroppable(operation.name) ? args : [];
}

function isPlain({ single, template, keys }: Shape): boolean {
  const hasFields = ["object", "instance", "function", "box"].includes(template.kind);
  return hasFields && !single && template.code?.role !== "coroutine" && keys.size <= MAX_FIELDS;
}

/** A source has one place, so its object must be dead before it runs again. */
function outlastsTurn(shape: Shape, { fn, block }: Source): boolean {
  const loops = loopsIn(fn);
  const entering = fn.blocks
    .flatMap(({ terminator }) => terminator.edges)
    .filter(({ target }) => loops.get(target)?.has(block));
  return entering.some(({ moves }) => moves.some(({ to }) => to.type.shapes.includes(shape)));
}

/** Finds the objects of hot code that are never stored or thrown. */
class Escapes {
  readonly placings = new Map<Shape, Placing>();
  readonly #kept = new Set<Type>();
  readonly #allocations = new Map<Shape, Source[]>();
  readonly #calls = new Map<TypedFunction, Source[]>();
  readonly #places = new Map<TypedFunction, number>();

  constructor({ functions }: TypedProgram) {
    for (const fn of functions) for (const block of fn.blocks) this.#survey(fn, block);
    const escaping = new Set([...this.#kept].flatMap(({ shapes }) => shapes));
    for (const [shape, [first, other]] of this.#allocations) {
      if (other === undefined && first.block.heat === "hot" && isPlain(shape) && !escaping.has(shape))
        this.#tryStack(shape, first);
    }
  }

  #survey(fn: TypedFunction, block: Block): void {
    const { kind, args } = block.terminator;
    if (kind === "throw" || kind === "rethrow" || (kind === "return" && fn.closure))
      for (const { type } of args) this.#kept.add(type);
    for (const operation of block.operations) {
      for (const { type } of keptBy(operation)) this.#kept.add(type);
      const source = { fn, block, operation };
      if (operation.kind === "allocate")
        getOrCreate(this.#allocations, operation.shape, (): Source[] => []).push(source);
      if (operation.kind === "call")
        getOrCreate(this.#calls, operation.callee, (): Source[] => []).push(source);
    }
  }

  #tryStack(shape: Shape, allocation: Source): void {
    const borrowers = new Set<TypedFunction>();
    const places = new Map<TypedFunction, number>();
    const sources = [allocation];
    for (const source of sources) {
      const { fn } = source;
      if (outlastsTurn(shape, source) || borrowers.has(fn)) return;
      if (fn.result.as !== "none" && fn.result.type.shapes.includes(shape)) {
        const calls = this.#calls.get(fn);
        if (calls === undefined) return;
        borrowers.add(fn);
        sources.push(...calls);
        continue;
      }
      const count = (places.get(fn) ?? this.#places.get(fn) ?? 0) + 1;
      if (count > MAX_PLACES) return;
      places.set(fn, count);
    }
    this.placings.set(shape, { sources, borrowers });
    for (const [fn, count] of places) this.#places.set(fn, count);
  }
}

/** The collector does not look into an object on the stack, so one with references must not be live when that runs. */
function liveAcrossCollections(program: TypedProgram): Shape[] {
  const { facts, stackShapes, functions } = program;
  const holdsReferences = ({ family }: Shape): boolean =>
    family.hasTable || facts.storedFields(family).some(({ type }) => mayBeInHeap(type));
  const risky = new Set([...stackShapes].filter(holdsReferences));
  if (risky.size === 0) return [];
  const collections = new Collections(program);
  const riskyIn = ({ type }: Register): Shape[] => type.shapes.filter((shape) => risky.has(shape));
  return functions
    .filter((fn) => collections.mayCollectIn(fn))
    .flatMap((fn) => {
      const liveness = new Liveness(fn, (register) => riskyIn(register).length > 0);
      const sets = fn.blocks.flatMap((block) => [
        ...liveness.across(block, collections.mayCollectAndGoOn).values(),
      ]);
      return sets.flat().flatMap(riskyIn);
    });
}

function giveAPlace(shape: Shape, { sources, borrowers }: Placing): void {
  for (const { fn, block, operation } of sources) {
    const place: Register = { type: shape.type, as: "ref" };
    if (borrowers.has(fn)) {
      fn.parameters.push(place);
    } else {
      const { position } = operation;
      const reserve: Operation = {
        kind: "reserve",
        shape,
        args: [],
        type: shape.type,
        target: place,
        position,
      };
      block.operations.splice(block.operations.indexOf(operation), 0, reserve);
    }
    operation.args.push(operandOf(place));
  }
}

/** Keeps on the stack each object of hot code that is never stored, even one that a function returns. */
export function placeOnStack(program: TypedProgram): void {
  const { stackShapes } = program;
  const { placings } = new Escapes(program);
  for (const shape of placings.keys()) stackShapes.add(shape);
  for (let count = -1; count !== stackShapes.size; ) {
    count = stackShapes.size;
    for (const shape of liveAcrossCollections(program)) stackShapes.delete(shape);
  }
  for (const [shape, placing] of placings) if (stackShapes.has(shape)) giveAPlace(shape, placing);
}
