import type { Command } from "commander";
import { requireChip } from "../boards/flash.js";
import { build } from "../build.js";
import { formatMemoryUse, type MemoryUse } from "../firmware/memory-use.js";
import { inScratchFolder } from "../scratch-folder.js";
import { measurePackages, type Size, total } from "../size/measure.js";
import { formatTreemap, type SizeReport } from "../size/treemap.js";
import { withProgress } from "../terminal.js";
import { formatTable } from "../text-layout.js";
import { checkExtension, writeText } from "../user-files.js";
import { appCommand, stripErrorTextsOption } from "./arguments.js";

interface SizeFlags {
  readonly target: string;
  readonly files?: boolean;
  readonly html?: string;
  readonly json?: boolean;
  readonly stripErrorTexts?: boolean;
}

function formatSizes({ packages, memory, target }: SizeReport, withFiles = false): string {
  const whole = { name: "Total", flash: total(packages, "flash"), ram: total(packages, "ram") };
  const row = ({ name, flash, ram }: Size): string[] => [
    name,
    flash.toLocaleString("en-US"),
    `${((100 * flash) / whole.flash).toFixed(1)}%`,
    ram.toLocaleString("en-US"),
  ];
  const rows = packages.flatMap((each) => {
    const parts = withFiles ? each.parts.map((part) => ({ ...part, name: `  ${part.name}` })) : [];
    return [each, ...parts].map(row);
  });
  return `${formatTable([["Package", "Flash", "Share", "RAM"], ...rows, row(whole)], [1, 2, 3])}\n${formatMemoryUse(memory, target)}`;
}

async function measureApp(entry: string, flags: SizeFlags): Promise<SizeReport> {
  const options = { entry, target: flags.target, stripErrorTexts: flags.stripErrorTexts };
  return inScratchFolder(async (out) => {
    const app = await withProgress((onStep) => build({ ...options, out, onStep }));
    const target = requireChip(app.target);
    return {
      entry,
      target,
      memory: app.memory as MemoryUse,
      packages: await measurePackages(app.file, target),
    };
  });
}

async function sizeCommand(entry: string, flags: SizeFlags): Promise<void> {
  checkExtension(flags.html, ".html");
  const report = await measureApp(entry, flags);
  const { target, memory, packages } = report;
  if (flags.json)
    process.stdout.write(`${JSON.stringify({ target: target.name, ...memory, packages }, null, 2)}\n`);
  else process.stdout.write(formatSizes(report, flags.files));
  if (flags.html === undefined) return;
  await writeText(flags.html, formatTreemap(report));
  process.stderr.write(`Wrote ${flags.html}\n`);
}

export function addSizeCommand(program: Command): void {
  appCommand(program, "size")
    .description("show the flash and RAM that each package takes")
    .option("--files", "show each source file too")
    .option("--html <file.html>", "write a treemap")
    .option("--json", "print it all as JSON")
    .addOption(stripErrorTextsOption())
    .action(sizeCommand);
}
