import { type Loop, loopsIn } from "../../typed/flow.js";
import { type Block, jumpTo, type TypedFunction } from "../../typed/ir.js";
import type { TypedProgram } from "../../typed/program.js";
import { LeastCosts } from "./costs.js";
import { FastCopy } from "./fast-copy.js";
import { Guesses } from "./guesses.js";
import { hoistInvariants } from "./invariants.js";
import { findLimits } from "./limits.js";
import { cannotRepeat, Region } from "./region.js";

/** In operations: the largest loop that is copied, in the app and in a package. */
const MAX_SIZE = 400;
const MAX_SIZE_IN_PACKAGE = 60;
/** In operations. Beside calls that take this many in every turn, a loop's own work counts for little. */
const MAX_COST_OF_CALLS = 50;

function isInApp({ terminator: { position } }: Block): boolean {
  return position.source.isInApp(position.at);
}

function isSuitable(fn: TypedFunction, head: Block, loop: Loop, heads: ReadonlyMap<Block, Loop>): boolean {
  const blocks = [...loop];
  const isSimple = (block: Block): boolean =>
    (block === head || !heads.has(block)) && ["jump", "choose"].includes(block.terminator.kind);
  if (head.heat !== "hot" || loop.has(fn.blocks[0]) || !blocks.every(isSimple)) return false;
  const operations = blocks.flatMap((block) => block.operations);
  // An object lies on the stack only if one operation makes it. Beside a call, a package's loop would gain little.
  if (operations.some(({ kind }) => kind === "allocate" || (kind === "call" && !isInApp(head)))) return false;
  return operations.length <= (isInApp(head) ? MAX_SIZE : MAX_SIZE_IN_PACKAGE);
}

/** Ends a block after each operation that cannot be repeated, so that the fast copy can go over to the original there. */
function splitAfterEffects(block: Block): Block[] {
  const index = block.operations.findIndex(cannotRepeat);
  const { terminator, heat } = block;
  if (index < 0 || (index === block.operations.length - 1 && terminator.kind === "jump")) return [block];
  const rest: Block = { operations: block.operations.splice(index + 1), terminator, heat };
  block.terminator = jumpTo(rest, block.operations[index].position);
  return [block, ...splitAfterEffects(rest)];
}

function gainsFrom(guesses: Guesses): boolean {
  const { region, reached, tested, checked } = guesses;
  const goesRound = [...reached].some((block) =>
    block.terminator.edges.some((edge) => edge.target === region.head && !guesses.isFailure(block, edge)),
  );
  const dropsCase = [...reached].some((block) =>
    block.terminator.edges.some((edge) => guesses.isFailure(block, edge) && region.has(edge.target)),
  );
  return goesRound && (dropsCase || tested.size > 0 || checked.size > 0);
}

function speculate(program: TypedProgram, fn: TypedFunction, head: Block, loop: Loop): void {
  const split = new Map([...loop].map((block) => [block, splitAfterEffects(block)]));
  fn.blocks = fn.blocks.flatMap((block) => split.get(block) ?? [block]);
  const region = new Region(fn, head, new Set([...split.values()].flat()));
  const guesses = new Guesses(region);
  const gains = gainsFrom(guesses);
  const copy = new FastCopy(program, new Guesses(region, findLimits(guesses)));
  // A copy that cannot fail takes the place of the original, and so costs nothing.
  if (!gains && copy.failures.size > 0) return;
  fn.favoursSpeed ||= gains && isInApp(head);
  hoistInvariants(copy);
  for (const { terminator } of fn.blocks.filter((block) => !region.has(block))) {
    for (const edge of terminator.edges) if (edge.target === head) edge.target = copy.entry[0];
  }
  for (const block of region.blocks) block.heat = "rare";
  fn.blocks.splice(fn.blocks.indexOf(head), 0, ...copy.entry, ...copy.body);
}

/**
 * Gives each hot inner loop a second copy for the usual case, in which every index is within bounds and every whole
 * number is a small integer. The types in that copy are narrow, so it needs none of the original's other tests. Gives
 * the functions that changed.
 */
export function speculateInLoops(program: TypedProgram): TypedFunction[] {
  const { ranges, unboxing } = program.facts.world.optimizations;
  if (!ranges || !unboxing) return [];
  const costs = new LeastCosts();
  return program.functions.filter((fn) => {
    const loops = loopsIn(fn);
    const suitable = [...loops].filter(
      ([head, loop]) =>
        isSuitable(fn, head, loop, loops) && costs.ofCallsInTurn(fn, head, loop) < MAX_COST_OF_CALLS,
    );
    for (const [head, loop] of suitable) speculate(program, fn, head, loop);
    return suitable.length > 0;
  });
}
