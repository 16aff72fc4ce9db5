import type { BoardDescription, ChipPin, ChipSet, ChipSummary, MadeBoard, Refuse } from "@solder-os/hal";
import { BoardPins } from "./board-pins.js";
import { writeBoard } from "./board-source.js";
import { BoardWriter } from "./board-writer.js";
import type { Family, ModuleNames, WrittenBoard } from "./family.js";
import { writeModel } from "./model-source.js";
import { type BoardPlan, planBoard } from "./plan.js";
import {
  banksOf,
  type ChipFacts,
  FLASH_ORIGIN,
  flashSizeOf,
  type Package,
  RAM_ORIGIN,
  ramSizeOf,
  readChips,
} from "./tables.js";
import { drives, type Member, routes } from "./uses.js";

const LARGEST_STACK = 16 * 1024;
/** The tables list calibration values and shared registers as units. */
const NOT_A_PERIPHERAL = /^(UID|VREFINTCAL|TS_CAL\d|ADC\d+_COMMON)$/;
const FILES = {
  board: "./own-board.js",
  module: "./own-board.start.js",
  model: "./own-board.model.js",
  platform: "./own-board.repl",
};

/** With a source of random bytes, it gives programs the global `crypto`. */
function startOf({ peripherals }: BoardPlan): string {
  return `import * as native from "@solder-os/targets-cortex-m/native";
import { createBoard } from "${FILES.board}";

export const board = createBoard(native.bus, native.processor);
${peripherals.includes("random") ? "native.provideCrypto(board);\n" : ""}`;
}

/** Packages with leads come first, since most boards have those. */
function packagesOf({ packages }: ChipFacts): Package[] {
  const hasBalls = ({ name }: Package): number => Number(/BGA|CSP/.test(name));
  return packages
    .toSorted((a, b) => hasBalls(a) - hasBalls(b))
    .map((each, index, all) => {
      // A second pinout in one kind of package goes by its part's name.
      const isFirst = all.findIndex(({ name }) => name === each.name) === index;
      return isFirst ? each : { ...each, name: each.part };
    });
}

function summaryOf(member: Member): ChipSummary {
  const { chip } = member;
  const units = chip.units.filter(({ name }) => !NOT_A_PERIPHERAL.test(name));
  return {
    name: chip.name,
    core: chip.core,
    flashSize: flashSizeOf(chip),
    ramSize: ramSizeOf(chip),
    packages: packagesOf(chip).map(({ name }) => name),
    peripherals: units.filter((unit) => drives(member, unit)).map(({ name }) => name),
    unsupported: units.filter((unit) => !drives(member, unit)).map(({ name }) => name),
  };
}

export class Stm32Chips implements ChipSet {
  readonly #members: ReadonlyMap<string, Member>;

  constructor(families: readonly Family[]) {
    this.#members = new Map(
      families.flatMap((family) =>
        readChips(`stm32${family.name}`).map((chip) => [chip.name, { chip, family }]),
      ),
    );
  }

  list(): ChipSummary[] {
    return [...this.#members.values()].map(summaryOf);
  }

  pinsOf(name: string, packageName: string): ChipPin[] {
    const { chip, family, housing } = this.#find(name, packageName);
    const signals = chip.units.flatMap((unit) =>
      unit.signals.map(([pin, signal]) => ({
        pin,
        name: `${unit.name}_${signal}`,
        isRouted: routes({ family, chip }, unit, signal),
      })),
    );
    return housing.pins.map(([pin, position]) => {
      const own = signals
        .filter((signal) => signal.pin === pin)
        .filter((signal, index, all) => all.findIndex((other) => other.name === signal.name) === index);
      return {
        name: pin,
        position,
        functions: own.filter(({ isRouted }) => isRouted).map((signal) => signal.name),
        unsupported: own.filter(({ isRouted }) => !isRouted).map((signal) => signal.name),
      };
    });
  }

  fieldsOf(name: string, packageName: string): object {
    const { chip, family, housing } = this.#find(name, packageName);
    const series = `STM32${family.name.toUpperCase()}`;
    // Mbed leaves the letter for the count of pins out, as in STM32F411xE.
    const mbedName = name.toUpperCase().replace(/.(.)$/, "x$1");
    const mbedLabels = ["CORTEX", "CORTEX_M", "FAMILY_STM32", "MCU_STM32", `MCU_${series}`];
    return {
      ...family.fields,
      platform: "cortex-m",
      core: chip.core,
      flash: {
        origin: FLASH_ORIGIN,
        size: flashSizeOf(chip),
        sectors: banksOf(chip).flat(),
        ...family.flashFields,
      },
      ram: { origin: RAM_ORIGIN, size: ramSizeOf(chip) },
      stackSize: Math.min(LARGEST_STACK, ramSizeOf(chip) / 4),
      interruptCount: chip.interruptCount,
      labels: ["STM", series],
      mbedLabels: [...family.fields.mbedLabels, ...mbedLabels, mbedName, `MCU_${mbedName}`],
      programmer: {
        openocd: ["interface/stlink.cfg", family.openocd],
        pyocd: housing.part.toLowerCase(),
        probeRs: housing.part,
      },
    };
  }

  makeBoard(board: BoardDescription, refuse: Refuse): MadeBoard {
    const { name } = this.#find(board.chip, board.package).family;
    const names = {
      className: "OwnBoard",
      drivers: `./${name}.js`,
      models: `./sim/${name}.js`,
      board: FILES.board,
    };
    const { renode, ...written } = this.write(board, refuse, names);
    return {
      fields: {
        module: FILES.module,
        model: FILES.model,
        renode: renode ? { files: [FILES.platform, ...renode.files], console: renode.console } : null,
        // A probe cannot wake a chip from stop mode.
        programmer: written.plan.hasRtcCrystal ? { connectUnderReset: true } : {},
      },
      files: {
        [FILES.module]: startOf(written.plan),
        [FILES.board]: written.board,
        [FILES.model]: written.model,
        ...(renode && { [FILES.platform]: renode.platform }),
      },
    };
  }

  /** The board's modules, for a place of the caller's choice. */
  write(board: BoardDescription, refuse: Refuse, names: ModuleNames): WrittenBoard {
    const { chip, family, housing } = this.#find(board.chip, board.package);
    const context = { board, family, chip, pins: new BoardPins(chip, housing, board, refuse), refuse };
    const plan = planBoard(context);
    const writer = new BoardWriter(context, names.drivers);
    return {
      board: writeBoard(writer, context, plan, names.className),
      model: writeModel(context, plan, writer.shared, names),
      plan,
      renode: family.describeForRenode?.(context, plan),
    };
  }

  #find(name: string, packageName: string): Member & { housing: Package } {
    const member = this.#members.get(name);
    const chip = member && (member.family.adapt?.(member.chip) ?? member.chip);
    const housing = chip && packagesOf(chip).find((each) => each.name === packageName);
    if (member && chip && housing) return { family: member.family, chip, housing };
    throw new RangeError(`there is no ${JSON.stringify(name)} in ${JSON.stringify(packageName)}`);
  }
}
