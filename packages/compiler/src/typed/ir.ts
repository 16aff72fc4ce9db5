import type { PrimitiveName } from "../analysis/primitives.js";
import type { Source } from "../frontend/source.js";
import type { Global, IrFunction } from "../ir/ir.js";
import type { Key } from "../ir/keys.js";
import type { Representation } from "../types/representation.js";
import type { Family, Shape } from "../types/shapes.js";
import type { Type } from "../types/type.js";

// The typed IR: what the analysis found, as flat blocks that the passes rewrite and the emitter prints.

/** A local variable. One operation assigns it, or it is a parameter, or edges do. */
export interface Register {
  readonly type: Type;
  readonly as: Representation;
}

/**
 * A constant, which has no register, or a register's value. The type is what is known at this use, and may be narrower
 * than the register's. The value is converted to the representation that its user needs.
 */
export interface Operand {
  readonly type: Type;
  readonly register?: Register;
}

export interface Position {
  readonly source: Source;
  readonly at: number;
}

/** The comment on each gives its operands. */
export type Action =
  /** [value] */
  | { kind: "copy" }
  /** One for each parameter of the callee. */
  | ({ kind: "call"; callee: TypedFunction } & CallTraits)
  | { kind: "primitive"; name: PrimitiveName; detail?: string }
  /**
   * For an array, [length] or, if it is `isTable`, its constant elements. For a buffer, [length] or [a literal string of
   * its bytes]. For another object [], or [the place] if it is on the stack. With `hasRoom`, the allocator has some ready.
   * With `filled`, the operands go to the object's first fields of references, and it names those that this sets.
   */
  | { kind: "allocate"; shape: Shape; isTable?: boolean; hasRoom?: boolean; filled?: readonly Key[] }
  /** Whether an object of the shape can be allocated, or [an array] can grow by one, with no call. */
  | { kind: "hasRoom"; shape?: Shape }
  /** The address of a place for an object on the stack. */
  | { kind: "reserve"; shape: Shape }
  /** [object], and [object, value] for a store. A field is cleared once nothing will load it again. */
  | { kind: "load" | "store" | "clearField"; family: Family; key: Key }
  /** [] and [value] */
  | { kind: "loadGlobal" | "storeGlobal"; global: Global }
  /** [exception]: leaves it for a `catch` of the same function. */
  | { kind: "pend"; isNew: boolean }
  | { kind: "catch" }
  /** [closure] and [closure, value]: a variable that a coroutine keeps while it is suspended. */
  | { kind: "loadSaved" | "storeSaved" | "clearSaved"; index: number }
  /** [closure]: which edge of `resume` is taken next, and why the coroutine will return, if it does. */
  | { kind: "setProgress"; resumeAt: number; reason: Suspension }
  /** These add the function's roots to those that the collector knows, and take them off. */
  | { kind: "linkRoots" | "unlinkRoots" }
  /** Tells the collector which slots of the roots are in use. */
  | { kind: "markRoots"; slots: readonly number[] }
  /** [value]. A load assigns the same register again, since its object may have moved. */
  | { kind: "storeRoot" | "loadRoot"; slot: number };

export interface CallTraits {
  /** An exception in the callee comes back as a return, and the block ends in `guard`. */
  isGuarded?: boolean;
  /** It is part of a recursion, and must not become a jump. */
  keepsFrame?: boolean;
  /** It is part of a cycle of tail calls, and passes its caller's depth on. */
  passesDepth?: boolean;
}

export type Operation = Action & {
  args: Operand[];
  type: Type;
  target?: Register;
  position: Position;
  /** An interrupt handler or DMA shares the memory, so the access must happen whole, and just here. */
  isOrdered?: boolean;
};

export type OperationOf<K extends Operation["kind"]> = Operation & { kind: K };
export type Primitive = OperationOf<"primitive">;
export type Call = OperationOf<"call">;

export type Suspension = "yield" | "await";

export interface Move {
  to: Register;
  from: Operand;
}

export interface Edge {
  target: Block;
  /** They happen all at once. */
  moves: Move[];
  /** In a `choose`: the subject's values that go this way. Those of two edges differ in their type ids. */
  when?: Type;
}

/**
 * | Kind               | Operands    | Edges                                                 |
 * | ------------------ | ----------- | ----------------------------------------------------- |
 * | `jump`             |             | One                                                   |
 * | `choose`           | The subject | One for each case                                     |
 * | `guard`            |             | If the guarded call returned, and if it threw         |
 * | `resume`           | The closure | A coroutine's start, and each place where it goes on  |
 * | `yield`, `await`   | Any result  | Where it goes on                                      |
 * | `return`           | Any result  |                                                       |
 * | `throw`, `rethrow` | The error   | None: it goes to the innermost guarded call           |
 * | `unreachable`      |             |                                                       |
 */
export interface Terminator {
  kind: "jump" | "choose" | "guard" | "resume" | Suspension | "return" | "throw" | "rethrow" | "unreachable";
  args: Operand[];
  edges: Edge[];
  position: Position;
}

export interface Block {
  operations: Operation[];
  terminator: Terminator;
  /** A hot block is worth more flash, and a rare one is the slow path of hot code. */
  heat: "hot" | "plain" | "rare";
}

export interface TypedFunction {
  readonly id: number;
  readonly code: IrFunction;
  /** Only those that are held. */
  parameters: Register[];
  result: Register;
  /** The first is the entry. Only an edge that closes a loop leads to the same block or an earlier one. */
  blocks: Block[];
  /** For a coroutine: its closure, which holds its saved variables. */
  readonly closure?: Operand;
  /** What a full stack does on entry. Every cycle of calls has a function that checks. */
  readonly onOverflow?: "throw" | "report";
  /** It takes the depth of a cycle of tail calls as a last parameter. */
  countsDepth: boolean;
  /** It has a hot loop of the app, so gcc optimizes it for speed. */
  favoursSpeed: boolean;
  /** How many slots its roots have. */
  rootCount: number;
  /** It has one call, and keeps its references in its caller's roots. */
  sharesRoots: boolean;
  readonly runsInHandler: boolean;
}

export function operandOf(register: Register): Operand {
  return { type: register.type, register };
}

export function jumpTo(target: Block, position: Position, moves: Move[] = []): Terminator {
  return { kind: "jump", args: [], edges: [{ target, moves }], position };
}

export function operationsOf({ blocks }: TypedFunction): Operation[] {
  const all: Operation[] = [];
  for (const { operations } of blocks) for (const operation of operations) all.push(operation);
  return all;
}

export function callsIn(fn: TypedFunction): Call[] {
  return operationsOf(fn).filter((operation) => operation.kind === "call");
}

export function isInApp({ code }: TypedFunction): boolean {
  return code.source.isInApp(code.at);
}

/**
 * The build takes a function that checks the stack to do so on entry. One function resumes all coroutines, and with
 * theirs in its own frame, each level of async calls would take as much stack as the largest.
 */
export function needsOwnFrame({ onOverflow, closure, favoursSpeed }: TypedFunction): boolean {
  return onOverflow !== undefined || closure !== undefined || favoursSpeed;
}
