import { getOrCreate } from "../memoize.js";
import { Liveness, uses } from "../typed/flow.js";
import {
  type Block,
  type Call,
  type Operation,
  type OperationOf,
  operandOf,
  operationsOf,
  type Register,
  type Terminator,
  type TypedFunction,
} from "../typed/ir.js";
import { allocatesObject, missingKeysOf } from "../typed/objects.js";
import type { TypedProgram } from "../typed/program.js";
import type { Shape } from "../types/shapes.js";

/** With fewer, a function of their own takes more flash than it saves. */
const MIN_SHARING_SITES = 4;

type Allocation = OperationOf<"allocate">;

interface Site {
  fn: TypedFunction;
  block: Block;
  call: Call;
}

function findConstructions({ functions }: TypedProgram): Map<TypedFunction, Site[]> {
  const sites = new Map<TypedFunction, Site[]>();
  for (const fn of functions) {
    for (const block of fn.blocks) {
      for (const call of block.operations) {
        if (call.kind === "call" && call.callee.code.role === "constructor")
          getOrCreate(sites, call.callee, (): Site[] => []).push({ fn, block, call });
      }
    }
  }
  return sites;
}

/** A report on memory names the line that allocated, and the app's own `new` says more than its constructor. */
function mayMove({ block, call: { callee, position } }: Site): boolean {
  return block.heat !== "hot" && (callee.code.source.isBuiltin || !position.source.isInApp(position.at));
}

/** The operations that can follow one before `stop` has run, and the blocks that are left meanwhile. */
function between(
  block: Block,
  start: Operation,
  stop: Operation,
): { operations: Operation[]; left: Set<Block> } {
  const operations: Operation[] = [];
  const left = new Set<Block>();
  const entered = new Set<Block>();
  function pass(one: Block, from: number): void {
    const end = one.operations.indexOf(stop, from);
    operations.push(...one.operations.slice(from, end < 0 ? undefined : end));
    if (end >= 0) return;
    left.add(one);
    for (const { target } of one.terminator.edges) entered.add(target);
  }
  pass(block, block.operations.indexOf(start) + 1);
  for (const one of entered) pass(one, 0);
  return { operations, left };
}

function isUsedAtEnd({ terminator: { args, edges } }: Block, object: Register): boolean {
  const moved = edges.flatMap(({ moves }) => moves.map(({ from }) => from));
  return [...args, ...moved].some(({ register }) => register === object);
}

function blockOf({ blocks }: TypedFunction, operation: Operation): Block {
  return blocks.find(({ operations }) => operations.includes(operation)) as Block;
}

/** The allocation of that argument, if the call is the first to use it. */
function freshArgument(
  program: TypedProgram,
  { fn, block, call }: Site,
  index: number,
): Allocation | undefined {
  const object = call.args[index].register;
  if (object === undefined || call.args.filter(({ register }) => register === object).length > 1)
    return undefined;
  const [allocation, other] = operationsOf(fn).filter(({ target }) => target === object);
  if (allocation === undefined || other !== undefined || !allocatesObject(program, allocation))
    return undefined;
  // The arguments are worked out after the allocation, and may branch.
  const { operations, left } = between(blockOf(fn, allocation), allocation, call);
  const isUsed =
    operations.some((one) => uses(one, object)) || [...left].some((one) => isUsedAtEnd(one, object));
  const isMovedTo = fn.blocks.some(({ terminator }) =>
    terminator.edges.some(({ moves }) => moves.some(({ to }) => to === object)),
  );
  if (isUsed || isMovedTo || between(block, call, allocation).operations.includes(call)) return undefined;
  const isCaughtWithIt = call.isGuarded && new Liveness(fn).onEdge(block.terminator.edges[1]).has(object);
  return isCaughtWithIt ? undefined : allocation;
}

function areAllocatedAlike({ facts }: TypedProgram, first: Shape, other: Shape): boolean {
  const [missing, otherMissing] = [first, other].map((shape) => missingKeysOf(facts, shape));
  return (
    first.family === other.family &&
    facts.pinning.belongsApart(first) === facts.pinning.belongsApart(other) &&
    missing.length === otherMissing.length &&
    missing.every((key) => otherMissing.includes(key))
  );
}

function allocateWithin(callee: TypedFunction, index: number, { shape }: Allocation): void {
  const [object] = callee.parameters.splice(index, 1);
  const position = { source: callee.code.source, at: callee.code.at };
  const allocation: Allocation = {
    kind: "allocate",
    shape,
    args: [],
    type: shape.type,
    target: object,
    position,
  };
  callee.blocks[0].operations.unshift(allocation);
  callee.result = { ...object };
  for (const { terminator } of callee.blocks)
    if (terminator.kind === "return") terminator.args = [operandOf(object)];
}

function takeResult({ fn, call }: Site, index: number, allocation: Allocation): void {
  const { operations } = blockOf(fn, allocation);
  operations.splice(operations.indexOf(allocation), 1);
  call.args.splice(index, 1);
  call.target = allocation.target;
  call.type = allocation.type;
}

/** A function that only passes its arguments on to the constructor. */
function forwarderTo(callee: TypedFunction): TypedFunction {
  const { code, result, runsInHandler } = callee;
  const position = { source: code.source, at: code.at };
  const parameters = callee.parameters.map((parameter) => ({ ...parameter }));
  const call: Call = { kind: "call", callee, args: parameters.map(operandOf), type: result.type, position };
  const terminator: Terminator = { kind: "return", args: [], edges: [], position };
  return {
    id: -1 - callee.id,
    code: { ...code, name: `new_${code.name}` },
    parameters,
    result,
    blocks: [{ operations: [call], terminator, heat: "plain" }],
    countsDepth: false,
    favoursSpeed: false,
    rootCount: 0,
    sharesRoots: false,
    runsInHandler,
  };
}

function tryParameter(program: TypedProgram, callee: TypedFunction, sites: Site[], index: number): boolean {
  const fresh = sites.filter(mayMove).flatMap((site) => {
    const allocation = freshArgument(program, site, index);
    return allocation ? [{ site, allocation }] : [];
  });
  const alike = fresh.filter(({ allocation }) =>
    areAllocatedAlike(program, fresh[0].allocation.shape, allocation.shape),
  );
  const servesAll = alike.length === sites.length;
  if (!servesAll && (alike.length < MIN_SHARING_SITES || callee.countsDepth)) return false;
  const maker = servesAll ? callee : forwarderTo(callee);
  if (!servesAll) program.functions.push(maker);
  allocateWithin(maker, index, alike[0].allocation);
  for (const { site, allocation } of alike) {
    takeResult(site, index, allocation);
    site.call.callee = maker;
  }
  return true;
}

/**
 * Lets a constructor allocate its object and return it, so that each `new` is one call. If some calls bring an object
 * of their own, as `super()` does, the others share a function that allocates it.
 */
export function allocateInConstructors(program: TypedProgram): void {
  if (!program.needsCollector) return;
  for (const [callee, sites] of findConstructions(program)) {
    if (callee.result.as !== "none" || callee.result.type.isEmpty) continue;
    for (const index of callee.parameters.keys()) if (tryParameter(program, callee, sites, index)) break;
  }
}
