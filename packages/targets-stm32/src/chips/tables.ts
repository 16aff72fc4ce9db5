import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageFolder } from "../package-folder.js";

/** A field of the RCC. */
export type RccField = readonly [offset: number, bit: number];

export interface Memory {
  readonly name: string;
  readonly kind: "flash" | "ram";
  readonly origin: number;
  readonly size: number;
  readonly sectorSize?: number;
  readonly programSize?: number;
}

/** The F1's choice among sets of pins, in the AFIO. */
export interface Remap {
  readonly register: string;
  readonly field: string;
  readonly values: readonly { readonly value: number; readonly pins: readonly string[] }[];
}

interface UnitLists {
  readonly interrupts: readonly (readonly [cause: string, interrupt: number])[];
  /** An analog signal has no alternate function, and nor has any of an F1. */
  readonly signals: readonly (readonly [pin: string, signal: string, alternate?: number])[];
  /** The channel is one such as "DMA2_CH0", or a multiplexer. */
  readonly requests: readonly (readonly [signal: string, channel: string, request?: number])[];
  readonly triggers: readonly (readonly [input: string, source: string])[];
}

interface UnitFacts {
  readonly name: string;
  readonly base: number;
  /** Units of one kind and version have the same registers, and so one driver. */
  readonly kind?: string;
  readonly version?: string;
  /** Which of its version's variants it is, such as "TIM_GP32". */
  readonly block?: string;
  readonly bus?: string;
  /** The clock that it works from, or the field that chooses one. */
  readonly kernel?: string | RccField;
  readonly enable?: RccField;
  readonly reset?: RccField;
}

export interface ChipUnit extends UnitFacts, UnitLists {
  readonly remap?: Remap;
  /** Tells apart the units that a family makes of one. */
  readonly variant?: string;
}

export interface Package {
  /** As ST writes it, such as "STM32F411CEUx". */
  readonly part: string;
  /** Such as "UFQFPN48". */
  readonly name: string;
  readonly pins: readonly (readonly [pin: string, position: string])[];
}

export interface ChipFacts {
  readonly name: string;
  readonly core: string;
  readonly interruptCount: number;
  readonly priorityBits: number;
  readonly memories: readonly Memory[];
  readonly units: readonly ChipUnit[];
  readonly packages: readonly Package[];
}

type ChipRow = Omit<ChipFacts, "memories" | "units" | "packages"> & {
  memories: number;
  units: number;
  packages: [part: string, name: string, pinout: number][];
};

/** A file of `data/`. Each row stands once, and others refer to it by its place. */
type Table = { [List in keyof UnitLists]: UnitLists[List][] } & {
  chips: ChipRow[];
  memories: Memory[][];
  pinouts: Package["pins"][];
  unitLists: number[][];
  units: (UnitFacts & { [List in keyof UnitLists | "remap"]?: number })[];
  remaps: Remap[];
};

function rowOf<Row>(rows: readonly Row[], place: number | undefined): Row | undefined {
  return place === undefined ? undefined : rows[place];
}

/** Every chip of a family, such as "stm32f4". */
export function readChips(family: string): ChipFacts[] {
  const table: Table = JSON.parse(readFileSync(join(packageFolder, "data", `${family}.json`), "utf8"));
  const units = table.units.map((unit) => ({
    ...unit,
    interrupts: rowOf(table.interrupts, unit.interrupts) ?? [],
    signals: rowOf(table.signals, unit.signals) ?? [],
    requests: rowOf(table.requests, unit.requests) ?? [],
    triggers: rowOf(table.triggers, unit.triggers) ?? [],
    remap: rowOf(table.remaps, unit.remap),
  }));
  return table.chips.map((chip) => ({
    ...chip,
    memories: table.memories[chip.memories],
    units: table.unitLists[chip.units].map((place) => units[place]),
    packages: chip.packages.map(([part, name, pinout]) => ({ part, name, pins: table.pinouts[pinout] })),
  }));
}

/** The memories of a kind that follow one another from an address. */
function runOf(chip: ChipFacts, kind: Memory["kind"], origin: number): Memory[] {
  const next = chip.memories.find((memory) => memory.kind === kind && memory.origin === origin);
  return next ? [next, ...runOf(chip, kind, origin + next.size)] : [];
}

export const FLASH_ORIGIN = 0x0800_0000;
export const RAM_ORIGIN = 0x2000_0000;

/** The size of each sector of the main flash, for each bank. */
export function banksOf(chip: ChipFacts): number[][] {
  const banks = new Map<string, number[]>();
  for (const { name, size, sectorSize = size } of runOf(chip, "flash", FLASH_ORIGIN)) {
    const bank = name.replace(/_REGION.*/, "");
    banks.set(bank, [...(banks.get(bank) ?? []), ...Array(size / sectorSize).fill(sectorSize)]);
  }
  return [...banks.values()];
}

export function flashSizeOf(chip: ChipFacts): number {
  return runOf(chip, "flash", FLASH_ORIGIN).reduce((sum, { size }) => sum + size, 0);
}

/** Without any that lies apart, such as core-coupled RAM. */
export function ramSizeOf(chip: ChipFacts): number {
  return runOf(chip, "ram", RAM_ORIGIN).reduce((sum, { size }) => sum + size, 0);
}
