import type { Entry } from "../targets/entry.js";
import { isJsonObject } from "../targets/json-file.js";
import { suggest } from "../targets/suggest.js";
import { evaluateC, type Macros } from "./c-expression.js";
import { type Dialect, readValue, wideIntegerIn } from "./values.js";

export const OPTION_TYPES = ["boolean", "integer", "number", "bytes", "string", "list"] as const;
export const OPTION_KEYS = [
  "help",
  "type",
  "value",
  "required",
  "value_min",
  "value_max",
  "accepted_values",
  "aliases",
  "value_aliases",
];

export type OptionValue = boolean | number | string | readonly string[] | undefined;

export interface Option {
  /** The `name` of the package that declares it, or "app". */
  readonly owner: string;
  /** In camel case, as the code has it. */
  readonly name: string;
  readonly help: string;
  /** Only the built-in options can be a path. */
  readonly type: (typeof OPTION_TYPES)[number] | "path";
  readonly value?: OptionValue;
  readonly required?: boolean;
  readonly least?: number;
  readonly most?: number;
  readonly multipleOf?: number;
  readonly choices?: readonly (string | number)[];
  /** Other full names, such as Mbed's. */
  readonly aliases?: readonly string[];
  readonly valueAliases?: ReadonlyMap<string, unknown>;
  readonly declaration?: Entry;
  /** In a file for which this is false, there is no such option. */
  readonly isSettableIn?: (file: string) => boolean;
}

export function fullName({ owner, name }: Option): string {
  return `${owner}.${name}`;
}

/** The constant for a key such as "uart-0-size" or "MAX_COUNT". */
export function identifierFor(entry: Entry, key: string): string {
  if (!/^[a-z][\w-]*$/i.test(key)) {
    entry.fail(
      `the name ${JSON.stringify(key)} must start with a letter, and hold only letters, digits, "-" and "_".`,
    );
  }
  const words = /[a-z]/.test(key) ? key : key.toLowerCase();
  return words.replace(/[-_]+(.?)/g, (_, letter: string) => letter.toUpperCase());
}

/** Mbed's files have no types, and a string in them is C: "0x1000" is a number, and "\"text\"" is text. */
function inferType(sample: unknown, dialect: Dialect, macros?: Macros): Option["type"] | undefined {
  if (Array.isArray(sample)) return "list";
  if (typeof sample === "boolean") return "boolean";
  if (typeof sample === "number") return "number";
  if (dialect === "solder") return typeof sample === "string" ? "string" : undefined;
  if (sample === "true" || sample === "false") return "boolean";
  if (typeof sample !== "string") return "string";
  // A date, a MAC address or a path may be an expression too, by chance.
  const isPlainProduct = /^[-( ]*(0x[\da-f]+|\d[\d.]*)u?l*[\d *)]*$/i.test(sample);
  const isMeantAsOne = isPlainProduct || /[(*<]| [-+|/] |MBED_/.test(sample);
  return isMeantAsOne && typeof evaluateC(sample, macros) === "number" ? "number" : "string";
}

function typeIn(entry: Entry): Option["type"] {
  const type = OPTION_TYPES.find((each) => each === entry.value);
  return type ?? entry.failAsNot("a type", suggest(entry.text("a type"), OPTION_TYPES));
}

function limitIn(entry: Entry | undefined, dialect: Dialect): number | undefined {
  return entry && (readValue({ type: "number" }, entry, dialect) as number | undefined);
}

function choicesIn(entry: Entry): (string | number)[] {
  if (entry.items().length === 0) entry.failAsNot("a list of at least one");
  return entry
    .items()
    .map((item) => (typeof item.value === "number" ? item.value : item.text("strings or numbers")));
}

/**
 * Reads a member of `config`: an object, or just the default. `overrides` are the values that the same file
 * gives it, which tell the type of an option of Mbed's that has no default, or that needs more than 53 bits.
 */
export function declareOption(
  owner: string,
  declaration: Entry,
  dialect: Dialect,
  overrides: readonly Entry[] = [],
  macros?: Macros,
): Option {
  const isShort = !isJsonObject(declaration.value);
  if (!isShort && dialect === "solder") declaration.members(OPTION_KEYS);
  const field = (key: string): Entry | undefined => (isShort ? undefined : declaration.get(key));
  const [type, accepted] = [field("type"), field("accepted_values")];
  const value = isShort ? declaration : field("value");
  const choices =
    accepted && (dialect === "solder" || Array.isArray(accepted.value)) ? choicesIn(accepted) : undefined;
  const valueAliases = field("value_aliases")?.members();
  const isWide =
    dialect === "mbed" && [value ?? [], overrides].flat().some((entry) => wideIntegerIn(entry, dialect));
  const option: Option = {
    owner,
    name: identifierFor(declaration, declaration.key),
    help: field("help")?.text() ?? "",
    type:
      (type && typeIn(type)) ??
      (isWide ? "string" : inferType(value?.value ?? choices?.[0] ?? overrides[0]?.value, dialect, macros)) ??
      declaration.fail(
        `"${declaration.key}" has no default to tell its type by. Give it a "type" or a "value".`,
      ),
    required: field("required")?.flag(),
    least: limitIn(field("value_min"), dialect),
    most: limitIn(field("value_max"), dialect),
    choices,
    aliases: field("aliases")?.names(),
    valueAliases: valueAliases && new Map(valueAliases.map((alias) => [alias.key, alias.value])),
    declaration,
  };
  return { ...option, value: value && readValue(option, value, dialect, macros) };
}
