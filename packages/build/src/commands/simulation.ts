import { existsSync } from "node:fs";
import { access, constants, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, extname, join, resolve } from "node:path";
import type { PowerReport } from "@solder-os/sim";
import { type Command, InvalidArgumentError, Option } from "commander";
import { BuildError, messageOf } from "../error.js";
import type { SimOptions } from "../node-bundle.js";
import { formatPowerPage } from "../power/page.js";
import { formatSummary } from "../power/summary.js";
import { writeText } from "../user-files.js";
import { drawWaveform } from "../waveform.js";
import { wholeNumber } from "./arguments.js";

export interface SimFlags {
  readonly sim?: boolean;
  readonly trace?: string;
  readonly seed?: number;
  readonly duration?: number;
  readonly power?: string;
  readonly battery?: number;
  readonly resetAt?: readonly number[];
  readonly cutPowerAt?: readonly number[];
  readonly cutPowerInWrite?: number;
  readonly busyLimit?: number;
  readonly hostNetwork?: boolean;
}

const BUSY_SECONDS = 5;
/** Where the model leaves its report, in the folder of the build. */
const RAW_REPORT = "power.json";
const RAW_TRACE = "trace.vcd";

const isPicture = (path: string | undefined): path is string => extname(path ?? "").toLowerCase() === ".svg";

async function checkOutput(what: string, path: string, extensions: readonly string[]): Promise<void> {
  if (!extensions.includes(extname(path).toLowerCase())) {
    const endings = extensions.join(" or ");
    throw new BuildError(
      "CANNOT_WRITE",
      `a ${what}'s name must end in ${endings}, but got ${JSON.stringify(path)}`,
    );
  }
  await access(existsSync(path) ? path : dirname(path), constants.W_OK).catch((error) => {
    throw new BuildError("CANNOT_WRITE", `cannot write the ${what}: ${messageOf(error)}`);
  });
}

/** `out` is the folder of the build. */
export async function simOptionsOf(flags: SimFlags, out: string): Promise<SimOptions> {
  const trace = flags.trace === undefined ? undefined : resolve(flags.trace);
  if (trace !== undefined) await checkOutput("trace", trace, [".vcd", ".svg"]);
  if (flags.power !== undefined) await checkOutput("power report", resolve(flags.power), [".json", ".html"]);
  else if (flags.battery !== undefined) throw new BuildError("CANNOT_RUN", "--battery needs --power");
  return {
    trace: isPicture(trace) ? join(out, RAW_TRACE) : trace,
    seed: flags.seed,
    hostNetwork: flags.hostNetwork,
    durationMs: flags.duration,
    power: flags.power === undefined ? undefined : join(out, RAW_REPORT),
    batteryMilliampHours: flags.battery,
    resetAtMs: flags.resetAt,
    cutPowerAtMs: flags.cutPowerAt,
    cutPowerInWrite: flags.cutPowerInWrite,
    busyLimitSeconds: flags.busyLimit ?? BUSY_SECONDS,
  };
}

/** After a run: draws the picture that `--trace` asked for. */
export async function drawTrace({ trace: path }: SimFlags, out: string): Promise<void> {
  const raw = join(out, RAW_TRACE);
  if (isPicture(path) && existsSync(raw)) await writeText(path, await drawWaveform(raw));
}

/** After a run: writes the report that `--power` asked for, and prints its summary. */
export async function reportPower({ power: path }: SimFlags, out: string, subject: string): Promise<void> {
  const raw = join(out, RAW_REPORT);
  if (path === undefined || !existsSync(raw)) return;
  const json = await readFile(raw, "utf8");
  await rm(raw);
  const report: PowerReport = JSON.parse(json);
  process.stderr.write(formatSummary(report));
  const isPage = extname(path).toLowerCase() === ".html";
  await writeFile(path, isPage ? formatPowerPage(report, subject) : json).catch((error) => {
    throw new BuildError("CANNOT_WRITE", `cannot write the power report: ${messageOf(error)}`);
  });
}

/** An option that only a model has, and which therefore asks for one. */
export function simOption(flags: string, description: string): Option {
  return new Option(flags, `${description} (implies --sim)`).implies({ sim: true });
}

function addTime(text: string, earlier: readonly number[] = []): number[] {
  return [...earlier, wholeNumber(text)];
}

function countFromOne(text: string): number {
  if (wholeNumber(text) === 0) throw new InvalidArgumentError("It must be 1 or more.");
  return Number(text);
}

export function addModelOptions(command: Command): Command {
  const options = [
    simOption("--host-network", "give the app this computer's network as its default, on real time"),
    simOption("--power <file>", "write an estimate of the current, as .json or .html"),
    simOption("--battery <mAh>", "with --power, the battery's capacity, by default 220").argParser(
      countFromOne,
    ),
    simOption("--reset-at <ms>", "press the reset button at this time (repeatable)").argParser(addTime),
    simOption("--cut-power-at <ms>", "cut the power for a moment at this time (repeatable)").argParser(
      addTime,
    ),
    simOption("--cut-power-in-write <n>", "cut it during the nth write or erase of flash").argParser(
      countFromOne,
    ),
    simOption(
      "--busy-limit <s>",
      `how long the app may compute and not yield, by default ${BUSY_SECONDS}; 0 for ever`,
    ).argParser(wholeNumber),
  ];
  for (const option of options) command.addOption(option);
  return command;
}
