import type { Command } from "commander";
import { BuildError, messageOf } from "../error.js";
import { writeRegisters } from "../registers/source.js";
import type { Peripheral } from "../registers/svd.js";
import { fold, suggest } from "../targets/suggest.js";
import { readText } from "../user-files.js";

function choose(all: readonly Peripheral[], name: string): Peripheral {
  const found = all.find((each) => fold(each.name) === fold(name));
  if (found) return found;
  const names = all.map((each) => each.name.replace(/\W/g, "_"));
  throw new RangeError(
    `it has no ${JSON.stringify(name)}.${suggest(name, names, "")} It has ${names.join(", ")}.`,
  );
}

async function registersCommand(file: string, names: string[]): Promise<void> {
  const text = await readText(file, "BAD_ENTRY");
  // No other command needs the XML parser.
  const { parseSvd } = await import("../registers/svd.js");
  try {
    const all = parseSvd(text);
    const chosen = names.length === 0 ? all : [...new Set(names.map((name) => choose(all, name)))];
    process.stdout.write(writeRegisters(chosen));
  } catch (error) {
    throw new BuildError("BAD_ENTRY", `${file}: ${messageOf(error)}`);
  }
}

export function addRegistersCommand(program: Command): void {
  program
    .command("registers")
    .description("print a TypeScript module with the typed registers of a chip's SVD")
    .argument("<svd>", "the maker's CMSIS-SVD file")
    .argument("[peripherals...]", "those to print, such as RCC. With none, all are")
    .action(registersCommand);
}
