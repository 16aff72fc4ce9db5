import { commonKindOf } from "../typed/elements.js";
import { type Block, jumpTo, type Operation, operandOf, type Register } from "../typed/ir.js";
import { allocatesObject } from "../typed/objects.js";
import type { TypedProgram } from "../typed/program.js";
import { BOOLEAN, Type } from "../types/type.js";

interface QuickWay {
  test: Operation;
  quick: Operation;
}

function quickWayOf(program: TypedProgram, slow: Operation): QuickWay | undefined {
  const { facts, needsCollector } = program;
  const { args, position } = slow;
  if (allocatesObject(program, slow)) {
    const { shape } = slow;
    if (needsCollector && facts.pinning.belongsApart(shape)) return undefined;
    return {
      test: { kind: "hasRoom", shape, args: [], type: BOOLEAN, position },
      quick: { ...slow, hasRoom: true },
    };
  }
  if (slow.kind !== "primitive" || slow.name !== "growArray" || !commonKindOf(facts, args[0]))
    return undefined;
  return { test: { kind: "hasRoom", args, type: BOOLEAN, position }, quick: { ...slow, name: "length" } };
}

/** Gives the blocks that follow, of which the last has what came after the operation. */
function branchAround(block: Block, index: number, { test, quick }: QuickWay): Block[] {
  const [slow, ...later] = block.operations.splice(index);
  const { target, position } = slow;
  const rest: Block = { operations: later, terminator: block.terminator, heat: "hot" };
  function arm(operation: Operation, heat: Block["heat"]): Block {
    const result = target && { ...target };
    const moves = target && result ? [{ to: target, from: operandOf(result) }] : [];
    return {
      operations: [{ ...operation, target: result }],
      terminator: jumpTo(rest, position, moves),
      heat,
    };
  }
  const arms = [arm(quick, "hot"), arm(slow, "rare")];
  const hasRoom: Register = { type: BOOLEAN, as: "bool" };
  block.operations.push({ ...test, target: hasRoom });
  const edges = arms.map((one, order) => ({ target: one, moves: [], when: Type.of(order === 0) }));
  block.terminator = { kind: "choose", args: [operandOf(hasRoom)], edges, position };
  return [...arms, rest];
}

function splitBlock(program: TypedProgram, block: Block): Block[] {
  const blocks = [block];
  for (let last = block, index = 0; index < last.operations.length; index++) {
    const way = quickWayOf(program, last.operations[index]);
    if (way === undefined) continue;
    blocks.push(...branchAround(last, index, way));
    last = blocks[blocks.length - 1];
    index = -1;
  }
  return blocks;
}

/** Hot code allocates, and appends to an array, with no call while there is room. Only its slow path can collect. */
export function allocateQuickly(program: TypedProgram): void {
  for (const fn of program.functions)
    fn.blocks = fn.blocks.flatMap((block) => (block.heat === "hot" ? splitBlock(program, block) : [block]));
}
