import { access, constants, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { type Command, Option } from "commander";
import { type App, build } from "../build.js";
import { BuildError, messageOf } from "../error.js";
import { formatMemoryUse } from "../firmware/memory-use.js";
import { run, statusForSignal } from "../run.js";
import { appCommand, type SetStatus, wholeNumber } from "./arguments.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function sizesOf({ target, memory }: App): string {
  return memory && target.platform === "cortex-m" ? formatMemoryUse(memory, target) : "";
}

async function buildCommand(entry: string, flags: { target: string; out?: string }): Promise<void> {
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

interface RunFlags {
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

async function runCommand(entry: string, flags: RunFlags): Promise<number> {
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

/** An option that only a model has, and which therefore asks for one. */
function simOption(flags: string, description: string): Option {
  return new Option(flags, `${description} (implies --sim)`).implies({ sim: true });
}

export function addAppCommands(program: Command, setStatus: SetStatus): void {
  appCommand(program, "build")
    .description("write firmware.elf, .hex, .bin and .map, or app.mjs for Node")
    .option("-o, --out <folder>", "where to write (default: build/<name>)")
    .action(buildCommand);
  appCommand(program, "run")
    .description("build the app, run it in QEMU, in Node or on a model, and end with its status")
    .option("--virtual-time", "in QEMU, skip idle time and make the run repeatable")
    .option("--sim", "run on the board's model, in Node and on virtual time")
    .addOption(simOption("--trace <file.vcd>", "write every pin's waveform"))
    .addOption(simOption("--seed <number>", "seed all that is random").argParser(wholeNumber))
    .addOption(simOption("--duration <ms>", "stop after this much virtual time").argParser(wholeNumber))
    .action(async (entry, flags) => setStatus(await runCommand(entry, flags)));
}
