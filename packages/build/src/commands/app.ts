import { realpath } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { type App, type BuildOptions, build } from "../build.js";
import type { PortForward } from "../emulator-devices.js";
import { formatCosts } from "../explanation.js";
import { formatMemoryUse } from "../firmware/memory-use.js";
import { formatStackUse } from "../firmware/stack-use.js";
import { PhaseTimes } from "../phase-times.js";
import { companionsOf, filesBeside, platformOf } from "../renode/plan.js";
import { findRenode } from "../renode/program.js";
import { run, statusForSignal } from "../run.js";
import { inScratchFolder } from "../scratch-folder.js";
import { findTarget } from "../targets/catalog.js";
import type { OnInput } from "../targets/discovery.js";
import { printWarning, withProgress } from "../terminal.js";
import { formatUpdate } from "../update/report.js";
import {
  appCommand,
  noCheckOption,
  type SetStatus,
  stripErrorTextsOption,
  wholeNumber,
} from "./arguments.js";
import { BuildThread } from "./build-thread.js";
import { untilInterrupted } from "./interruption.js";
import {
  addModelOptions,
  drawTrace,
  reportPower,
  type SimFlags,
  simOption,
  simOptionsOf,
} from "./simulation.js";
import { watch } from "./watch.js";

const NO_CACHE = "neither read nor write the cache of builds";

function sizesOf({ target, memory }: App): string {
  return memory && target.platform === "cortex-m" ? formatMemoryUse(memory, target) : "";
}

interface BuildFlags {
  readonly target: string;
  readonly out?: string;
  readonly cache: boolean;
  readonly check: boolean;
  readonly watch?: boolean;
  readonly explain?: boolean;
  readonly times?: boolean;
  readonly stripErrorTexts?: boolean;
}

function buildShowingProgress(options: BuildOptions): Promise<App> {
  return withProgress((onStep) => build({ ...options, onStep }));
}

/** Ends the work with this process, and when nobody reads its output any more. */
async function untilStopped(work: (signal: AbortSignal) => Promise<number>): Promise<number> {
  const stopper = new AbortController();
  process.stdout.on("error", () => stopper.abort(statusForSignal("SIGPIPE")));
  return untilInterrupted((interruption) => {
    interruption.addEventListener("abort", () => stopper.abort(interruption.reason));
    return work(stopper.signal).catch((error) => {
      if (stopper.signal.aborted) return stopper.signal.reason;
      throw error;
    });
  });
}

function watchUntilStopped(
  options: BuildOptions,
  use: (app: App, signal: AbortSignal) => Promise<void>,
  otherInputs: readonly string[] = [],
): Promise<number> {
  return untilStopped(async (signal) => {
    const thread = new BuildThread();
    const buildOnce = (onInput: OnInput): Promise<App> => {
      for (const file of otherInputs) onInput(file);
      return withProgress((onStep) => thread.build({ ...options, onInput, onStep, onWarning: printWarning }));
    };
    await watch(buildOnce, use, signal).finally(() => thread.close());
    return signal.reason;
  });
}

async function buildCommand(entry: string, flags: BuildFlags): Promise<number> {
  const { target, out, cache, check, explain, stripErrorTexts } = flags;
  const times = new PhaseTimes();
  const options = { entry, target, out, cache, check, explain, stripErrorTexts, onPhase: times.add };
  const report = async (app: App): Promise<void> => {
    if (app.costs) process.stdout.write(formatCosts(app.costs, await realpath(entry)));
    else if (flags.explain)
      printWarning(`--explain describes firmware, and ${app.target.name} runs in Node.`);
    process.stdout.write(
      `Wrote ${app.file}\n${sizesOf(app)}${app.stackUse ? formatStackUse(app.stackUse) : ""}`,
    );
    if (app.update) process.stdout.write(formatUpdate(app.update));
    if (flags.times) process.stdout.write(times.format());
  };
  if (flags.watch) return watchUntilStopped(options, report);
  await report(await buildShowingProgress(options));
  return 0;
}

interface RunFlags extends Omit<BuildFlags, "out" | "explain" | "times">, SimFlags {
  readonly virtualTime?: boolean;
  readonly heapProfile?: boolean;
  readonly forward?: readonly PortForward[];
  readonly unrestrictedNetwork?: boolean;
  readonly renode?: boolean;
}

