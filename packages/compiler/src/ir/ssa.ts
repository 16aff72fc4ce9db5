import { type Block, type Edge, edgesOf, type Value } from "./ir.js";

export function reversePostorder(entry: Block): Block[] {
  const order: Block[] = [];
  const seen = new Set([entry]);
  const path = [{ block: entry, edges: [...edgesOf(entry)] }];
  while (path.length > 0) {
    const { block, edges } = path[path.length - 1];
    const next = edges.pop()?.target;
    if (next === undefined) {
      order.push(block);
      path.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ block: next, edges: [...edgesOf(next)] });
    }
  }
  return order.reverse();
}

interface Incoming {
  from: Block;
  edge: Edge;
}

/** The value of a local as a block begins. */
interface Merge {
  block: Block;
  local: number;
  value: Value;
  inputs: Value[];
}

/** The value of each local that is written only once. That write comes before every read, so it needs no merge. */
function findOnlyValues(blocks: Block[]): Map<number, Value | undefined> {
  const values = new Map<number, Value | undefined>();
  for (const { instructions } of blocks) {
    for (const { operation, args } of instructions) {
      if (operation.op === "writeLocal")
        values.set(operation.local, values.has(operation.local) ? undefined : args[0]);
    }
  }
  return values;
}

/**
 * Input: blocks that use `readLocal` and `writeLocal`, and the first unused value. Output: the same blocks in
 * SSA form, with block parameters where different values meet.
 */
export function promoteLocals(blocks: Block[], firstFreeValue: Value): void {
  const incoming: Incoming[][] = blocks.map(() => []);
  for (const from of blocks)
    for (const edge of edgesOf(from)) incoming[edge.target.index].push({ from, edge });

  const atExit = blocks.map(() => new Map<number, Value>());
  const atEntry = blocks.map(() => new Map<number, Value>());
  const replacements = new Map<Value, Value>();
  const merges: Merge[] = [];
  const onlyValues = findOnlyValues(blocks);

  function entryValue(block: Block, local: number): Value {
    let value = atEntry[block.index].get(local);
    if (value === undefined) {
      value = firstFreeValue + merges.length;
      merges.push({ block, local, value, inputs: [] });
      atEntry[block.index].set(local, value);
    }
    return value;
  }

  function currentValue(block: Block, local: number): Value {
    return onlyValues.get(local) ?? atExit[block.index].get(local) ?? entryValue(block, local);
  }

  function resolve(value: Value): Value {
    let resolved = value;
    for (let next = replacements.get(value); next !== undefined; next = replacements.get(next))
      resolved = next;
    if (resolved !== value) replacements.set(value, resolved);
    return resolved;
  }

  /** Undefined if the merge has several inputs besides itself. */
  function onlyInput(merged: Value, inputs: Value[]): Value | undefined {
    let only: Value | undefined;
    for (const input of inputs) {
      const value = resolve(input);
      if (value === merged || value === only) continue;
      if (only !== undefined) return undefined;
      only = value;
    }
    return only;
  }

  for (const block of blocks) {
    block.instructions = block.instructions.filter(({ operation, args, result }) => {
      if (operation.op === "writeLocal") atExit[block.index].set(operation.local, args[0]);
      else if (operation.op === "readLocal") replacements.set(result, currentValue(block, operation.local));
      else return true;
      return false;
    });
  }

  // This loop also visits the merges that it adds.
  for (const merge of merges) {
    if (merge.block.index === 0) throw new Error("a local is read before it is written");
    merge.inputs = incoming[merge.block.index].map(({ from, edge }) =>
      edge === from.handler ? entryValue(from, merge.local) : currentValue(from, merge.local),
    );
  }

  let needed = merges.sort((a, b) => a.block.index - b.block.index);
  for (let count = -1; count !== needed.length; ) {
    count = needed.length;
    needed = needed.filter(({ value, inputs }) => {
      const only = onlyInput(value, inputs);
      if (only !== undefined) replacements.set(value, only);
      return only === undefined;
    });
  }

  for (const { block, value, inputs } of needed) {
    block.parameters.push(value);
    for (const [position, { edge }] of incoming[block.index].entries())
      edge.args.push(resolve(inputs[position]));
  }
  for (const { instructions, terminator } of blocks) {
    for (const instruction of instructions) instruction.args = instruction.args.map(resolve);
    if (terminator.value !== undefined) terminator.value = resolve(terminator.value);
  }
}
