import type { ChipPin, ChipSummary } from "@solder-os/hal";
import type { Command } from "commander";
import { BuildError } from "../error.js";
import { ChipSets, type KnownChip, packageOf } from "../targets/chip-sets.js";
import { discoverProject } from "../targets/discovery.js";
import { fold } from "../targets/suggest.js";
import { formatTable } from "../text-layout.js";

interface Flags {
  readonly json?: boolean;
  readonly package?: string;
}

const inKib = (bytes: number): string => `${bytes / 1024} KiB`;
const asJson = (chips: readonly object[]): string => `${JSON.stringify(chips, null, 2)}\n`;

function refuse(problem: string): never {
  throw new BuildError("UNKNOWN_TARGET", problem);
}

const hasUnit = (units: readonly string[], word: string): boolean =>
  units.some((unit) => fold(unit).startsWith(fold(word)));

/** A word may be anywhere in the chip's name, core or packages, or start the name of a unit that has a driver. */
function matches({ name, core, packages, peripherals }: ChipSummary, word: string): boolean {
  const texts = [name, core, core.replace("plus", "+"), ...packages];
  return texts.some((text) => fold(text).includes(fold(word))) || hasUnit(peripherals, word);
}

/** A sentence, after a space, if some chips fail to match only for want of a driver. */
function lackOfDriver(chips: readonly ChipSummary[], words: readonly string[]): string | undefined {
  const near = chips.find((chip) =>
    words.every((word) => matches(chip, word) || hasUnit(chip.unsupported, word)),
  );
  const unit = near && words.find((word) => !matches(near, word));
  return unit && ` Some have ${JSON.stringify(unit)}, but Solder has no driver for it.`;
}

function formatList(chips: readonly ChipSummary[]): string {
  const rows = chips.map(({ name, core, flashSize, ramSize, packages }) => [
    name,
    core,
    inKib(flashSize),
    inKib(ramSize),
    packages.join(", "),
  ]);
  return formatTable([["Chip", "Core", "Flash", "RAM", "Packages"], ...rows], [2, 3]);
}

function formatPin({ name, position, functions, unsupported }: ChipPin): string[] {
  return [name, position, [...functions, ...unsupported.map((signal) => `(${signal})`)].join(" ")];
}

function formatChip(chip: ChipSummary, packageName: string, pins: readonly ChipPin[]): string {
  return [
    formatList([chip]),
    `With a driver: ${chip.peripherals.join(", ")}\nWith none: ${chip.unsupported.join(", ")}\n`,
    formatTable([
      ["Pin", packageName, "Signals, in brackets if no driver uses them"],
      ...pins.map(formatPin),
    ]),
  ].join("\n");
}

function showChip({ summary, set }: KnownChip, flags: Flags): string {
  const packageName = packageOf(summary, flags.package, refuse);
  const pins = set.pinsOf(summary.name, packageName);
  return flags.json
    ? asJson([{ ...summary, package: packageName, pins }])
    : formatChip(summary, packageName, pins);
}

function search(sets: ChipSets, words: readonly string[], flags: Flags): string {
  const wanted = flags.package === undefined ? words : [...words, flags.package];
  const all = sets.all.map(({ summary }) => summary);
  const chips = all.filter((chip) => wanted.every((word) => matches(chip, word)));
  if (flags.json) return asJson(chips);
  if (chips.length > 0) return formatList(chips);
  const typed = wanted.join(" ");
  return refuse(
    `no chip matches ${JSON.stringify(typed)}.${lackOfDriver(all, wanted) ?? sets.adviceOn(typed)}`,
  );
}

function chipsCommand(words: string[], flags: Flags): void {
  const sets = new ChipSets(discoverProject(process.cwd()));
  const named = words.length === 1 ? sets.find(words[0]) : undefined;
  process.stdout.write(named ? showChip(named, flags) : search(sets, words, flags));
}

export function addChipsCommand(program: Command): void {
  program
    .command("chips")
    .description("list the chips that a board of your own can have, or show one chip's pins")
    .argument("[words...]", "a chip's name, or parts of names, packages and peripherals to search for")
    .option("--package <name>", "the package whose pins to show, such as LQFP64")
    .option("--json", "print them as a JSON array")
    .action(chipsCommand);
}
