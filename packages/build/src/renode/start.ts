import { type ChildProcess, spawn } from "node:child_process";
import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import type { App } from "../build.js";
import type { Running } from "../emulator.js";
import { BuildError } from "../error.js";
import { installationFolder } from "../installation.js";
import { printable } from "../text-layout.js";
import { requireSigned } from "../update/report.js";
import { RenodeLog } from "./log.js";
import { planFor, platformOf, type RenodeOptions } from "./plan.js";
import { findRenode } from "./program.js";

const SCRIPT = join(installationFolder, "renode", "run.py");
/** The script's path comes by a variable, so that it needs no quoting. It returns when the run is over. */
const MONITOR_INPUT = `python "execfile(System.Environment.GetEnvironmentVariable('SOLDER_RENODE_SCRIPT'), {'monitor': monitor})"\nquit`;
/** Without `--console`, the monitor would listen on a port. */
const ARGUMENTS = ["--console", "--disable-gui", "--plain", "--execute", MONITOR_INPUT];

function checkRunnable({ simulated, needsBootloader, allocatingLines, update }: App): void {
  const refuse = (problem: string): never => {
    throw new BuildError("CANNOT_RUN", problem);
  };
  if (process.platform === "win32") refuse("on Windows, run Solder and Renode in WSL.");
  if (simulated) refuse("Renode runs firmware, and this app was built for a model.");
  if (allocatingLines) refuse("a profile of the heap needs QEMU.");
  requireSigned(update);
  if (needsBootloader) {
    const advice = 'For Renode, set "target.bootloader" and the arrangement FULL.';
    refuse(`the image lacks the bootloader that starts it. ${advice}`);
  }
}

/** A launcher may be a script that stays Renode's parent. */
function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(-pid, "SIGKILL");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}

/** Renode's own status says nothing of the app's, or of an error in a script. */
function readStatus(folder: string, ownStatus: number, log: RenodeLog): number {
  const [status, failure] = ["status", "failure"]
    .map((name) => join(folder, name))
    .map((file) => (existsSync(file) ? readFileSync(file, "utf8") : undefined));
  if (status !== undefined) return Number(status);
  const [step, reason] = failure?.split("\0") ?? [];
  const problem =
    step === undefined ? `Renode ended before the app, with status ${ownStatus}` : `Renode failed at ${step}`;
  throw new BuildError("TOOL_FAILED", printable([problem, log.held, reason].filter(Boolean).join("\n")));
}

/** All that Renode writes for itself, such as its settings and history, goes in `folder`. */
export function startRenode(app: App, options: RenodeOptions, virtualTime: boolean, folder: string): Running {
  const plan = planFor(platformOf(app.target), options, virtualTime);
  checkRunnable(app);
  const { command, env } = findRenode();
  writeFileSync(join(folder, "plan"), plan.flat().join("\0"));
  copyFileSync(app.file, join(folder, "firmware.elf"));
  copyFileSync(join(dirname(app.file), "firmware.hex"), join(folder, "firmware.hex"));
  const places = { HOME: folder, XDG_CONFIG_HOME: folder, TMPDIR: folder };
  const child = spawn(command, ARGUMENTS, {
    // Renode would split this as a list of folders, and crash. The plan takes it there later.
    cwd: process.cwd().includes(";") ? folder : undefined,
    env: { ...env, ...places, SOLDER_RENODE_RUN: folder, SOLDER_RENODE_SCRIPT: SCRIPT },
    // Its standard input stays open: at the end of that, the monitor would spin.
    stdio: ["pipe", "pipe", "pipe", "pipe", "pipe"],
    detached: true,
  });
  const log = new RenodeLog();
  for (const input of [child.stdout, child.stderr])
    createInterface({ input }).on("line", (line) => log.take(line));
  const input = child.stdio[4] as Writable & Readable;
  return {
    child,
    console: child.stdio[3] as Readable,
    diagnostics: log.output,
    // Input that the app has not read resets the socket as Renode ends.
    input: input.on("error", () => {}).resume(),
    stop: () => killGroup(child),
    statusFor: (ownStatus) => readStatus(folder, ownStatus, log),
  };
}
