import { access, constants, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { type App, build } from "./build.js";
import { BuildError, messageOf } from "./error.js";
import { formatMemoryUse } from "./firmware/memory-use.js";
import { run, statusForSignal } from "./run.js";
import { listTargets } from "./targets/catalog.js";
import type { Target } from "./targets/target.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function sizesOf({ target, memory }: App): string {
  return memory && target.platform === "cortex-m" ? formatMemoryUse(memory, target) : "";
}

export async function buildCommand(entry: string, flags: { target: string; out?: string }): Promise<void> {
  const app = await build({ entry, ...flags });
  process.stdout.write(`Wrote ${app.file}\n${sizesOf(app)}`);
}

/** Takes the app down with this process, and when nobody reads its output any more. */
async function runUntilStopped(app: App, virtualTime: boolean | undefined): Promise<number> {
  const stopper = new AbortController();
  const stopFor = (signal: NodeJS.Signals): void => stopper.abort(statusForSignal(signal));
  const stopForPipe = (): void => stopFor("SIGPIPE");
  for (const signal of STOP_SIGNALS) process.once(signal, stopFor);
  process.stdout.on("error", stopForPipe);
  try {
    return await run(app, { stdin: "inherit", virtualTime, signal: stopper.signal });
  } catch (error) {
    if (stopper.signal.aborted) return stopper.signal.reason;
    throw error;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stopFor);
  }
}

export interface RunFlags {
  readonly target: string;
  readonly virtualTime?: boolean;
  readonly sim?: boolean;
  readonly trace?: string;
  readonly seed?: number;
  readonly duration?: number;
}

async function checkTraceFile(path: string): Promise<void> {
  if (!/\.vcd$/i.test(path))
    throw new BuildError("CANNOT_WRITE", `a trace's name must end in .vcd, but got ${JSON.stringify(path)}`);
  await access(dirname(path), constants.W_OK).catch((error) => {
    throw new BuildError("CANNOT_WRITE", `cannot write the trace: ${messageOf(error)}`);
  });
}

export async function runCommand(entry: string, flags: RunFlags): Promise<number> {
  const { trace, seed, duration } = flags;
  const sim = flags.sim ? { trace: trace && resolve(trace), seed, durationMs: duration } : undefined;
  if (sim?.trace !== undefined) await checkTraceFile(sim.trace);
  const out = await mkdtemp(join(tmpdir(), "solder-"));
  try {
    const app = await build({ entry, target: flags.target, out, sim });
    process.stderr.write(sizesOf(app));
    return await runUntilStopped(app, flags.virtualTime);
  } finally {
    await rm(out, { recursive: true, force: true });
  }
}

function rowFor(target: Target): string[] {
  if (target.platform === "node") return [target.name, "", "", "", "Node", target.description];
  const [flash, ram] = [target.flash, target.ram].map(({ size }) => `${size / 1024} KiB`);
  const runsIn = [target.emulator && "QEMU", target.model && "model"].filter(Boolean).join(", ");
  return [target.name, target.core, flash, ram, runsIn, target.description];
}

export function targetsCommand(flags: { json?: boolean }): void {
  const targets = listTargets();
  if (flags.json) {
    process.stdout.write(`${JSON.stringify(targets, null, 2)}\n`);
    return;
  }
  const rows = [["Target", "Core", "Flash", "RAM", "Runs in", "Description"], ...targets.map(rowFor)];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows) {
    const cells = row.map((cell, column) => cell.padEnd(widths[column]));
    process.stdout.write(`${cells.join("  ").trimEnd()}\n`);
  }
}
