// An operation on a jumble has a case for each of its families. It becomes a function, which all such places share.

import type { Operand } from "../analysis/steps.js";
import type { World } from "../analysis/world.js";
import { FIRST_PARAMETER, type IrFunction, type Operation } from "../ir/ir.js";
import { nameOfKey } from "../ir/keys.js";
import { Builder } from "../lower/builder.js";
import { getOrCreate, memoizeWeakly } from "../memoize.js";
import { isJumble } from "../types/jumbles.js";
import { groupByFamily, isSymbol } from "../types/shapes.js";
import { Kind, type Type } from "../types/type.js";
import { readsMethod } from "./builtin-members.js";
import { call, enter } from "./calls.js";
import { NOTHING, type Planner } from "./planner.js";

/** A call with so many callees is outlined if it passes a jumble. */
const MANY_CALLEES = 6;
const MANY_PARENTS = 5;

const outlinedIn = memoizeWeakly((_: World) => new Map<string, IrFunction>());

/** Places share a function only if their keys are alike, so that a read of `length` does not become one of any key. */
function sortOfKey(type: Type): string {
  if (type.has(Kind.anyString) || !type.shapes.every(isSymbol)) return "any key";
  const sorts = [...type.strings.map((name) => `.${name}`), ...type.shapes.map(({ id }) => `symbol ${id}`)];
  return JSON.stringify([type.has(Kind.number), ...sorts.sort()]);
}

/** What the places that share a function have in common. Undefined if the operation stays where it is. */
function signatureOf(p: Planner, operation: Operation, args: Operand[]): unknown[] | undefined {
  const [first, second] = args;
  switch (operation.op) {
    case "get":
      return p.meetsJumble(first) ? [operation.isCallee, sortOfKey(second.type)] : undefined;
    case "set":
    case "has":
    case "delete":
      return p.meetsJumble(first) ? [sortOfKey(second.type)] : undefined;
    case "copyProperties":
      return p.meetsJumble(second) && args.length === 2 ? [] : undefined;
    case "construct":
      return p.meetsJumble(first) && !operation.single ? [operation.spread] : undefined;
    case "binary": {
      const isTest = operation.operator === "instanceof" && p.meetsJumble(first);
      return isTest ? [second.type.isConstant && second.type.shapes[0]?.id] : undefined;
    }
    case "call": {
      const { method, spread } = operation;
      // The event loop calls many kinds of function, and those of interrupts must not mix with the others.
      if (p.inBuiltin && !args.some(({ type }) => isJumble(type))) return undefined;
      const isWide = groupByFamily(first.type).length >= MANY_CALLEES;
      if (!isWide && (method === undefined || !p.meetsJumble(second))) return undefined;
      return [spread, typeof method, method && nameOfKey(method)];
    }
    default:
      return undefined;
  }
}

function functionFor({ site }: Planner, operation: Operation, parameterCount: number): IrFunction {
  const { caller } = site;
  const { at } = site.instruction;
  const builder = new Builder();
  builder.at = at;
  const parameters = Array.from({ length: parameterCount }, (_, position) =>
    builder.emit({ op: "parameter", index: FIRST_PARAMETER + position }),
  );
  const general = operation.op === "set" ? { op: operation.op } : operation;
  builder.end("return", builder.emitAll(general, parameters));
  const graph = builder.finish();
  return {
    name: `outlined_${operation.op}`,
    source: caller.code.source,
    at,
    role: "function",
    flavor: "Function",
    parameterCount,
    hasRest: false,
    isSloppy: caller.code.isSloppy,
    isOutlined: true,
    arity: parameterCount,
    graph: () => graph,
  };
}

/** Undefined if the instruction is to be specialized in its place. */
export function callOutlined(p: Planner, args: Operand[]): Operand | undefined {
  const { caller, instruction } = p.site;
  if (caller.code.isOutlined) return undefined;
  // The shared function cannot see that its result's `apply` is called.
  const isMethodByKey = readsMethod(p) && !args[1].type.isConstant;
  const operation: Operation = isMethodByKey ? { op: "get", isCallee: true } : instruction.operation;
  const signature = args.some(({ type }) => type.isEmpty) ? undefined : signatureOf(p, operation, args);
  return signature && outline(p, operation, args, signature);
}

/** Only where jumbles have been met: an object may seem to inherit from so many that the search must not be unrolled. */
export function hasManyParents(p: Planner, parents: Operand): boolean {
  return p.world.jumbles.anyMet && groupByFamily(parents.type).length >= MANY_PARENTS;
}

/** Goes on with an access in the prototype, which is the first operand. The second is the key. */
export function outlineInParent(p: Planner, op: "get" | "set" | "has", args: Operand[]): Operand {
  return outline(p, { op }, args, [undefined, sortOfKey(args[1].type)]);
}

/** Calls a getter or a setter. One that was defined at run time may be a jumble, though the access itself has none. */
export function callAccessor(p: Planner, accessor: Operand, receiver: Operand, args: Operand[]): Operand {
  const label = args.length > 0 ? "setter" : "getter";
  if (!p.meetsJumble(accessor)) return call(p, accessor, receiver, args, label);
  p.hasJumble = true;
  return outline(p, { op: "call", spread: false, label }, [accessor, receiver, ...args], [label]);
}

function outline(p: Planner, operation: Operation, args: Operand[], signature: unknown[]): Operand {
  const failsSilently = p.site.caller.code.isSloppy === true && ["set", "delete"].includes(operation.op);
  const key = JSON.stringify([operation.op, args.length, p.inBuiltin, failsSilently, signature]);
  const code = getOrCreate(outlinedIn(p.world), key, () => functionFor(p, operation, args.length));
  return enter(p, p.world.variantOf(code, undefined, ""), NOTHING, NOTHING, args);
}
