import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { BuildError } from "../error.js";
import type { Entry } from "../targets/entry.js";
import { fold, suggest } from "../targets/suggest.js";
import type { Target } from "../targets/target.js";
import type { Macros } from "./c-expression.js";
import { declareOption } from "./option.js";
import { type Applied, type Block, blocksIn, readChanges } from "./overrides.js";
import type { Setting, Settings } from "./settings.js";

const MEANINGFUL_KEYS = ["config", "overrides", "target_overrides"];
const NOT_READ = ["mbed_app.json", "mbed_lib.json", "mbed_lib.json5"];

/** Mbed CE's `overrides` is a block for every target. */
function labelledBlocks(file: Entry): [label: string, block: Entry][] {
  const common = file.get("overrides");
  const blocks = blocksIn(file).map((block): [string, Entry] => [block.key, block]);
  return common ? [["*", common], ...blocks] : blocks;
}

/** The chip's memories, by the names that Mbed OS and Mbed CE give them. */
export function macrosOf(target: Target): Macros {
  const macros = new Map<string, number>();
  if (target.platform !== "cortex-m") return macros;
  for (const [name, { origin, size }] of Object.entries({ ROM: target.flash, RAM: target.ram })) {
    macros.set(`MBED_${name}_START`, origin).set(`MBED_${name}_SIZE`, size);
  }
  return macros;
}

/** Declares the options of an `mbed_app.json`, but for those that `solder.json` has taken over. */
export function declareMbedOptions(settings: Settings, file: Entry, owner: string): void {
  const overrides = labelledBlocks(file).flatMap(([, block]) => block.members());
  for (const entry of file.get("config")?.members() ?? []) {
    if (settings.has(`${owner}.${entry.key}`)) continue;
    const own = overrides.filter(({ key }) => fold(key.replace(/^app\./, "")) === fold(entry.key));
    settings.declare(declareOption(owner, entry, "mbed", own, settings.macros));
  }
}

/** The overrides of an `mbed_app.json`. Its blocks for other boards may hold anything, so they are judged last. */
export class MbedApp {
  readonly blocks: Block[] = [];
  readonly #file: string;
  readonly #ignored: { label: string; line: string }[] = [];
  readonly #errors: { label: string; error: BuildError }[] = [];

  constructor(settings: Settings, file: Entry, owner: string) {
    this.#file = file.file;
    for (const entry of file.members()) {
      if (MEANINGFUL_KEYS.includes(entry.key) || entry.key === "$schema") continue;
      this.#ignore("*", entry, suggest(entry.key, MEANINGFUL_KEYS, ""));
    }
    for (const [label, block] of labelledBlocks(file)) {
      try {
        const changes = readChanges(settings, block.members(), owner, "mbed", (entry) =>
          this.#ignore(label, entry, settings.suggest(entry.key, owner, "")),
        );
        this.blocks.push({ label, setBy: `app (${label})`, changes });
      } catch (error) {
        if (!(error instanceof BuildError)) throw error;
        this.#errors.push({ label, error });
      }
    }
  }

  /** Throws the first error in a block that applies, or else gives the warnings. */
  finish({ holds, unsuited }: Applied, type: Setting): string[] {
    const failure = this.#errors.find(({ label }) => holds(label));
    if (failure) throw failure.error;
    const all = this.blocks.flatMap(({ label, changes }) => (holds(label) ? changes : []));
    const notes: string[] = [];
    for (const change of all) {
      const { entry, storageType } = change;
      if (storageType === undefined || storageType === type.value) continue;
      const advice = ` It is for ${storageType}, and the storage type is ${type.value}.`;
      if (unsuited.has(change)) this.#ignore("*", entry, advice);
      else
        notes.push(
          `${entry.place}: this counts here, but in Mbed only with "storage.storage_type": "${storageType}".`,
        );
    }
    const unread = NOT_READ.map((name) => join(dirname(this.#file), name))
      .filter((file) => file !== this.#file && existsSync(file))
      .map((file) => `${file} is not read. Move its settings to ${basename(this.#file)}.`);
    const lines = this.#ignored.filter(({ label }) => holds(label)).map(({ line }) => line);
    const heading = `${this.#file} has settings that mean nothing here, and are ignored:`;
    return lines.length === 0 ? [...unread, ...notes] : [...unread, ...notes, [heading, ...lines].join("\n")];
  }

  #ignore(label: string, entry: Entry, advice: string): void {
    const [line] = entry.place.split(":").slice(-2);
    this.#ignored.push({ label, line: `  line ${line}: ${JSON.stringify(entry.key)}.${advice}` });
  }
}
