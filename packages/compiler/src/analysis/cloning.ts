import { hasTrait, isPerCallSite } from "../builtin-traits.js";
import type { Graph } from "../ir/graph.js";
import type { Instruction, IrFunction } from "../ir/ir.js";
import { memoizeWeakly } from "../memoize.js";
import type { Instance, Origin } from "./instance.js";

const SMALL_FUNCTION = 20;
const TINY_FUNCTION = 8;
const SMALL_BUILTIN = 8;
/** A function that makes arrays is worth copying up to this size, so that each caller's have their own type. */
const SMALL_FACTORY = 40;
const MAX_FACTORY_COPIES = 4;
const MAX_SMALL_DEPTH = 3;
const MAX_DEPTH = 12;
/** Past this many, copies of a small function only slow the build. */
const MAX_SMALL_COPIES = 48;
/** A call with more callees than this learns little from copies of them. */
const MAX_CALLEES = 3;

const specialized = new WeakMap<IrFunction, boolean>();

/** Whether it is one of the built-ins that each call site must have to itself. */
export function isSpecialized(code: IrFunction): boolean {
  if (!code.source.isBuiltin) return false;
  if (!specialized.has(code)) specialized.set(code, isPerCallSite(code));
  return specialized.get(code) === true;
}

/** The built-ins that throw on behalf of the language. In an interrupt handler they end the program instead. */
export function isRaise(code: IrFunction): boolean {
  return hasTrait(code, "raises") || hasTrait(code, "makesOverflowError");
}

function ancestry(instance: Instance): Instance[] {
  const line: Instance[] = [];
  for (let next: Instance | undefined = instance; next; next = next.origin?.caller) line.push(next);
  return line;
}

/** Objects that shared built-ins make all meet in shared code, so telling them apart only costs time. */
const makesObjects = memoizeWeakly((code: IrFunction): boolean => {
  const operations = [...code.graph().definitions.values()].map(({ operation }) => operation.op);
  return code.role === "constructor" || operations.some((op) => op === "construct" || op === "allocate");
});

const LINKING_NAMES: unknown[] = [
  "prototype",
  "__proto__",
  "setPrototypeOf",
  "getPrototypeOf",
  "defineProperty",
];
const MAX_LINKING_SIZE = 150;

/** Such as `inherits` and `__extends`: shared by all classes, they would make each a parent of every other. */
export const linksObjects: (code: IrFunction) => boolean = memoizeWeakly((code) => {
  const { size, definitions } = code.graph();
  const names = ({ operation }: Instruction): boolean =>
    operation.op === "constant" && LINKING_NAMES.includes(operation.value);
  return size <= MAX_LINKING_SIZE && [...definitions.values()].some(names);
});

const copiesKeys = memoizeWeakly((code: IrFunction): boolean => {
  const { size, definitions } = code.graph();
  const isCopy = ({ operation }: Instruction): boolean =>
    operation.op === "intrinsic" && operation.name === "withKey";
  return size <= MAX_LINKING_SIZE && [...definitions.values()].some(isCopy);
});

/** Without these copies the types would be too coarse to compile, so no optimization switches them off. */
function needsOwnCopy(code: IrFunction, { operation }: Instruction): boolean {
  if (code.source.isBuiltin || code.role !== "function") return false;
  return operation.op === "superCall" || code.isForKey === true || copiesKeys(code);
}

function isLinkingHelper(code: IrFunction, caller: Instance): boolean {
  const isOfProgram = !code.source.isBuiltin && code.role === "function" && !code.startUp;
  return isOfProgram && caller.root.code.startUp !== undefined && linksObjects(code);
}

const MAX_FACTORY_SIZE = 60;
/** So many calls of a factory share it, since a few closures that are mixed up do little harm. */
const SHARED_FACTORY_CALLS = 4;

const makesClosures = memoizeWeakly((code: IrFunction): boolean => {
  const { size, definitions } = code.graph();
  const captures = ({ operation, args }: Instruction): boolean =>
    operation.op === "allocate" && operation.template.code !== undefined && args.length > 0;
  return size <= MAX_FACTORY_SIZE && [...definitions.values()].some(captures);
});

