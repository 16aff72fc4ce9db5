import { type Command, InvalidArgumentError, Option } from "commander";

/** Sets the status that `solder` ends with. */
export type SetStatus = (status: number) => void;

export function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number of up to 9 digits.");
}

export function stripErrorTextsOption(): Option {
  return new Option("--strip-error-texts", "leave the texts of errors on the host, to save flash");
}

export function noCheckOption(): Option {
  return new Option("--no-check", "do not look for type errors and other mistakes").env("SOLDER_NO_CHECK");
}

/** A command that builds an app for a target. */
export function appCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .argument("<entry>", "the app's main file")
    .requiredOption("-t, --target <name>", 'the board, as "solder targets" lists it');
}
