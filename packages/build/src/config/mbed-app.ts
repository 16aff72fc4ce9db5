import { BuildError } from "../error.js";
import type { Entry } from "../targets/entry.js";
import { fold, suggest } from "../targets/suggest.js";
import { declareOption } from "./option.js";
import { type Block, blocksIn, readChanges } from "./overrides.js";
import type { Settings } from "./settings.js";

const MEANINGFUL_KEYS = ["config", "target_overrides"];

/** Declares the options of an `mbed_app.json`, but for those that `solder.json` has taken over. */
export function declareMbedOptions(settings: Settings, file: Entry, owner: string): void {
  const overrides = blocksIn(file).flatMap((block) => block.members());
  for (const entry of file.get("config")?.members() ?? []) {
    if (settings.has(`${owner}.${entry.key}`)) continue;
    const override = overrides.find(({ key }) => fold(key.replace(/^app\./, "")) === fold(entry.key));
    settings.declare(declareOption(owner, entry, "mbed", override));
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
    for (const block of blocksIn(file)) {
      const label = block.key;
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
  finish(holds: (label: string) => boolean): string[] {
    const failure = this.#errors.find(({ label }) => holds(label));
    if (failure) throw failure.error;
    const lines = this.#ignored.filter(({ label }) => holds(label)).map(({ line }) => line);
    const heading = `${this.#file} has settings that mean nothing here, and are ignored:`;
    return lines.length === 0 ? [] : [[heading, ...lines].join("\n")];
  }

  #ignore(label: string, entry: Entry, advice: string): void {
    const [line] = entry.place.split(":").slice(-2);
    this.#ignored.push({ label, line: `  line ${line}: ${JSON.stringify(entry.key)}.${advice}` });
  }
}