function addForward(text: string, earlier: readonly PortForward[] = []): PortForward[] {
  const [, host, board = host, protocol = "tcp"] = /^(\d+)(?::(\d+))?(?:\/(tcp|udp))?$/i.exec(text) ?? [];
  const [hostPort, boardPort] = [Number(host), Number(board)];
  if (![hostPort, boardPort].every((port) => port >= 1 && port <= 0xffff))
    throw new InvalidArgumentError("Give ports from 1 to 65535, as in 8080:80 or 5353:53/udp.");
  return [...earlier, { protocol: protocol.toLowerCase() === "udp" ? "udp" : "tcp", hostPort, boardPort }];
}

async function runApp(app: App, entry: string, flags: RunFlags, signal: AbortSignal): Promise<number> {
  const { virtualTime, forward: forwards, unrestrictedNetwork: unrestricted } = flags;
  const network = forwards || unrestricted ? { forwards, unrestricted } : undefined;
  const renode = flags.renode && { files: filesBeside(entry, app.target.name), durationMs: flags.duration };
  process.stderr.write(sizesOf(app));
  return run(app, { stdin: "inherit", virtualTime, network, renode, signal });
}

/** Fails before the build, if it would after. Gives the files that the run reads if they exist. */
function prepareRenode(entry: string, targetName: string): string[] {
  const folder = dirname(resolve(entry));
  const target = findTarget(targetName, folder);
  platformOf(target, folder);
  findRenode();
  return companionsOf(entry, target.name);
}

async function runCommand(entry: string, flags: RunFlags): Promise<number> {
  const isSimulated = flags.sim || (flags.duration !== undefined && !flags.renode);
  const renodeInputs = flags.renode ? prepareRenode(entry, flags.target) : [];
  return inScratchFolder(async (out) => {
    const options = {
      entry,
      target: flags.target,
      out,
      sim: isSimulated ? await simOptionsOf(flags, out) : undefined,
      cache: flags.cache,
      check: flags.check,
      heapProfile: flags.heapProfile,
      stripErrorTexts: flags.stripErrorTexts,
    };
    const runAndReport = (app: App, signal: AbortSignal): Promise<number> =>
      runApp(app, entry, flags, signal).finally(async () => {
        await drawTrace(flags, out);
        await reportPower(flags, out, `${entry} on ${app.target.name}`);
      });
    if (flags.watch) {
      const runOnce = async (app: App, signal: AbortSignal): Promise<void> => {
        process.stderr.write(`The app ended with status ${await runAndReport(app, signal)}.\n`);
      };
      return await watchUntilStopped(options, runOnce, renodeInputs);
    }
    const app = await buildShowingProgress(options);
    return await untilStopped((signal) => runAndReport(app, signal));
  });
}

export function addAppCommands(program: Command, setStatus: SetStatus): void {
  appCommand(program, "build")
    .description("write firmware.elf, .hex, .bin, .uf2 and .map, or app.mjs for Node")
    .option("-o, --out <folder>", "where to write (default: build/<name>)")
    .option("-w, --watch", "build again whenever a file changes")
    .option("--explain", "list the lines that allocate, use doubles or stay generic")
    .option("--times", "list how long each phase of the build took")
    .addOption(stripErrorTextsOption())
    .option("--no-cache", NO_CACHE)
    .addOption(noCheckOption())
    .action(async (entry, flags) => setStatus(await buildCommand(entry, flags)));
  const runner = appCommand(program, "run")
    .description("build the app, run it in QEMU, in Renode, in Node or on a model, and end with its status")
    .option("-w, --watch", "build and run again whenever a file changes")
    .option("--no-cache", NO_CACHE)
    .addOption(noCheckOption())
    .addOption(stripErrorTextsOption())
    .option("--virtual-time", "in QEMU or Renode, do not wait for real time")
    .option("--heap-profile", "in QEMU, end with the peak of live memory, by the lines that allocated it")
    .option(
      "--forward <host:board[/udp]>",
      "in QEMU, lead a port of 127.0.0.1 to the board (repeatable)",
      addForward,
    )
    .option("--unrestricted-network", "in QEMU, let the board reach whatever this computer can")
    .addOption(
      new Option("--renode", "run the board's own image in Renode").conflicts([
        "sim",
        "heapProfile",
        "forward",
        "unrestrictedNetwork",
      ]),
    )
    .option("--sim", "run on the board's model, in Node and on virtual time")
    .addOption(simOption("--trace <file>", "write the pins' waveforms, as .vcd or .svg"))
    .addOption(simOption("--seed <number>", "seed all that is random").argParser(wholeNumber))
    .option(
      "--duration <ms>",
      "stop after this much virtual time (implies --sim, without --renode)",
      wholeNumber,
    )
    .action(async (entry, flags) => setStatus(await runCommand(entry, flags)));
  addModelOptions(runner);
}
