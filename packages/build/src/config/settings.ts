import { BuildError, type BuildErrorCode } from "../error.js";
import type { Entry } from "../targets/entry.js";
import { fold, suggest } from "../targets/suggest.js";
import type { Macros } from "./c-expression.js";
import { fullName, type Option, type OptionValue } from "./option.js";
import { storageTypeOf } from "./storage-keys.js";
import { type Dialect, readValue } from "./values.js";

export interface Setting {
  readonly option: Option;
  value: OptionValue;
  /** Who gave the value: "default", a package, a target or the app. */
  setBy: string;
  /** Where they gave it. */
  entry: Entry | undefined;
}

/** One member of `overrides`, or of a block of `target_overrides`, checked and ready to apply. */
export interface Change {
  readonly setting: Setting;
  readonly action: "set" | "add" | "remove";
  readonly value: OptionValue;
  readonly entry: Entry;
  /** It holds only under this one. */
  readonly storageType?: string;
}

/** Mbed keeps these apart, and all are labels here. So one of them must not replace the rest. */
const PARTS_OF_LABELS = /^target\.(extra.?labels|features|components)$/i;

/** Every option with its value, by any of its names. */
export class Settings {
  readonly all: Setting[] = [];
  readonly #byName = new Map<string, Setting>();

  constructor(readonly macros: Macros = new Map()) {}

  declare(option: Option): void {
    const setting = { option, value: option.value, setBy: "default", entry: option.declaration };
    for (const name of [fullName(option), ...(option.aliases ?? [])]) {
      const other = this.#byName.get(fold(name));
      if (other !== undefined && other !== setting) {
        const place = other.option.declaration?.place ?? "the solder command";
        option.declaration?.fail(`"${name}" is declared by ${place} too. Rename or remove one.`);
      }
      this.#byName.set(fold(name), setting);
    }
    this.all.push(setting);
  }

  /** The numbers and switches, by their full names. */
  get plainValues(): Record<string, number | boolean> {
    const entries = this.all.flatMap(({ option, value }) =>
      typeof value === "number" || typeof value === "boolean" ? [[fullName(option), value]] : [],
    );
    return Object.fromEntries(entries);
  }

  has(name: string): boolean {
    return this.#byName.has(fold(name));
  }

  get(name: string): Setting {
    const setting = this.#byName.get(fold(name));
    if (setting === undefined) throw new Error(`there is no option ${name}`);
    return setting;
  }

  /** A key with no package in it is one of `owner`'s. Gives undefined if there is no such option. */
  read(entry: Entry, owner: string, dialect: Dialect): Change | undefined {
    const key = entry.key.includes(".") ? entry.key : `${owner}.${entry.key}`;
    const [, name = key, suffix] = (this.has(key) ? null : /^(.+)_(add|remove)$/.exec(key)) ?? [];
    if (!this.has(name)) return undefined;
    const setting = this.get(name);
    if (setting.option.isSettableIn?.(entry.file) === false) return undefined;
    if (suffix !== undefined && setting.option.type !== "list") {
      entry.fail(`${fullName(setting.option)} is not a list. Set it without "_${suffix}".`);
    }
    const action = (suffix ?? (PARTS_OF_LABELS.test(name) ? "add" : "set")) as Change["action"];
    const value = readValue(setting.option, entry, dialect, this.macros);
    const storageType = dialect === "mbed" ? storageTypeOf(key) : undefined;
    if (value === undefined && setting.option.value !== undefined) {
      // In Mbed a null takes the macro away, and the code falls back on its own default.
      if (dialect === "solder")
        entry.fail(`${fullName(setting.option)} cannot be unset. Give a value, or remove this.`);
      const fallback = setting.option.type === "boolean" ? false : setting.option.value;
      return { setting, action, value: action === "set" ? fallback : [], entry, storageType };
    }
    return { setting, action, value, entry, storageType };
  }

  /** Advice for a key that `read` does not know. */
  suggest(key: string, owner: string, otherwise: string): string {
    const names = this.all.flatMap(({ option }) => {
      const name = option.owner === owner && !key.includes(".") ? option.name : fullName(option);
      const suffixed = option.type === "list" ? [`${name}_add`, `${name}_remove`] : [];
      return [name, ...suffixed, ...(option.aliases ?? [])];
    });
    return suggest(key, names, otherwise);
  }
}

export function apply({ setting, action, value, entry }: Change, setBy: string): void {
  if (action === "set") setting.value = value;
  else {
    const [items, changed] = [setting.value ?? [], value ?? []] as string[][];
    const same = fullName(setting.option) === "target.labels" ? fold : (item: string): string => item;
    const isAmong = (list: string[], item: string): boolean => list.map(same).includes(same(item));
    setting.value =
      action === "add"
        ? [...items, ...changed.filter((item) => !isAmong(items, item))]
        : items.filter((item) => !isAmong(changed, item));
  }
  setting.setBy = setBy;
  setting.entry = entry;
}

/** Throws an error that names the place where the setting got its value, if there is one. */
export function failAt({ entry }: Setting, problem: string, code: BuildErrorCode = "BAD_CONFIG"): never {
  throw new BuildError(code, entry ? `${entry.place}: ${problem}` : problem);
}
