import { lstatSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { BuildError, messageOf } from "../error.js";
import { appFiles, ENTRY, FIRST_TARGET } from "../init/app-files.js";
import { installedPackages, linkMissing } from "../init/installed-packages.js";

function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** Writes the files that the folder lacks, and returns the paths of the others. */
function writeMissing(folder: string, files: ReadonlyMap<string, string>): string[] {
  const paths = [...files.keys()];
  const kept = paths.filter((path) => isTaken(join(folder, path)));
  // The app's sources import each other, so one of the user's cannot stand in for one of ours.
  const clash = kept.find((path) => path === ENTRY) ?? kept.find((path) => path.endsWith(".ts"));
  if (clash !== undefined) throw new Error(`${clash} is there already. Name a new folder`);
  for (const [path, content] of files) {
    if (kept.includes(path)) continue;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content, { flag: "wx" });
  }
  return kept;
}

function initCommand(directory: string): void {
  const folder = resolve(directory);
  const packages = installedPackages();
  const files = appFiles(basename(folder), packages);
  let kept: string[];
  try {
    kept = writeMissing(folder, files);
  } catch (error) {
    const isFile = (error as NodeJS.ErrnoException).code === "ENOTDIR";
    const cause = isFile ? "there is a file where it needs a folder" : messageOf(error);
    throw new BuildError("CANNOT_WRITE", `cannot write an app in ${folder}: ${cause}`);
  }
  try {
    linkMissing(realpathSync(folder), packages);
  } catch (error) {
    process.stderr.write(
      `warning: the app runs, but has no types until "npm install": ${messageOf(error)}\n`,
    );
  }
  const lines = [
    ...[...files.keys()].map((path) =>
      kept.includes(path) ? `kept   ${path}, which was there` : `wrote  ${path}`,
    ),
    "",
    "From the app's folder:",
    `  solder run ${ENTRY} --target ${FIRST_TARGET}`,
    "  solder test",
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
}

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("write a new app, with types, a test and a README; no file is overwritten")
    .argument("<dir>", "the app's folder, which is made if need be")
    .action(initCommand);
}
