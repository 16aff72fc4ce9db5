import { lstatSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { BuildError, messageOf } from "../error.js";
import {
  appFiles,
  constantsFiles,
  FIRST_TARGET,
  IMPORTS,
  runCommand,
  testCommand,
} from "../init/app-files.js";
import { installedPackages, linkMissing } from "../init/installed-packages.js";
import { installationFolder } from "../installation.js";
import { findTarget } from "../targets/catalog.js";
import { printWarning } from "../terminal.js";

/** The app's sources and options depend on each other, so one of the user's cannot stand in for one of ours. */
const ESSENTIAL = /^(src\/|test\/|solder\.json$)/;

/** Writes the files that the folder lacks, and returns the paths of the others. */
function writeMissing(folder: string, files: ReadonlyMap<string, string>): string[] {
  try {
    const kept = [...files.keys()].filter((path) => lstatSync(join(folder, path), { throwIfNoEntry: false }));
    const clashes = kept.filter((path) => ESSENTIAL.test(path));
    if (clashes.length > 0) throw new Error(`it already has ${clashes.join(", ")}. Name a new folder`);
    for (const [path, content] of files) {
      if (!kept.includes(path)) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), content, { flag: "wx" });
      }
      process.stdout.write(kept.includes(path) ? `kept   ${path}, which was there\n` : `wrote  ${path}\n`);
    }
    return kept;
  } catch (error) {
    const isFile = (error as NodeJS.ErrnoException).code === "ENOTDIR";
    const cause = isFile ? "there is a file where it needs a folder" : messageOf(error);
    throw new BuildError("CANNOT_WRITE", `cannot write an app in ${folder}: ${cause}`);
  }
}

async function initCommand(directory: string, flags: { readonly target: string }): Promise<void> {
  const folder = resolve(directory);
  const packages = installedPackages();
  const target = findTarget(flags.target, installationFolder);
  const kept = writeMissing(folder, appFiles(folder, packages, target));
  try {
    linkMissing(realpathSync(folder), packages);
  } catch (error) {
    printWarning(`the app runs, but has no types until "npm install": ${messageOf(error)}`);
  }
  writeMissing(folder, await constantsFiles(realpathSync(folder), target.name));
  if (kept.includes("package.json")) {
    printWarning(`for the options' types, package.json needs "imports": ${JSON.stringify(IMPORTS)}`);
  }
  process.stdout.write(`\nFrom the app's folder:\n  ${runCommand(target)}\n  ${testCommand(target)}\n`);
}

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("write a new app, with types, a test and a README; no file is overwritten")
    .argument("<dir>", "the app's folder, which is made if need be")
    .option(
      "-t, --target <name>",
      "the board that it starts on, and whose pins the editor completes",
      FIRST_TARGET,
    )
    .action(initCommand);
}
