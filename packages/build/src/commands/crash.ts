import { buffer } from "node:stream/consumers";
import { stripVTControlCharacters } from "node:util";
import type { Command } from "commander";
import { checkElf } from "../debug/annotator.js";
import { crashAddressIn, describeAddress } from "../debug/crash-report.js";
import { BuildError } from "../error.js";
import { printable } from "../text-layout.js";
import { decodeText, readText } from "../user-files.js";

async function readLog(file: string | undefined): Promise<string> {
  if (file !== undefined) return readText(file, "BAD_ENTRY");
  if (process.stdin.isTTY) process.stderr.write("Paste the report, then press Ctrl-D.\n");
  return decodeText(await buffer(process.stdin));
}

async function crashCommand(elf: string, file: string | undefined): Promise<void> {
  await checkElf(elf);
  const lines = stripVTControlCharacters(await readLog(file)).split(/[\r\n]+/);
  const described = new Map<number, string>();
  for (const [index, line] of lines.entries()) {
    const address = crashAddressIn(line);
    if (address === undefined) continue;
    const places = described.get(address) ?? (await describeAddress(address, elf));
    described.set(address, places);
    const report = lines.slice(Math.max(index - 1, 0), index + 1).join("\n");
    process.stdout.write(`${printable(report)}\n${places}`);
  }
  if (described.size > 0) return;
  throw new BuildError(
    "BAD_ENTRY",
    'the log has no line such as "at 0x08000a4c". "Stack overflow" and "Out of memory" give none: catch those with "solder debug".',
  );
}

export function addCrashCommand(program: Command): void {
  program
    .command("crash")
    .description("turn the crash reports in a console's log into source lines")
    .argument("<elf>", "the firmware.elf that the board ran")
    .argument("[log]", "the log (default: standard input)")
    .action(crashCommand);
}
