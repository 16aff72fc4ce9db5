import { dirname } from "node:path";
import type { Diagnostic } from "@solder-os/compiler";
import type TS from "typescript";
import { type Configuration, configure } from "../config/configure.js";
import type { OnInput } from "../targets/discovery.js";
import { suggest } from "../targets/suggest.js";
import { askBoardPins } from "./board-pins.js";
import { findLostWaits } from "./lost-waits.js";
import { findPinLiterals, type PinLiteral } from "./pin-literals.js";
import { appFilesOf, createProgram, hasOwnSettings } from "./program.js";
import { findTypeErrors } from "./type-errors.js";

/** The first and last of each run, as in "PA0 to PA15, LED1". */
function summarize(names: readonly string[]): string {
  const rows = new Map<string, string[]>();
  for (const name of names) {
    const prefix = name.replace(/\d+$/, "");
    rows.set(prefix, [...(rows.get(prefix) ?? []), name]);
  }
  return [...rows.values()]
    .map((row) => (row.length > 2 ? `${row[0]} to ${row.at(-1)}` : row.join(", ")))
    .join(", ");
}

async function findUnknownPins(
  literals: readonly PinLiteral[],
  configuration: Configuration,
  onInput: OnInput,
): Promise<Diagnostic[]> {
  if (literals.length === 0) return [];
  const asked = literals.map(({ name }) => name);
  const { names = [], unknown = [] } = (await askBoardPins(configuration, asked, onInput)) ?? {};
  return literals
    .filter(({ name }) => unknown.includes(name))
    .map(({ name, location }) => ({
      location,
      reason: `${configuration.target.name} has no pin ${JSON.stringify(name)}`,
      hint: `${suggest(
        name,
        names.filter((each) => isRespelling(name, each)),
        "",
      )} Its pins are among ${summarize(names)}.`.trim(),
    }));
}

/** A pin with another number is another pin, however near its name is. */
function isRespelling(typed: string, name: string): boolean {
  const numbersOf = (text: string): string => `${text.match(/\d+/g)?.map(Number)}`;
  return numbersOf(typed) === numbersOf(name);
}

/**
 * TypeScript narrows a union by `ok: true | false` only when it is strict. So an app that has not said how strict it is
 * gets only the errors that hold either way.
 */
function findSureTypeErrors(program: TS.Program, createStrict: () => TS.Program): Diagnostic[] {
  const errorsOf = (each: TS.Program): Diagnostic[] =>
    appFilesOf(each).flatMap((file) => findTypeErrors(each, file));
  const errors = errorsOf(program);
  if (errors.length === 0 || hasOwnSettings(program)) return errors;
  const placeOf = ({ location }: Diagnostic): string =>
    `${location?.file}:${location?.line}:${location?.column}`;
  const whenStrict = new Set(errorsOf(createStrict()).map(placeOf));
  return errors.filter((error) => whenStrict.has(placeOf(error)));
}

/** All that can be told of an app without compiling it. */
export async function findMistakes(entry: string, target: string, onInput: OnInput): Promise<Diagnostic[]> {
  const configuration = configure(target, dirname(entry), onInput);
  const program = createProgram(entry, configuration, onInput);
  const files = appFilesOf(program);
  // The bundler reports these, and the rest would be guesswork.
  if (files.some((file) => program.getSyntacticDiagnostics(file).length > 0)) return [];
  const checker = program.getTypeChecker();
  return [
    ...findSureTypeErrors(program, () =>
      createProgram(entry, configuration, onInput, { strictNullChecks: true }),
    ),
    ...files.flatMap((file) => findLostWaits(checker, file)),
    ...(await findUnknownPins(findPinLiterals(checker, files), configuration, onInput)),
  ];
}
