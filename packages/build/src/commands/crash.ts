import { buffer } from "node:stream/consumers";
import { stripVTControlCharacters } from "node:util";
import type { Command } from "commander";
import { checkElf } from "../debug/annotator.js";
import { crashAddressIn, locateCrash, stackAddressesIn } from "../debug/crash-report.js";
import { BuildError } from "../error.js";
import { restoreErrorTexts } from "../error-texts/restorer.js";
import { readErrorTexts } from "../error-texts/table.js";
import { printable } from "../text-layout.js";
import { decodeText, readText } from "../user-files.js";

async function readLog(file: string | undefined): Promise<string> {
  if (file !== undefined) return readText(file, "BAD_ENTRY");
  if (process.stdin.isTTY) process.stderr.write("Paste the report, then press Ctrl-D.\n");
  return decodeText(await buffer(process.stdin));
}

function hasAddress(line = ""): boolean {
  return crashAddressIn(line) !== undefined || stackAddressesIn(line) !== undefined;
}

async function crashCommand(elf: string, file: string | undefined): Promise<void> {
  await checkElf(elf);
  const errorTexts = (await readErrorTexts(elf)) ?? {};
  const logged = stripVTControlCharacters(await readLog(file)).split(/[\r\n]+/);
  const lines = logged.map((line) => restoreErrorTexts(line, errorTexts));
  const described = new Map<string, string>();
  let hasTokens = false;
  for (const [index, line] of lines.entries()) {
    // The line before an address is shown with its report.
    if (line !== logged[index] && !hasAddress(lines[index + 1])) {
      hasTokens = true;
      process.stdout.write(`${printable(line)}\n`);
    }
    const hasStack = stackAddressesIn(line) !== undefined;
    const endsAtAddress = crashAddressIn(line) !== undefined && !stackAddressesIn(lines[index + 1] ?? "");
    if (!hasStack && !endsAtAddress) continue;
    const first = hasStack && crashAddressIn(lines[index - 1] ?? "") !== undefined ? index - 1 : index;
    const addresses = lines.slice(first, index + 1).join("\n");
    const key = String(addresses.match(/0x\w+/g));
    const places = described.get(key) ?? (await locateCrash(addresses, elf));
    described.set(key, places);
    const report = lines.slice(Math.max(first - 1, 0), index + 1).join("\n");
    process.stdout.write(`${printable(report)}\n${places}`);
  }
  if (described.size > 0 || hasTokens) return;
  throw new BuildError("BAD_ENTRY", 'the log has no line such as "at 0x08000a4c" or "stack 0x08000a4d".');
}

export function addCrashCommand(program: Command): void {
  program
    .command("crash")
    .description("turn the crash reports in a console's log into source lines")
    .argument("<elf>", "the firmware.elf that the board ran")
    .argument("[log]", "the log (default: standard input)")
    .action(crashCommand);
}
