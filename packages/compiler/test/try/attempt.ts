import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, isAbsolute, join } from "node:path";
import { CompileError, type PassListener } from "../../src/index.js";
import { difference } from "../harness/difference.js";
import type { Outcome } from "../harness/execute.js";
import { cacheFolder, inTemporaryFolder, writeWhole } from "../harness/folders.js";
import { buildForHost, runOnHost } from "../harness/host.js";
import { bundleForNode, runInNode } from "../harness/node.js";
import type { Program } from "../harness/programs.js";
import { readMark, refusalDifference, refusalOf } from "../harness/refusals.js";
import type { Settings } from "./arguments.js";

async function expectedOutcome(program: Program): Promise<Outcome> {
  const inputs = JSON.stringify([process.version, program.endsUncaught, await bundleForNode(program)]);
  const path = join(cacheFolder, "expected", createHash("sha256").update(inputs).digest("hex"));
  if (!existsSync(path)) writeWhole(path, JSON.stringify(await runInNode(program)));
  return JSON.parse(readFileSync(path, "utf8"));
}

async function compareIn(folder: string, program: Program, settings: Settings): Promise<string | undefined> {
  const expected = await expectedOutcome(program);
  writeFileSync(join(folder, "expected.txt"), expected.stdout);
  const keepPass: PassListener = (pass, dump) => writeFileSync(join(folder, `after-${pass}.txt`), dump());
  const executable = await buildForHost(program, folder, {
    ...settings,
    onPass: settings.keep ? keepPass : undefined,
  });
  const stress = settings.stress && !program.isLarge;
  const actual = await runOnHost(program, executable, { stress, limitSeconds: settings.limitSeconds });
  writeFileSync(join(folder, "actual.txt"), actual.stdout);
  return difference(program, expected, actual);
}

function keptFolder(keep: string, { name }: Program): string {
  const stem = (isAbsolute(name) ? basename(name) : name).replace(/\.\w+$/, "");
  const folder = join(keep, stem.replace(/[/ ]/g, "-"));
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** A crash of the compiler gets the place that it came from on its first line. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof CompileError) return error.message;
  const frames = (error.stack ?? "").split("\n").filter((line) => /^\s+at /.test(line));
  const origin = frames.find((frame) => !/\(node:|<anonymous>\)/.test(frame)) ?? "";
  const place = /compiler\/(src\/[^)]+)/.exec(origin);
  if (place === null) return error.message;
  const [summary, ...details] = String(error).split("\n");
  return [`${summary} (${place[1]})`, ...details, ...frames].join("\n");
}

/** Says why the program fails, if it does. */
export async function attempt(program: Program, settings: Settings): Promise<string | undefined> {
  const { entry } = program;
  try {
    if (readMark(entry)) return refusalDifference(entry, await refusalOf(entry, settings.optimizations));
    if (settings.keep) return await compareIn(keptFolder(settings.keep, program), program, settings);
    return await inTemporaryFolder((folder) => compareIn(folder, program, settings));
  } catch (error) {
    return describe(error);
  }
}
