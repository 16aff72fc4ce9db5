import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { BoardDescription, ChipPin, ChipSet, ChipSummary, MadeBoard, Refuse } from "@solder-os/hal";
import { pinName } from "../drivers/gpio.js";
import { SAADC_PINS } from "../drivers/saadc.js";
import { packageFolder } from "../package-folder.js";
import { ANTENNA_PINS, CHIPS, type ChipFacts, CRYSTAL_PINS, PERIPHERALS, UNSUPPORTED } from "./facts.js";
import { planBoard } from "./plan.js";
import { FILES, START, writeBoard, writeModel } from "./sources.js";

interface ChipFields {
  readonly core: string;
  /** Its size is in KiB, as "64K". */
  readonly ram: { readonly size: string };
  readonly interruptCount: number;
}

function fieldsOf({ target }: ChipFacts): ChipFields {
  const { targets } = JSON.parse(readFileSync(join(packageFolder, "solder.json"), "utf8"));
  const { abstract: _abstract, aliases: _aliases, ...fields } = targets[target];
  return fields;
}

function summaryOf(name: string): ChipSummary {
  const chip = CHIPS[name];
  const { core, ram } = fieldsOf(chip);
  return {
    name,
    core,
    flashSize: chip.data.flashSize,
    ramSize: Number.parseInt(ram.size, 10) * 1024,
    packages: [chip.package],
    peripherals: [...PERIPHERALS, ...chip.peripherals].sort(),
    unsupported: [...UNSUPPORTED, ...chip.unsupported].sort(),
  };
}

/** Any pin can serve any digital signal, so only the others are named. */
function functionsOf(chip: ChipFacts, number: number): string[] {
  const named = (prefix: string, pins: readonly number[], first: number): string[] =>
    pins.includes(number) ? [`${prefix}${pins.indexOf(number) + first}`] : [];
  return [
    ...named("AIN", SAADC_PINS, 0),
    ...named("XL", CRYSTAL_PINS, 1),
    ...named("NFC", ANTENNA_PINS, 1),
    ...(number === chip.resetPin ? ["RESET"] : []),
  ];
}

export class Nrf52Chips implements ChipSet {
  list(): ChipSummary[] {
    return Object.keys(CHIPS).map(summaryOf);
  }

  pinsOf(name: string): ChipPin[] {
    return Array.from({ length: CHIPS[name].pinCount }, (_, number) => ({
      name: pinName(number),
      position: "",
      functions: functionsOf(CHIPS[name], number),
      unsupported: [],
    }));
  }

  fieldsOf(name: string): object {
    const chip = CHIPS[name];
    const programmer = {
      openocd: ["interface/cmsis-dap.cfg", "target/nrf52.cfg"],
      pyocd: chip.pyocd,
      probeRs: `${chip.data.name}_xxAA`,
      recover: "nrf52_recover",
    };
    return { ...fieldsOf(chip), programmer };
  }

  makeBoard(board: BoardDescription, refuse: Refuse): MadeBoard {
    const chip = CHIPS[board.chip];
    const plan = planBoard(chip, board, refuse);
    const platform = [`${board.chip}.repl`, "nrf52.py"].map((file) => join(packageFolder, "renode", file));
    return {
      fields: {
        module: FILES.module,
        model: FILES.model,
        renode: { files: platform, console: "uart0" },
        ...(plan.appEnd !== undefined && {
          flash: { size: plan.appEnd },
          overrides: { "target.holdsBootloader": true },
        }),
      },
      files: {
        [FILES.module]: START,
        [FILES.board]: writeBoard(board.name, chip, plan),
        [FILES.model]: writeModel(chip, plan, fieldsOf(chip).interruptCount),
      },
    };
  }
}
