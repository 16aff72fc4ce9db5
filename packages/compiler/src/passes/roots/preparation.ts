import { getOrCreate } from "../../memoize.js";
import { predecessorsOf } from "../../typed/flow.js";
import type { Block, Register } from "../../typed/ir.js";
import type { Sites } from "./sites.js";

/** So many of a block's ways on are looked at. */
const MAX_WAYS = 256;

/** What is done once before a branch, and not on each of its ways. */
export interface Preparation {
  readonly stored: readonly Register[];
  /** The first of `stored`, if several ways need just these. */
  readonly marked?: readonly Register[];
}

/** What the first site on one way needs. */
interface Wish {
  readonly registers: readonly Register[];
  /** It needs none that are assigned on the way. */
  readonly isWhole: boolean;
}

function without(wishes: Wish[], assigned: (Register | undefined)[]): Wish[] {
  return wishes.map(({ registers, isWhole }) => {
    const known = registers.filter((register) => !assigned.includes(register));
    return { registers: known, isWhole: isWhole && known.length === registers.length };
  });
}

/** Those that at least two of the lists have, with the commonest first. */
function repeatedIn<T>(lists: T[][]): T[] {
  const counts = new Map<T, number>();
  for (const list of lists) for (const item of new Set(list)) counts.set(item, (counts.get(item) ?? 0) + 1);
  const repeated = [...counts].filter(([, count]) => count > 1);
  return repeated.sort(([, a], [, b]) => b - a).map(([item]) => item);
}

function prepare(ways: Wish[][], slotOf: (register: Register) => number): Preparation {
  const ids = new Map<Register, number>();
  const idOf = (register: Register): number => getOrCreate(ids, register, () => ids.size);
  const keyOf = ({ registers }: Wish): string => registers.map(idOf).sort().join();
  const whole = ways.map((wishes) => wishes.filter(({ isWhole }) => isWhole));
  const [key] = repeatedIn(whole.map((wishes) => wishes.map(keyOf)));
  const marked = whole.flat().find((wish) => keyOf(wish) === key)?.registers;
  const stored = [...(marked ?? [])];
  for (const register of repeatedIn(ways.map((wishes) => wishes.flatMap(({ registers }) => registers))))
    if (!stored.some((other) => slotOf(other) === slotOf(register))) stored.push(register);
  return { stored, marked };
}

/** For each branch whose ways would begin with the same stores. A way that needs none pays, so hot code has no such. */
export function findPreparations(
  { fn, live }: Sites,
  slotOf: (register: Register) => number,
): Map<Block, Preparation> {
  const predecessors = predecessorsOf(fn);
  const wishes = new Map<Block, Wish[]>();
  const preparations = new Map<Block, Preparation>();
  for (const block of fn.blocks.toReversed()) {
    const { operations, terminator, heat } = block;
    const edges = terminator.edges.filter(({ target }) => predecessors.get(target)?.length === 1);
    const ways = edges.map(({ target, moves }) =>
      without(
        wishes.get(target) ?? [],
        moves.map(({ to }) => to),
      ),
    );
    // The result of a guarded call is no reference where it has thrown.
    if (heat === "plain" && terminator.kind !== "guard" && ways.length > 1)
      preparations.set(block, prepare(ways, slotOf));
    const first = operations.findIndex((operation) => live.has(operation));
    const own = first < 0 ? ways.flat() : [{ registers: live.get(operations[first]) ?? [], isWhole: true }];
    const assigned = operations.slice(0, first < 0 ? undefined : first).map(({ target }) => target);
    if (heat === "plain") wishes.set(block, without(own.slice(0, MAX_WAYS), assigned));
  }
  return preparations;
}
