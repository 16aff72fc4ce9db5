import { overlaps } from "../types/overlap.js";
import { Kind, type Type } from "../types/type.js";
import { Collections } from "./collections.js";
import { dumpFunction, typeText } from "./dump.js";
import { Liveness } from "./flow.js";
import type { Block, Operand, Operation, Register, Terminator, TypedFunction } from "./ir.js";
import type { TypedProgram } from "./program.js";
import { findRootFaults } from "./verify-roots.js";

const EDGE_COUNTS: Partial<Record<Terminator["kind"], number>> = {
  jump: 1,
  guard: 2,
  yield: 1,
  await: 1,
  return: 0,
  throw: 0,
  rethrow: 0,
  unreachable: 0,
};

/** Whether a register can hold each value of a type. A string's width and its being a literal take no other form. */
function holds(register: Register, type: Type): boolean {
  if (type.has(Kind.string) && !register.type.has(Kind.string)) return false;
  // A number that comes from a float is one, whatever a test has shown of it since.
  const others = type.without(
    register.type.isSingle && !type.has(Kind.fraction) ? Kind.string | Kind.range : Kind.string,
  );
  return register.type.union(others) === register.type;
}

function* operandFaults({ type, register }: Operand): Generator<string> {
  if (register === undefined && !type.isConstant) yield `a value of type ${typeText(type)} has no register`;
  if (register?.as === "none") yield "a register is not held";
  if (register && !holds(register, type)) yield `a ${typeText(register.type)} is used as ${typeText(type)}`;
}

function* assignmentFaults(register: Register, type: Type): Generator<string> {
  if (!holds(register, type)) yield `a ${typeText(register.type)} is given ${typeText(type)}`;
}

function* operationFaults(operation: Operation, { terminator }: Block): Generator<string> {
  for (const operand of operation.args) yield* operandFaults(operand);
  if (operation.target) yield* assignmentFaults(operation.target, operation.type);
  if (operation.kind !== "call") return;
  const { callee, args, isGuarded, target } = operation;
  if (args.length !== callee.parameters.length) yield `${callee.code.name} gets ${args.length} arguments`;
  else
    for (const [index, { type }] of args.entries()) yield* assignmentFaults(callee.parameters[index], type);
  if (target && callee.result.as === "none") yield `${callee.code.name} has no result`;
  if (isGuarded && terminator.kind !== "guard") yield "nothing tests whether a guarded call threw";
}

function* terminatorFaults({ kind, args, edges }: Terminator, blocks: ReadonlySet<Block>): Generator<string> {
  if (edges.length !== (EDGE_COUNTS[kind] ?? edges.length)) yield `${kind} has ${edges.length} edges`;
  for (const operand of args) yield* operandFaults(operand);
  for (const [index, { target, moves, when }] of edges.entries()) {
    if (!blocks.has(target)) yield "an edge leaves the function";
    if ((kind === "choose") !== (when !== undefined)) yield `an edge of ${kind} has or lacks a case`;
    if (when && edges.slice(0, index).some((other) => other.when && overlaps(other.when, when)))
      yield "two cases overlap";
    if (new Set(moves.map(({ to }) => to)).size < moves.length) yield "an edge assigns a register twice";
    for (const { to, from } of moves) yield* [...operandFaults(from), ...assignmentFaults(to, from.type)];
  }
}

function* functionFaults(fn: TypedFunction): Generator<string> {
  const blocks = new Set(fn.blocks);
  for (const block of blocks) {
    for (const operation of block.operations) yield* operationFaults(operation, block);
    yield* terminatorFaults(block.terminator, blocks);
  }
  const needed = new Liveness(fn).atEntry(fn.blocks[0]);
  if ([...needed].some((register) => !fn.parameters.includes(register)))
    yield "a register may be used before it is assigned";
}

/** Throws at the first function that breaks a rule of the IR. `stage` names what made it so. */
export function verify(program: TypedProgram, stage: string): void {
  const collections = stage === "roots" && program.needsCollector ? new Collections(program) : undefined;
  for (const fn of program.functions) {
    const [fault] = [...functionFaults(fn), ...(collections ? findRootFaults(fn, collections) : [])];
    if (fault !== undefined) throw new Error(`after ${stage}, ${fault}, in:\n${dumpFunction(fn)}`);
  }
}
