import { dropUnreachable, loopsIn, predecessorsOf } from "../typed/flow.js";
import type { Block, Edge, Move, Operand, TypedFunction } from "../typed/ir.js";
import { overlaps } from "../types/overlap.js";

/** What an operand of the edge's target is before the moves. */
function before({ moves }: Edge, operand: Operand): Operand {
  const from = moves.find(({ to }) => to === operand.register)?.from;
  if (from === undefined) return operand;
  const type = from.type.intersect(operand.type);
  if (from.register === undefined || type.isEmpty) return from;
  return type.isConstant ? { type } : { type, register: from.register };
}

/** The moves that do what those of two edges do, one after the other. */
function compose(first: Edge, second: Edge): Move[] {
  const later = second.moves.map(({ to, from }) => ({ to, from: before(first, from) }));
  return [...first.moves.filter(({ to }) => !later.some((move) => move.to === to)), ...later];
}

/** The edge that is sure to follow one into an empty block. */
function onlyWayOn(edge: Edge): Edge | undefined {
  const { operations, terminator } = edge.target;
  if (operations.length > 0) return undefined;
  if (terminator.kind === "jump") return terminator.edges[0];
  if (terminator.kind !== "choose") return undefined;
  const { type } = before(edge, terminator.args[0]);
  const [only, other] = terminator.edges.filter(({ when }) => when && overlaps(when, type));
  return other === undefined ? only : undefined;
}

/** A loop keeps its head, so that it has one way in. */
function thread(edge: Edge, heads: ReadonlyMap<Block, unknown>): void {
  for (let next = onlyWayOn(edge); next && !heads.has(edge.target); next = onlyWayOn(edge)) {
    edge.moves = compose(edge, next);
    edge.target = next.target;
  }
}

function foldChoice({ terminator }: Block): void {
  if (terminator.kind !== "choose") return;
  const possible = terminator.edges.filter(({ when }) => when && overlaps(when, terminator.args[0].type));
  const [first] = possible;
  const isAlike = ({ target, moves }: Edge): boolean => target === first.target && moves.length === 0;
  if (possible.length > 1 && !possible.every(isAlike)) terminator.edges = possible;
  else if (first === undefined) Object.assign(terminator, { kind: "unreachable", args: [], edges: [] });
  else Object.assign(terminator, { kind: "jump", args: [], edges: [{ ...first, when: undefined }] });
}

/** Joins each block to the one before it, where that is its only way in. */
function joinBlocks(fn: TypedFunction): void {
  const predecessors = predecessorsOf(fn);
  const joined = new Set<Block>();
  for (const block of fn.blocks) {
    while (!joined.has(block) && block.terminator.kind === "jump") {
      const { edges, position } = block.terminator;
      const [{ target, moves }] = edges;
      const readsMoved = moves.some(({ from }) => moves.some(({ to }) => to === from.register));
      const isOnlyWayIn = predecessors.get(target)?.length === 1 && target !== fn.blocks[0];
      if (!isOnlyWayIn || readsMoved || target.heat !== block.heat) break;
      for (const { to, from } of moves)
        block.operations.push({ kind: "copy", args: [from], type: from.type, target: to, position });
      for (const operation of target.operations) block.operations.push(operation);
      block.terminator = target.terminator;
      joined.add(target);
    }
  }
  fn.blocks = fn.blocks.filter((block) => !joined.has(block));
}

/** Takes out the tests whose outcome the types show, on all ways in or on one, and the blocks that only jump. */
export function simplifyBranches(fn: TypedFunction): void {
  const heads = loopsIn(fn);
  for (const block of fn.blocks.toReversed()) {
    for (const edge of block.terminator.edges) thread(edge, heads);
    foldChoice(block);
  }
  dropUnreachable(fn);
  joinBlocks(fn);
}
