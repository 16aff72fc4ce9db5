import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { finished } from "node:stream/promises";
import type { App } from "./build.js";
import { CrashAnnotator } from "./debug/annotator.js";
import { locateCrash } from "./debug/crash-report.js";
import { HeapProfile } from "./debug/heap-profile.js";
import { QEMU_COMMAND, type Running, startEmulator } from "./emulator.js";
import type { EmulatedNetwork } from "./emulator-devices.js";
import { BuildError } from "./error.js";
import { restorerFor } from "./error-texts/restorer.js";
import type { RenodeOptions } from "./renode/plan.js";
import { startRenode } from "./renode/start.js";
import { inScratchFolder } from "./scratch-folder.js";
import { missingTool, QEMU } from "./tools.js";

export interface RunOptions {
  /** Receives the app's console. Defaults to standard output. */
  readonly stdout?: Writable;
  /** Receives what Node or the emulator has to say, the source lines of a crash, and a profile of the heap. Defaults to standard error. */
  readonly stderr?: Writable;
  /** What the app's console reads: this process's standard input, nothing, or a stream. Defaults to "ignore". */
  readonly stdin?: "inherit" | "ignore" | Readable;
  /** In QEMU, counts an instruction as a nanosecond and skips idle time, which makes a run quick and repeatable. In Renode, lets virtual time outrun real time. */
  readonly virtualTime?: boolean;
  /** For a board that has a network interface in QEMU. */
  readonly network?: EmulatedNetwork;
  /** Added to QEMU's command line. */
  readonly emulatorArguments?: readonly string[];
  /** Runs the firmware in Renode, on the platform that its target declares. */
  readonly renode?: boolean | RenodeOptions;
  /** Stops the app. `run` then rejects with the signal's reason, once the app is gone. */
  readonly signal?: AbortSignal;
}

/** Enough for the last lines of a crash report, which hold its addresses. */
const REPORT_LENGTH = 512;

function start(app: App, options: RunOptions, resetFolder: string): Running {
  const { target, file, simulated } = app;
  const { stdin: input = "ignore", virtualTime, emulatorArguments = [] } = options;
  const stdin = typeof input === "string" ? input : "pipe";
  if (options.renode) {
    if (options.network || emulatorArguments.length > 0)
      throw new BuildError(
        "CANNOT_RUN",
        "an emulated network and emulatorArguments are for QEMU, not Renode",
      );
    return startRenode(app, options.renode === true ? {} : options.renode, virtualTime ?? false, resetFolder);
  }
  if (target.platform === "node" || simulated) {
    if (options.network) throw new BuildError("CANNOT_RUN", "only an app in QEMU has an emulated network");
    const env = { ...process.env, SOLDER_RESET_FOLDER: resetFolder };
    const child = spawn(process.execPath, ["--enable-source-maps", file], {
      stdio: [stdin, "pipe", "pipe"],
      env,
    });
    return { child, console: child.stdout as Readable, diagnostics: child.stderr as Readable };
  }
  const timing = virtualTime ? ["-icount", "shift=0,sleep=off"] : [];
  return startEmulator(target, app, stdin, [...timing, ...emulatorArguments], options.network);
}

function readProfile(input: Readable, profile: HeapProfile, rest: Writable, signal?: AbortSignal): void {
  createInterface({ input }).on("line", (line) => {
    if (!profile.read(line) && !signal?.aborted) rest.write(`${line}\n`);
  });
}

/** The status that a shell gives a process that this signal ended. */
export function statusForSignal(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

async function runOnce(app: App, options: RunOptions, resetFolder: string): Promise<number> {
  const { stdout = process.stdout, stderr = process.stderr, stdin, signal } = options;
  const restorer = app.memory && (await restorerFor(app.file));
  signal?.throwIfAborted();

  const running = start(app, options, resetFolder);
  const { child, console, diagnostics, input = child.stdin } = running;
  const source = stdin === "inherit" && running.input ? process.stdin : stdin;
  const consoleClosed = new Promise((resolve) => console.on("close", resolve));
  // An app may end without reading all of its input.
  if (typeof source === "object" && input) source.pipe(input).on("error", () => {});
  let lastOutput = "";
  // An app that resets may go on after a crash, so its reports are located as they come.
  const annotator =
    app.memory?.retained || app.update
      ? new CrashAnnotator(
          app.file,
          () => {},
          (text) => stderr.write(text),
        )
      : undefined;
  console.on("data", (bytes: Buffer) => {
    annotator?.write(bytes);
    lastOutput = (lastOutput + bytes.toString("latin1")).slice(-REPORT_LENGTH);
  });
  (restorer ? console.pipe(restorer, { end: false }) : console).pipe(stdout, { end: false });
  const profile = app.allocatingLines && new HeapProfile(app.allocatingLines);
  if (profile) readProfile(diagnostics, profile, stderr, signal);
  else diagnostics.pipe(stderr, { end: false });
  const stop = (): void => {
    // Unread, a full pipe would block the child. Its farewell on standard error is noise.
    console.unpipe().resume();
    restorer?.unpipe().resume();
    diagnostics.unpipe().resume();
    if (running.stop) running.stop();
    // Not SIGKILL: QEMU has to put the terminal back as it found it.
    else child.kill("SIGTERM");
  };
  signal?.addEventListener("abort", stop);
  try {
    const childStatus = await new Promise<number>((resolve, reject) => {
      child.on("close", (code, ender) => resolve(ender === null ? (code ?? 1) : statusForSignal(ender)));
      child.on("error", (error: NodeJS.ErrnoException) => {
        reject(error.code === "ENOENT" && !options.renode ? missingTool(QEMU_COMMAND, QEMU) : error);
      });
    });
    await consoleClosed;
    if (restorer) await finished(restorer.end());
    if (profile) stderr.write(profile.format());
    signal?.throwIfAborted();
    const status = running.statusFor?.(childStatus) ?? childStatus;
    if (annotator) await annotator.drained();
    else if (status === 1 && app.memory) stderr.write(await locateCrash(lastOutput, app.file));
    return status;
  } finally {
    signal?.removeEventListener("abort", stop);
    if (typeof source === "object" && input) source.unpipe(input);
    console.destroy();
  }
}

/** Runs a built app in Node, QEMU or Renode, through any resets, and resolves with its exit status. */
export function run(app: App, options: RunOptions = {}): Promise<number> {
  return inScratchFolder(async (folder) => {
    for (;;) {
      const status = await runOnce(app, options, folder);
      // In Node and on a model, a reset ends the process, which leaves this note for the next.
      if (!existsSync(join(folder, "reset.json"))) return status;
    }
  });
}
