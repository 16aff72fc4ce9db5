import { type Block, edgesOf, type Instruction, type Value } from "./ir.js";
import { promoteLocals, reversePostorder } from "./ssa.js";

const FREE_OPERATIONS = new Set(["constant", "absent", "parameter", "refine", "checkInitialized"]);

/** A function's blocks in SSA form, and the facts about them that do not depend on types. */
export class Graph {
  readonly blocks: Block[];
  readonly definitions = new Map<Value, Instruction>();
  /** The blocks that use each value, besides the one that defines it. */
  readonly users = new Map<Value, Set<Block>>();
  readonly loopHeads = new Set<Block>();
  /** A rough count of the work in it. */
  readonly size: number = 0;
  readonly #roots = new Map<Value, Value>();

  constructor(entry: Block, valueCount: number) {
    this.blocks = reversePostorder(entry);
    for (const [index, block] of this.blocks.entries()) block.index = index;
    promoteLocals(this.blocks, valueCount);
    for (const block of this.blocks) {
      this.#index(block);
      this.size += block.instructions.filter(({ operation }) => !FREE_OPERATIONS.has(operation.op)).length;
    }
    this.#findRoots();
  }

  /** A value that only narrows the type of another shares its variable. This gives that other value. */
  rootOf(value: Value): Value {
    return this.#roots.get(value) ?? value;
  }

  #index(block: Block): void {
    const own = new Set(block.parameters);
    const used: Value[] = [];
    for (const instruction of block.instructions) {
      this.definitions.set(instruction.result, instruction);
      own.add(instruction.result);
      for (const value of instruction.args) used.push(value);
    }
    for (const edge of edgesOf(block)) {
      used.push(...edge.args);
      if (edge.target.index <= block.index) this.loopHeads.add(edge.target);
    }
    if (block.terminator.value !== undefined) used.push(block.terminator.value);
    for (const value of used) {
      if (!own.has(value)) this.users.set(value, (this.users.get(value) ?? new Set<Block>()).add(block));
    }
  }

  /** Assumes that every block parameter has one root, and gives up on each as its inputs disagree. */
  #findRoots(): void {
    const inputs = new Map<Value, Value[]>();
    for (const block of this.blocks) {
      for (const value of block.parameters) inputs.set(value, []);
      for (const { operation, args, result } of block.instructions) {
        if (operation.op === "refine" || operation.op === "checkInitialized") inputs.set(result, [args[0]]);
      }
    }
    for (const { target, args } of this.blocks.flatMap(edgesOf)) {
      for (const [position, value] of target.parameters.entries()) inputs.get(value)?.push(args[position]);
    }

    for (let changed = true; changed; ) {
      changed = false;
      for (const [value, sources] of inputs) {
        if (this.#roots.get(value) === value) continue;
        const known = sources.filter((source) => !inputs.has(source) || this.#roots.has(source));
        const roots = new Set(known.map((source) => this.rootOf(source)));
        const root = roots.size === 1 ? [...roots][0] : value;
        if (roots.size === 0 || root === this.#roots.get(value)) continue;
        this.#roots.set(value, root);
        changed = true;
      }
    }
  }
}
