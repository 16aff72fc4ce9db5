import { join } from "node:path";
import { CompileError } from "@solder-os/compiler";
import { Command, CommanderError } from "commander";
import { addAppCommands } from "./commands/app.js";
import type { SetStatus } from "./commands/arguments.js";
import { addChipsCommand } from "./commands/chips.js";
import { addConfigCommand } from "./commands/config.js";
import { addCrashCommand } from "./commands/crash.js";
import { addDebugCommand } from "./commands/debug.js";
import { addDoctorCommand } from "./commands/doctor.js";
import { addFlashCommand } from "./commands/flash.js";
import { addInitCommand } from "./commands/init.js";
import { addMonitorCommand } from "./commands/monitor.js";
import { addRegistersCommand } from "./commands/registers.js";
import { addSignCommand } from "./commands/sign.js";
import { addSizeCommand } from "./commands/size.js";
import { addTargetsCommand } from "./commands/targets.js";
import { addTestCommand } from "./commands/test.js";
import { BuildError, messageOf } from "./error.js";
import { installationFolder } from "./installation.js";
import { readManifest } from "./targets/json-file.js";
import { printable } from "./text-layout.js";

const USAGE_STATUS = 2;

function createProgram(setStatus: SetStatus): Command {
  const program = new Command("solder")
    .description("Builds TypeScript to Cortex-M firmware, and runs it.")
    .version(String(readManifest(join(installationFolder, "package.json")).version))
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  addInitCommand(program);
  addAppCommands(program, setStatus);
  addTestCommand(program, setStatus);
  addConfigCommand(program);
  addSizeCommand(program);
  addFlashCommand(program);
  addMonitorCommand(program, setStatus);
  addDebugCommand(program, setStatus);
  addCrashCommand(program);
  addSignCommand(program);
  addDoctorCommand(program, setStatus);
  addTargetsCommand(program);
  addChipsCommand(program);
  addRegistersCommand(program);
  return program;
}

function reportOf(error: unknown): string {
  if (error instanceof CompileError) return error.message;
  if (error instanceof BuildError) return `error: ${error.message}`;
  if (process.env.SOLDER_DEBUG && error instanceof Error) return `${error.stack}`;
  return `error: ${messageOf(error)}\nSet SOLDER_DEBUG=1 to see where this came from.`;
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
