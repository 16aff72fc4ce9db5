import { dirname, join } from "node:path";
import type { Plugin } from "esbuild";
import { BuildError } from "../error.js";
import { APP, type Configuration } from "./configure.js";
import type { Option } from "./option.js";
import type { Setting } from "./settings.js";
import { isUpdateOption } from "./update-options.js";

export const CONFIG_IMPORT = "#solder/config";
export const MODULE_FILE = "solder.config.js";
export const TYPES_FILE = "solder.config.d.ts";

const HEADER = '// Written by "solder config --write". Change solder.json, and run that again.';
const TARGET_TYPE = `{
  readonly name: string;
  /** The app's address, if that is not the start of flash. */
  readonly appStart: number | undefined;
  /** With updates: the end of the bootloader's areas in flash, and the address of what it leaves in RAM. */
  readonly slotsEnd: number | undefined;
  readonly handOver: number | undefined;
}`;
const RESERVED_WORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`.split(
    /\s+/,
  ),
);

/** The addresses that the build has chosen. */
export interface Places {
  readonly appStart?: number;
  readonly slotsEnd?: number;
  readonly handOver?: number;
}

/** What one package, or the app, gets from `#solder/config`. */
export class Constants {
  readonly #own: Setting[];
  /** The app also gets each package's options, as one object. */
  readonly #groups = new Map<string, Setting[]>();
  readonly #target: Places & { name: string };

  constructor({ settings, target }: Configuration, owner: string, places: Places = {}) {
    const { appStart, slotsEnd, handOver } = places;
    this.#target = { name: target.name, appStart, slotsEnd, handOver };
    const all = settings.all.filter(({ option }) => !isUpdateOption(option));
    this.#own = all.filter(({ option }) => option.owner === owner);
    for (const setting of owner === APP ? all : []) {
      const group = setting.option.owner;
      if (group === APP || group === "target" || RESERVED_WORDS.has(group)) continue;
      this.#groups.set(group, [...(this.#groups.get(group) ?? []), setting]);
    }
    for (const { option } of this.#own) {
      if (!RESERVED_WORDS.has(option.name) && option.name !== "target" && !this.#groups.has(option.name))
        continue;
      const problem = `a constant cannot be named "${option.name}", which JavaScript or a package has taken`;
      throw new BuildError("BAD_CONFIG", `${option.declaration?.place}: ${problem}. Rename the option.`);
    }
  }

  get module(): string {
    const object = (members: [string, unknown][]): string =>
      `{\n${members.map(([name, value]) => `  ${name}: ${JSON.stringify(value)},\n`).join("")}}`;
    const membersOf = (group: Setting[]): [string, unknown][] =>
      group.map(({ option, value }) => [option.name, value]);
    return fileOf([
      ...membersOf(this.#own).map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`),
      ...[...this.#groups].map(([name, group]) => `export const ${name} = ${object(membersOf(group))};`),
      `export const target = ${object(Object.entries(this.#target))};`,
    ]);
  }

  /** The same for every target, so that the editor takes no branch for dead. */
  get types(): string {
    const member = ({ option }: Setting): string =>
      `${commentOn(option, "  ")}  readonly ${option.name}: ${typeOf(option)};\n`;
    return fileOf([
      ...this.#own.map(
        ({ option }) => `${commentOn(option, "")}export declare const ${option.name}: ${typeOf(option)};`,
      ),
      ...[...this.#groups].map(
        ([name, group]) => `export declare const ${name}: {\n${group.map(member).join("")}};`,
      ),
      `export declare const target: ${TARGET_TYPE};`,
    ]);
  }
}

function fileOf(statements: string[]): string {
  return `${[HEADER, ...statements].join("\n")}\n`;
}

function commentOn({ help }: Option, indent: string): string {
  const text = help.replace(/[\s\p{Cc}]+/gu, " ").replaceAll("*/", "*\\/");
  return text === "" ? "" : `${indent}/** ${text} */\n`;
}

function typeOf({ type, choices, value, required }: Option): string {
  const plain = type === "boolean" ? type : ["string", "list"].includes(type) ? "string" : "number";
  const item = choices?.map((choice) => JSON.stringify(choice)).join(" | ") ?? plain;
  const whole = type === "list" ? `ReadonlyArray<${item}>` : item;
  return value === undefined && !required ? `${whole} | undefined` : whole;
}

/** The folder of the package that holds a file, or the app's. */
export function homeOf(folder: string, configuration: Configuration): string {
  if (configuration.owners.has(folder) || folder === configuration.appFolder) return folder;
  return dirname(folder) === folder ? configuration.appFolder : homeOf(dirname(folder), configuration);
}

/** Gives each importer of `#solder/config` its constants, in place of the file that `solder config --write` wrote. */
export function configConstants(configuration: Configuration, places: Places): Plugin {
  return {
    name: "solder-config",
    setup(bundler) {
      const modules = new Map<string, string>();
      bundler.onResolve({ filter: /^#solder\/config$/ }, ({ resolveDir }) => {
        const home = homeOf(resolveDir, configuration);
        const path = join(home, MODULE_FILE);
        try {
          modules.set(
            path,
            new Constants(configuration, configuration.owners.get(home) ?? APP, places).module,
          );
        } catch (error) {
          if (!(error instanceof BuildError)) throw error;
          return { errors: [{ text: error.message }] };
        }
        return { path, sideEffects: false };
      });
      bundler.onEnd(({ errors }) => {
        for (const error of errors) {
          const name = /^No matching export in ".*solder\.config\.js" for import (".*")$/.exec(
            error.text,
          )?.[1];
          if (name) error.text = `there is no option ${name}. Declare it under "config" in solder.json`;
        }
      });
      bundler.onLoad({ filter: /solder\.config\.js$/ }, ({ path }) =>
        modules.has(path) ? { contents: modules.get(path) } : undefined,
      );
    },
  };
}
