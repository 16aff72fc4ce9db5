import { getOrCreate } from "../memoize.js";
import { Liveness, uses } from "../typed/flow.js";
import { type Block, type Call, type OperationOf, operandOf, type TypedFunction } from "../typed/ir.js";
import { allocatesObject, missingKeysOf } from "../typed/objects.js";
import type { TypedProgram } from "../typed/program.js";
import type { Shape } from "../types/shapes.js";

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

/** The allocation of that argument, if the call is the first to use it. */
function freshArgument(
  program: TypedProgram,
  { fn, block, call }: Site,
  index: number,
): Allocation | undefined {
  const object = call.args[index].register;
  if (object === undefined || call.args.filter(({ register }) => register === object).length > 1)
    return undefined;
  const earlier = block.operations.slice(0, block.operations.indexOf(call));
  const latest = earlier.findLast((operation) => operation.target === object || uses(operation, object));
  if (latest?.target !== object || !allocatesObject(program, latest)) return undefined;
  const isCaughtWithIt = call.isGuarded && new Liveness(fn).onEdge(block.terminator.edges[1]).has(object);
  return isCaughtWithIt ? undefined : latest;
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

function takeResult({ block, call }: Site, index: number, allocation: Allocation): void {
  block.operations.splice(block.operations.indexOf(allocation), 1);
  call.args.splice(index, 1);
  call.target = allocation.target;
  call.type = allocation.type;
}

function tryParameter(program: TypedProgram, callee: TypedFunction, sites: Site[], index: number): boolean {
  const allocations = sites.flatMap((site) => freshArgument(program, site, index) ?? []);
  if (allocations.length < sites.length) return false;
  if (!allocations.every(({ shape }) => areAllocatedAlike(program, allocations[0].shape, shape)))
    return false;
  allocateWithin(callee, index, allocations[0]);
  for (const [order, site] of sites.entries()) takeResult(site, index, allocations[order]);
  return true;
}

/** Lets a constructor allocate its object and return it, so that each `new` is one call. */
export function allocateInConstructors(program: TypedProgram): void {
  if (!program.needsCollector) return;
  for (const [callee, sites] of findConstructions(program)) {
    if (callee.result.as !== "none" || callee.result.type.isEmpty || !sites.every(mayMove)) continue;
    for (const index of callee.parameters.keys()) if (tryParameter(program, callee, sites, index)) break;
  }
}