/** Such as `curry`, in which a package wraps each of its functions as it loads. A call of one would seem to reach all. */
function wrapsAtStartUp(code: IrFunction, caller: Instance): boolean {
  const isOfPackage = !code.source.isBuiltin && code.source.packageAt(code.at) !== undefined;
  return (
    isOfPackage && code.role === "function" && caller.root.code.startUp !== undefined && makesClosures(code)
  );
}

/** Such a helper often replaces itself and calls the new one, which looks recursive. Its second copy serves the rest. */
export function enclosingCopy(code: IrFunction, caller: Instance): Instance | undefined {
  const copies = ancestry(caller).filter((other) => other.code === code);
  return copies.length > 1 && isLinkingHelper(code, caller) ? copies[0] : undefined;
}

/** Whether it, or a copy for whose sake it exists, is such a second copy. */
export function mayBeReentered(instance: Instance): boolean {
  const codes = ancestry(instance).map(({ code }) => code);
  return new Set(codes).size < codes.length;
}

function returnsNewArray(graph: Graph): boolean {
  return graph.blocks.some(({ terminator: { kind, value } }) => {
    return (
      kind === "return" &&
      value !== undefined &&
      graph.definitions.get(graph.rootOf(value))?.operation.op === "newArray"
    );
  });
}

const ARITHMETIC: unknown[] = ["+", "-", "*", "/", "%", "<", "<=", ">", ">="];

/** Copies of such a function would differ only in the ranges of its numbers, and each would take flash. */
function computesOrChecks({ size, definitions, blocks }: Graph): boolean {
  const computes = ({ operation }: Instruction): boolean =>
    operation.op === "binary" && ARITHMETIC.includes(operation.operator);
  const throws = blocks.some(({ terminator }) => terminator.kind === "throw");
  return size > TINY_FUNCTION && (throws || [...definitions.values()].some(computes));
}

/** Decides which calls get a copy of their callee. A recursive one does not. */
export class Cloning {
  readonly #copies = new Map<IrFunction, number>();
  readonly #recursive = new Set<IrFunction>();
  readonly #factoryCalls = new Map<IrFunction, number>();

  constructor(readonly copiesProgram: boolean) {}

  /** `rivals` counts the callees that the call has already. */
  grantsCopy(code: IrFunction, { caller, instruction }: Origin, rivals: number): boolean {
    if (code.role === "coroutine" || code.role === "topLevel" || isRaise(code) || caller.depth >= MAX_DEPTH)
      return false;
    if (code.startUp) return false;
    // The constructor that all errors share may be part of a recursion, and would then overflow in turn.
    if (hasTrait(caller.root.code, "makesOverflowError")) return true;
    const callers = ancestry(caller);
    if (isSpecialized(code)) {
      return !callers.some((other) => other.code === code && other.origin?.instruction === instruction);
    }
    if (isLinkingHelper(code, caller)) return true;
    if (callers.some((other) => other.code === code)) this.#recursive.add(code);
    if (!this.#recursive.has(code) && needsOwnCopy(code, instruction)) return true;
    if (!this.#recursive.has(code) && wrapsAtStartUp(code, caller)) {
      this.#factoryCalls.set(code, (this.#factoryCalls.get(code) ?? 0) + 1);
      if (this.isBusyFactory(code)) return true;
    }
    const copies = this.#copies.get(code) ?? 0;
    if (this.#recursive.has(code) || rivals >= MAX_CALLEES || !this.#isSmall(code, callers)) return false;
    this.#copies.set(code, copies + 1);
    return code.source.isBuiltin || copies < MAX_SMALL_COPIES;
  }

  isBusyFactory(code: IrFunction): boolean {
    return (this.#factoryCalls.get(code) ?? 0) > SHARED_FACTORY_CALLS;
  }

  #isSmall(code: IrFunction, callers: Instance[]): boolean {
    if (code.source.isBuiltin) return code.graph().size <= SMALL_BUILTIN && !makesObjects(code);
    const copies = callers.filter((other) => other.origin && !other.code.source.isBuiltin);
    const graph = code.graph();
    if (!this.copiesProgram || copies.length >= MAX_SMALL_DEPTH) return false;
    if (graph.size <= SMALL_FUNCTION) return code.source.isInApp(code.at) || !computesOrChecks(graph);
    return (
      graph.size <= SMALL_FACTORY &&
      (this.#copies.get(code) ?? 0) < MAX_FACTORY_COPIES &&
      returnsNewArray(graph)
    );
  }
}
