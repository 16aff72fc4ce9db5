import { getOrCreate } from "../memoize.js";
import { type Block, operationsOf, type TypedFunction } from "../typed/ir.js";
import type { FunctionText } from "./function.js";
import type { Serving } from "./merging.js";

/** In operations and tests: the largest function that is inlined, and the most that all its further copies may add. */
const MAX_SIZE = 30;
const MAX_GROWTH = 60;

const FREE = new Set([
  "copy",
  "reserve",
  "hasRoom",
  "linkRoots",
  "unlinkRoots",
  "markRoots",
  "storeRoot",
  "loadRoot",
]);

/** In operations and tests. */
export function sizeOf({ blocks }: TypedFunction): number {
  let size = 0;
  for (const { operations, terminator } of blocks) {
    if (terminator.kind === "choose") size += terminator.edges.length - 1;
    for (const { kind } of operations) if (!FREE.has(kind)) size++;
  }
  return size;
}

/** Output: the small functions that hot code calls. At -Os, gcc inlines only where that saves flash. */
export function chooseInlined(
  serving: Serving,
  staysWhole: (text: FunctionText) => boolean,
): Set<FunctionText> {
  const textOf = (fn: TypedFunction): FunctionText => serving.get(fn) as FunctionText;
  const calls = new Map<FunctionText, Block[]>();
  for (const block of [...new Set(serving.values())].flatMap(({ fn }) => fn.blocks)) {
    for (const operation of block.operations)
      if (operation.kind === "call")
        getOrCreate(calls, textOf(operation.callee), (): Block[] => []).push(block);
  }

  const inlined = new Set<FunctionText>();
  const sizes = new Map<FunctionText, number>();

  /** What a call of it adds to its caller. */
  function decide(text: FunctionText): number {
    const known = sizes.get(text);
    if (known !== undefined) return known;
    sizes.set(text, 1);
    const callers = calls.get(text) ?? [];
    if (staysWhole(text) || !callers.some(({ heat }) => heat === "hot")) return 1;
    let size = text.fn.blocks.filter(({ terminator }) => terminator.kind === "choose").length;
    for (const operation of operationsOf(text.fn)) {
      if (operation.kind === "call") size += decide(textOf(operation.callee));
      else if (!FREE.has(operation.kind)) size++;
    }
    if (size > MAX_SIZE || size * (callers.length - 1) > MAX_GROWTH) return 1;
    inlined.add(text);
    sizes.set(text, size);
    return size;
  }

  for (const text of calls.keys()) decide(text);
  return inlined;
}
