import type { Plan } from "./instance.js";

/** Callees are newer than their callers, so taking the newest first settles a result before it is used. */
function goesFirst(a: Plan, b: Plan): boolean {
  return a.instance === b.instance ? a.block.index < b.block.index : a.instance.id > b.instance.id;
}

/** The blocks that must be analysed again, as a binary heap. */
export class Worklist {
  readonly #heap: Plan[] = [];

  get isEmpty(): boolean {
    return this.#heap.length === 0;
  }

  add(plan: Plan): void {
    if (plan.isQueued) return;
    plan.isQueued = true;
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
    first.isQueued = false;
    return first;
  }
}
