import type { BoardDescription, Peripheral, Refuse } from "@solder-os/hal";
import type { ClockPlan } from "../drivers/clock-tree.js";
import type { BoardPins } from "./board-pins.js";
import type { BoardWriter } from "./board-writer.js";
import type { BoardPlan } from "./plan.js";
import type { ChipFacts, ChipUnit } from "./tables.js";
import type { Use } from "./uses.js";

/** A board whose pins are known to exist. */
export interface BoardContext {
  readonly board: BoardDescription;
  readonly family: Family;
  readonly chip: ChipFacts;
  readonly pins: BoardPins;
  readonly refuse: Refuse;
}

/** How the written modules name their class, and import each other and the package's entries. */
export interface ModuleNames {
  readonly className: string;
  /** The family's entry, as seen from the board's module. */
  readonly drivers: string;
  /** The family's models, and the board's module, as seen from the model's module. */
  readonly models: string;
  readonly board: string;
}

export interface RenodePlatform {
  /** The text of a `.repl`. */
  readonly platform: string;
  /** The absolute paths of the files to load after it. */
  readonly files: readonly string[];
  /** Its name there. */
  readonly console: string;
}

export interface WrittenBoard {
  /** Exports `createBoard`. */
  readonly board: string;
  /** Exports `createModel` and `createBoard`. */
  readonly model: string;
  readonly plan: BoardPlan;
  readonly renode?: RenodePlatform;
}

/** All that differs between families, while building. */
export interface Family {
  /** Such as "f4". Its table is `data/stm32f4.json`, its entries are `./f4` and `./sim/f4`, and its board `Stm32f4Board`. */
  readonly name: string;
  /** Fields of a target that are the same for every chip. */
  readonly fields: {
    readonly fpu: boolean;
    readonly uf2Family: string;
    readonly mbedLabels: readonly string[];
  };
  /** More for a target's `flash`. */
  readonly flashFields?: { readonly eccFlags: readonly { address: string; mask: string }[] };
  /** OpenOCD's file for the chips. */
  readonly openocd: string;
  /** The names of the units that serve each kind of port. */
  readonly uses: Readonly<Partial<Record<Use, RegExp>>>;
  /** What its boards have, beyond what every family's do. */
  readonly peripherals: readonly Peripheral[];
  /** Whether the fast oscillator has pins that are no GPIOs. */
  readonly hasOscillatorPins?: boolean;
  /** Whether a unit that serves no port with pins has a driver, or is set up by the board itself. */
  setsUp(unit: ChipUnit): boolean;
  /** The timer behind the board's clock, and that of its `ticker`. */
  timersOf(chip: ChipFacts): Record<"clock" | "spare", string>;
  /** The chip as the drivers see it, where that is not as the tables have it. */
  adapt?(chip: ChipFacts): ChipFacts;
  solveClocks(context: BoardContext): ClockPlan;
  /** Whether the random number generator has a clock. */
  clocksGenerator?(clocks: ClockPlan): boolean;
  /** Writes the members that only this family's board has. */
  writeMembers(writer: BoardWriter, context: BoardContext, plan: BoardPlan): void;
  /** Undefined for a board that Renode cannot run. */
  describeForRenode?(context: BoardContext, plan: BoardPlan): RenodePlatform | undefined;
}
