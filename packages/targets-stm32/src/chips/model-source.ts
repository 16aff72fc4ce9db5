import type { BoardContext, ModuleNames } from "./family.js";
import type { BoardPlan } from "./plan.js";
import { Code, literal, Source } from "./source.js";
import { banksOf } from "./tables.js";

/** The model's module. It takes the tables that the board's module shares, and what only the model must know. */
export function writeModel(
  { board, chip, family }: BoardContext,
  plan: BoardPlan,
  shared: Readonly<Record<string, Code>>,
  names: ModuleNames,
): string {
  const source = new Source({ stm32: names.models, tables: names.board });
  const spec = {
    chip: chip.name,
    interruptCount: chip.interruptCount,
    banks: banksOf(chip).map((sectors) => sectors.map((size) => size / 1024)),
    clock: board.clock,
    oscillatorPin: plan.oscillatorPin,
    button: plan.button,
    // Were the module passed whole, every image would hold all of its tables.
    tables: Object.fromEntries(
      Object.entries(shared).map(([name, { text }]) => [name, new Code(`tables.${text}`)]),
    ),
  };
  source.add(`export { createBoard } from ${literal(names.board)};`);
  source.add(`const BOARD: stm32.BoardSpec = ${literal(spec)};`);
  source.add(`export function createModel(options: stm32.ModelOptions = {}): stm32.Machine {
  return stm32.createStm32${family.name}(BOARD, options);
}`);
  return source.toString();
}
