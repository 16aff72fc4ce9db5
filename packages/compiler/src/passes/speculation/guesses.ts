import { BOUNDS_CHECK } from "../../analysis/primitives.js";
import { getOrCreate } from "../../memoize.js";
import type { Block, Edge, Operand, Operation, Primitive, Register } from "../../typed/ir.js";
import { abs, add, extreme, multiply, negate, remainder, subtract } from "../../types/arithmetic.js";
import { overlaps } from "../../types/overlap.js";
import { INT32, Kind, NEVER, SMALL_MAX, SMALL_MIN, Type, UINT32 } from "../../types/type.js";
import type { Limits } from "./limits.js";
import { cannotRepeat, type Region } from "./region.js";

export type Width = "int32" | "small";

const integers: Record<Width, Type> = { int32: INT32, small: Type.range(SMALL_MIN, SMALL_MAX) };

const rules: Partial<Record<string, (a: Type, b: Type) => Type>> = {
  add,
  subtract,
  multiply,
  remainder,
  negate,
  abs,
  min: (a, b) => extreme(a, b, "min"),
  max: (a, b) => extreme(a, b, "max"),
};

const CHECKABLE = new Set(["add", "subtract", "multiply"]);
const ON_NUMBERS = new Set([...Object.keys(rules), "less", "lessOrEqual", "toIndex"]);

function isSum(operation: Operation | undefined): boolean {
  return operation?.kind === "primitive" && (operation.name === "add" || operation.name === "subtract");
}

function isWithin(type: Type, { min, max }: Type): boolean {
  return type.isIntegerIn(min, max);
}

/** The types in a loop's fast copy, and what it must test to keep them. */
export class Guesses {
  readonly reached = new Set<Block>();
  /** The registers that are tested for an integer where they get their value, or before the loop. */
  readonly tested = new Map<Register, Width>();
  /** The operations whose result is tested for overflow. */
  readonly checked = new Map<Operation, Width>();
  readonly #types = new Map<Register, Type>();
  readonly #users = new Map<Register, (Operation | undefined)[]>();
  /** What arithmetic reads, and what is best in 32 bits: an index, or a factor. */
  readonly #numbers = new Set<Register>();
  readonly #narrow = new Set<Register>();

