import { join } from "node:path";
import { CompileError } from "@solder-os/compiler";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { buildCommand, runCommand, targetsCommand } from "./commands.js";
import { BuildError, messageOf } from "./error.js";
import { installationFolder } from "./installation.js";
import { readManifest } from "./targets/json-file.js";

const USAGE_STATUS = 2;

function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number of up to 9 digits.");
}

/** An option that only a model has, and which therefore asks for one. */
function simOption(flags: string, description: string): Option {
  return new Option(flags, `${description} (implies --sim)`).implies({ sim: true });
}

function createProgram(setStatus: (status: number) => void): Command {
  const program = new Command("solder")
    .description("Builds TypeScript to Cortex-M firmware, and runs it.")
    .version(String(readManifest(join(installationFolder, "package.json")).version))
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  const appCommand = (name: string): Command =>
    program
      .command(name)
      .argument("<entry>", "the app's main file")
      .requiredOption("-t, --target <name>", 'the board, as "solder targets" lists it');

  appCommand("build")
    .description("write firmware.elf, .hex, .bin and .map, or app.mjs for Node")
    .option("-o, --out <folder>", "where to write (default: build/<name>)")
    .action(buildCommand);
  appCommand("run")
    .description("build the app, run it in QEMU, in Node or on a model, and end with its status")
    .option("--virtual-time", "in QEMU, skip idle time and make the run repeatable")
    .option("--sim", "run on the board's model, in Node and on virtual time")
    .addOption(simOption("--trace <file.vcd>", "write every pin's waveform"))
    .addOption(simOption("--seed <number>", "seed all that is random").argParser(wholeNumber))
    .addOption(simOption("--duration <ms>", "stop after this much virtual time").argParser(wholeNumber))
    .action(async (entry, flags) => setStatus(await runCommand(entry, flags)));
  program
    .command("targets")
    .description("list the boards that an app in this folder can be built for")
    .option("--json", "print them as a JSON array")
    .action(targetsCommand);
  return program;
}

function reportOf(error: unknown): string {
  if (error instanceof CompileError) return error.message;
  if (error instanceof BuildError) return `error: ${error.message}`;
  if (process.env.SOLDER_DEBUG && error instanceof Error) return `${error.stack}`;
  return `error: ${messageOf(error)}\nSet SOLDER_DEBUG=1 to see where this came from.`;
}

/** A report quotes the user's files, whose text must not steer the terminal. */
function printable(report: string): string {
  return report.replace(/(?![\n\t])\p{Cc}/gu, "\ufffd");
}

/** Runs the `solder` command with the arguments after its name, and resolves with its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  let status = 0;
  // A reader that leaves early, as `head` does, is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  try {
    const program = createProgram((appStatus) => {
      status = appStatus;
    });
    await program.parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : USAGE_STATUS;
    process.stderr.write(`${printable(reportOf(error))}\n`);
    return 1;
  }
}
