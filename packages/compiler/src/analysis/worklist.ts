import type { Plan } from "./instance.js";

const FEW_CASES = 64;
/** Blocks that meet jumbles come last, and take turns, so that each takes in many new shapes at once. */
const JUMBLED = 33;

/** A block that sees many kinds of object is slow to analyse, so it waits until the quicker ones have settled. */
function rankOf({ cases, isJumbled }: Plan): number {
  if (isJumbled) return JUMBLED + Number(cases > FEW_CASES);
  return 32 - Math.clz32(cases / FEW_CASES);
}

/** Callees are newer than their callers, so taking the newest first settles a result before it is used. */
function goesFirst(a: Plan, b: Plan): boolean {
  if (a.rank !== b.rank) return (a.rank as number) < (b.rank as number);
  if (a.turn !== b.turn) return a.turn < b.turn;
  return a.instance === b.instance ? a.block.index < b.block.index : a.instance.id > b.instance.id;
}

/** The blocks that must be analysed again, as a binary heap. */
export class Worklist {
  readonly #heap: Plan[] = [];
  #turns = 0;

  get isEmpty(): boolean {
    return this.#heap.length === 0;
  }

  add(plan: Plan): void {
    if (plan.rank !== undefined) return;
    plan.rank = rankOf(plan);
    if (plan.isJumbled) plan.turn = ++this.#turns;
    const heap = this.#heap;
    let position = heap.length;
    while (position > 0 && goesFirst(plan, heap[(position - 1) >> 1])) {
      heap[position] = heap[(position - 1) >> 1];
      position = (position - 1) >> 1;
    }
    heap[position] = plan;
  }

  take(): Plan {
    const heap = this.#heap;
    const [first] = heap;
    const last = heap.pop() as Plan;
    let position = 0;
    for (let child = 1; child < heap.length; child = 2 * position + 1) {
      if (child + 1 < heap.length && goesFirst(heap[child + 1], heap[child])) child++;
      if (!goesFirst(heap[child], last)) break;
      heap[position] = heap[child];
      position = child;
    }
    if (heap.length > 0) heap[position] = last;
    first.rank = undefined;
    return first;
  }
}
