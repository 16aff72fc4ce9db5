import { isPure, type PrimitiveName } from "../../analysis/primitives.js";
import { getOrCreate } from "../../memoize.js";
import { commonKindOf, IN_BLOCK } from "../../typed/elements.js";
import {
  type Block,
  jumpTo,
  type Operand,
  type Operation,
  operandOf,
  type Position,
  type Register,
} from "../../typed/ir.js";
import { isArray } from "../../types/shapes.js";
import { BOOLEAN, Kind, Type } from "../../types/type.js";
import { type BeforeLoop, Counters } from "./counters.js";
import type { FastCopy } from "./fast-copy.js";

/** These change no field, global or length, and move no object. */
const ELEMENT_WRITES = new Set(["setElement", "setTyped", "storeByte", "copyBytes"]);
/** These can be run on any values of their operands' types. */
const TOTAL = new Set(["length", "less", "lessOrEqual", "toIndex", "fits", "isFrozen", "isWideString"]);

/** The detail of a read from a string that is known to be held in bytes. */
const NARROW = "narrow";

function nameOf(operation: Operation): string {
  return operation.kind === "primitive" ? operation.name : operation.kind;
}

function isTame(operation: Operation): boolean {
  if (operation.kind === "primitive") return isPure(operation.name) || ELEMENT_WRITES.has(operation.name);
  return ["copy", "load", "store", "loadGlobal", "storeGlobal"].includes(operation.kind);
}

/**
 * Moves what is the same in each turn of a fast copy before it. A test can go too: if it fails there, the original
 * loop runs instead.
 */
class Hoister implements BeforeLoop {
  readonly #varying = new Set<Register>();
  /** What the tests before the loop have shown. */
  readonly #known = new Map<Register, Type>();
  readonly #narrow = new Set<Register>();
  readonly #written = new Set<unknown>();

  constructor(readonly copy: FastCopy) {
    for (const { operations, terminator } of copy.body) {
      for (const operation of operations) {
        if (operation.target) this.#varying.add(operation.target);
        if (operation.kind === "store") this.#written.add(operation.key);
        if (operation.kind === "storeGlobal") this.#written.add(operation.global);
      }
      for (const { moves } of terminator.edges) for (const { to } of moves) this.#varying.add(to);
    }
  }

  run(): void {
    const { body } = this.copy;
    const assignments = body.flatMap(({ operations, terminator }) => [
      ...operations.map(({ target }) => target),
      ...terminator.edges.flatMap(({ moves }) => moves.map(({ to }) => to)),
    ]);
    const isAssignedOnce = ({ target }: Operation): boolean =>
      assignments.indexOf(target) === assignments.lastIndexOf(target);
    const blocks = new Map<Register, Register>();
    const counters = new Counters(body, this);
    const always = this.#blocksOfEachTurn();
    for (const block of body) {
      block.operations = block.operations.filter((operation) => {
        this.#useBlock(operation, blocks);
        if (!this.#isSteady(operation) || !isAssignedOnce(operation)) return true;
        this.#last.operations.push(operation);
        this.#varying.delete(operation.target as Register);
        return false;
      });
      for (const operation of block.operations) this.#expectNarrow(operation);
      if (!always.has(block)) continue;
      counters.follow(block);
      this.#hoistTest(block);
    }
  }

  compute(name: PrimitiveName, args: Operand[], type: Type, position: Position): Operand {
    if (type.isConstant) return { type };
    const target = this.copy.program.newRegister(type);
    this.#last.operations.push({ kind: "primitive", name, args, type, target, position });
    return operandOf(target);
  }

  get #last(): Block {
    return this.copy.entry[this.copy.entry.length - 1];
  }

  /** Up to the first fork within the loop. */
  #blocksOfEachTurn(): Set<Block> {
    const { body } = this.copy;
    const blocks = new Set([body[0]]);
    for (const { terminator } of blocks) {
      const [next, other] = terminator.edges.filter(({ target }) => body.includes(target));
      if (next && other === undefined) blocks.add(next.target);
    }
    return blocks;
  }

  readonly isReady = ({ type, register }: Operand): boolean => {
    if (register === undefined) return true;
    return !this.#varying.has(register) && type.union(this.#known.get(register) ?? register.type) === type;
  };

  #isSteady(operation: Operation): boolean {
    if (operation.target === undefined || operation.isOrdered || !operation.args.every(this.isReady))
      return false;
    if (operation.kind === "load") return !this.#written.has(operation.key);
    if (operation.kind === "loadGlobal") return !this.#written.has(operation.global);
    return operation.kind === "copy" || TOTAL.has(nameOf(operation));
  }

  /** Reads the address of an array's elements once. */
  #useBlock(operation: Operation, blocks: Map<Register, Register>): void {
    const [array] = operation.args;
    if (operation.kind !== "primitive" || !["getElement", "setElement"].includes(operation.name)) return;
    const { register, type } = array;
    if (register === undefined || !this.isReady(array) || !type.is(Kind.shape) || !type.shapes.every(isArray))
      return;
    if (operation.isOrdered || commonKindOf(this.copy.program.facts, array) === undefined) return;
    const block = getOrCreate(blocks, register, (): Register => {
      const target: Register = { type, as: "ref" };
      this.#last.operations.push({
        kind: "primitive",
        name: "blockOf",
        args: [array],
        type,
        target,
        position: operation.position,
      });
      return target;
    });
    operation.args[0] = { type, register: block };
    operation.detail = IN_BLOCK;
  }

  /** A string with no unit above 0xff is nearly always held in bytes. */
  #expectNarrow(operation: Operation): void {
    if (operation.kind !== "primitive" || operation.name !== "codeUnitAt") return;
    const {
      args: [text],
      position,
    } = operation;
    if (text.register === undefined || text.type.mayBeWide || !this.isReady(text)) return;
    operation.detail = NARROW;
    if (this.#narrow.has(text.register)) return;
    this.#narrow.add(text.register);
    const isWide = this.compute("isWideString", [text], BOOLEAN, position);
    this.#require(isWide, Type.of(false), [Type.of(true)], position);
  }

  #hoistTest(block: Block): void {
    const { kind, args, edges, position } = block.terminator;
    const [usual, other] = edges.filter((edge) => !this.copy.failures.has(edge));
    if (kind !== "choose" || usual === undefined || other !== undefined || !this.isReady(args[0])) return;
    const unusual = edges.filter((edge) => edge !== usual).map(({ when }) => when as Type);
    this.#require(args[0], usual.when as Type, unusual, position);
    block.terminator = jumpTo(usual.target, position, usual.moves);
    const { register, type } = args[0];
    if (register) this.#known.set(register, type.intersect(usual.when as Type));
  }

  #require(subject: Operand, usual: Type, unusual: Type[], position: Position): void {
    const original = this.copy.guesses.region.head;
    const next: Block = { operations: [], terminator: this.#last.terminator, heat: "hot" };
    const failures = unusual.map((when) => ({ target: original, moves: [], when }));
    const edges = [{ target: next, moves: [], when: usual }, ...failures];
    this.#last.terminator = { kind: "choose", args: [subject], edges, position };
    this.copy.entry.push(next);
  }
}

export function hoistInvariants(copy: FastCopy): void {
  if (copy.body.every(({ operations }) => operations.every(isTame))) new Hoister(copy).run();
}