  constructor(
    readonly region: Region,
    readonly limits?: Limits,
  ) {
    this.#survey();
    for (const register of region.inputs)
      this.#grow(register, limits?.initial.get(register) ?? this.#guess(register, register.type));
    this.reached.add(region.head);
    for (let hasGrown = true; hasGrown; ) {
      const before = new Map(this.#types);
      for (const block of region.blocks) if (this.reached.has(block)) this.#visit(block);
      hasGrown = [...this.#types].some(([register, type]) => before.get(register) !== type);
    }
  }

  typeOf(register: Register): Type {
    return this.#types.get(register) ?? NEVER;
  }

  narrowed({ type, register }: Operand): Type {
    return register ? type.intersect(this.typeOf(register)) : type;
  }

  /** Whether the fast copy leaves it to the other: a failed bounds check, a hole, NaN, or the way to an error. */
  isFailure(block: Block, { target, moves, when }: Edge): boolean {
    const { kind, args } = block.terminator;
    if (kind !== "choose") return false;
    const test = args[0].register && this.region.definitions.get(args[0].register);
    if (test?.kind === "primitive" && test.detail === BOUNDS_CHECK) return when?.is(Kind.false) === true;
    return (
      when?.is(Kind.absent) === true ||
      this.region.doomed.has(target) ||
      moves.some(({ from }) => from.type.is(Kind.nan))
    );
  }

  isPossible({ terminator }: Block, { when, moves }: Edge): boolean {
    if (when && !overlaps(when, this.narrowed(terminator.args[0]))) return false;
    return moves.every(({ from }) => !this.narrowed(from).isEmpty);
  }

  staysInLoop(block: Block, edge: Edge): boolean {
    return this.region.has(edge.target) && !this.isFailure(block, edge) && this.isPossible(block, edge);
  }

  integersOf(type: Type, width: Width): Type {
    return type.intersect(integers[width]);
  }

  resultOf(operation: Operation): Type {
    const types = operation.args.map((arg) => this.narrowed(arg));
    if (types.some(({ isEmpty }) => isEmpty)) return NEVER;
    if (operation.kind === "copy") return types[0];
    const rule = operation.kind === "primitive" ? rules[operation.name] : undefined;
    if (rule) return this.#arithmetic(operation as Primitive, rule(types[0], types[1]), types);
    const { target, type } = operation;
    // A failed test could not repeat the operation, and one that edges assign too would be tested on only some ways.
    const canTest = target && !cannotRepeat(operation) && this.region.definitions.has(target);
    // A sum is tested anyway, and that test also finds a term that is no integer.
    const isOnlySummed = target && this.#users.get(target)?.every(isSum) && !this.#narrow.has(target);
    return canTest && !isOnlySummed ? this.#guess(target, type) : type;
  }

  #survey(): void {
    const flows: [from: Register | undefined, to: Register][] = [];
    const use = ({ register }: Operand, user?: Operation): unknown =>
      register && getOrCreate(this.#users, register, (): (Operation | undefined)[] => []).push(user);
    for (const { operations, terminator } of this.region.blocks) {
      for (const operation of operations) {
        const name = operation.kind === "primitive" ? operation.name : operation.kind;
        for (const arg of operation.args) {
          use(arg, operation);
          if (arg.register && ON_NUMBERS.has(name)) this.#numbers.add(arg.register);
          if (arg.register && (name === "toIndex" || name === "multiply")) this.#narrow.add(arg.register);
          if (operation.target && ["add", "subtract", "copy"].includes(name))
            flows.push([arg.register, operation.target]);
        }
      }
      for (const { to, from } of terminator.edges.flatMap(({ moves }) => moves)) {
        use(from);
        flows.push([from.register, to]);
      }
    }
    for (const set of [this.#numbers, this.#narrow]) {
      for (const register of set) for (const [from, to] of flows) if (from && to === register) set.add(from);
    }
  }

  /** A number that may have a fraction often has one, so it is not taken for an integer. */
  #guess(register: Register, type: Type): Type {
    if (!this.#numbers.has(register) || !type.is(Kind.number) || type.has(Kind.fraction)) return type;
    const width = this.#narrow.has(register) ? "int32" : "small";
    const guessed = type.intersect(integers[width]);
    if (guessed.isEmpty || isWithin(type, integers[width]) || isWithin(type, UINT32)) return type;
    this.tested.set(register, width);
    return guessed;
  }

  /** Whether each user adds it to an integer, which takes -0 for 0. */
  #isOnlyAdded(register: Register | undefined): boolean {
    if (register === undefined || this.region.outputs.has(register)) return false;
    return (this.#users.get(register) ?? []).every(
      (user) =>
        user?.kind === "primitive" &&
        user.name === "add" &&
        user.args.some((arg) => arg.register !== register && this.#isPlainInteger(arg)),
    );
  }

  /** A product is not asked about, since it may have lost its own sign. */
  #isPlainInteger(operand: Operand): boolean {
    const source = operand.register && this.region.definitions.get(operand.register);
    return (
      !(source?.kind === "primitive" && source.name === "multiply") && !operand.type.has(Kind.negativeZero)
    );
  }

  #arithmetic(operation: Primitive, computed: Type, operands: Type[]): Type {
    const { name, target } = operation;
    const isWhole = operands.every((type) =>
      name === "multiply" ? isWithin(type, INT32) : type.isSmallInteger,
    );
    const losesSign = !operation.type.has(Kind.negativeZero) || (isWhole && this.#isOnlyAdded(target));
    const signed =
      computed.has(Kind.negativeZero) && losesSign
        ? computed.without(Kind.negativeZero).union(Type.of(0))
        : computed;
    const possible = signed.intersect(operation.type.union(signed.only(Kind.range).clamp(0, 0)));
    const type = this.#limited(target, possible);
    this.checked.delete(operation);
    if (!CHECKABLE.has(name) || !isWhole || !type.is(Kind.range) || isWithin(type, UINT32)) return type;
    const width =
      target && this.#narrow.has(target) && operands.every((one) => isWithin(one, INT32)) ? "int32" : "small";
    if (isWithin(type, integers[width]) || type.intersect(integers[width]).isEmpty) return type;
    this.checked.set(operation, width);
    return type.intersect(integers[width]);
  }

  #grow(register: Register, type: Type): void {
    this.#types.set(register, this.typeOf(register).union(type));
  }

  /** What a loop carries round takes a whole width at once, so that the search ends. */
  #widen(register: Register, type: Type): Type {
    const known = this.typeOf(register).union(type);
    if (known === this.typeOf(register) || !known.has(Kind.range)) return known;
    const { min, max } =
      [INT32, UINT32, integers.small].find((width) => known.min >= width.min && known.max <= width.max) ??
      register.type;
    const wide = known.withRange(Math.max(min, register.type.min), Math.min(max, register.type.max));
    return this.#limited(register, wide).union(known);
  }

  #limited(register: Register | undefined, type: Type): Type {
    const limit = register && this.limits?.ever.get(register);
    return limit ? type.intersect(limit) : type;
  }

  #visit(block: Block): void {
    for (const operation of block.operations) {
      const type = this.resultOf(operation);
      if (operation.target) this.#grow(operation.target, type);
    }
    for (const edge of block.terminator.edges) {
      if (!this.staysInLoop(block, edge)) continue;
      this.reached.add(edge.target);
      for (const { to, from } of edge.moves) {
        const type = this.narrowed(from);
        this.#grow(to, edge.target === this.region.head ? this.#widen(to, type) : type);
      }
    }
  }
}
