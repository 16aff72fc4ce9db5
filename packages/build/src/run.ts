import { spawn } from "node:child_process";
import { constants } from "node:os";
import type { Writable } from "node:stream";
import type { App } from "./build.js";
import { BuildError } from "./error.js";
import type { CortexMTarget } from "./targets/target.js";
import { missingTool, QEMU } from "./tools.js";

export interface RunOptions {
  /** Receives the app's console. Defaults to standard output. */
  readonly stdout?: Writable;
  /** Receives what Node or QEMU has to say. Defaults to standard error. */
  readonly stderr?: Writable;
  /** Whether the app's console reads this process's standard input. Defaults to "ignore". */
  readonly stdin?: "inherit" | "ignore";
  /** In QEMU, counts an instruction as a nanosecond and skips idle time, which makes a run quick and repeatable. */
  readonly virtualTime?: boolean;
  /** Added to QEMU's command line. */
  readonly emulatorArguments?: readonly string[];
  /** Stops the app. `run` then rejects with the signal's reason, once the app is gone. */
  readonly signal?: AbortSignal;
}

const QEMU_COMMAND = "qemu-system-arm";

/** The QEMU machine for a board, or an error that says what to do without one. */
function emulatorOf({ name, emulator, model }: CortexMTarget): string {
  if (emulator) return emulator.machine;
  const simulate = model === undefined ? "" : " Or add --sim to run the app on the board's model.";
  throw new BuildError(
    "CANNOT_RUN",
    `QEMU does not emulate ${name}. Use "solder build", and program firmware.hex into the board.${simulate}`,
  );
}

function commandFor({ target, file, simulated }: App, options: RunOptions): [string, string[]] {
  if (target.platform === "node" || simulated) return [process.execPath, ["--enable-source-maps", file]];
  return [
    QEMU_COMMAND,
    [
      ...["-machine", emulatorOf(target), "-kernel", file],
      ...["-display", "none", "-monitor", "none", "-nic", "none", "-serial", "stdio"],
      // The firmware gives its exit status through semihosting.
      ...["-semihosting", "-no-reboot"],
      ...(options.virtualTime ? ["-icount", "shift=0,sleep=off"] : []),
      ...(options.emulatorArguments ?? []),
    ],
  ];
}

/** The status that a shell gives a process that this signal ended. */
export function statusForSignal(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

/** Runs a built app in Node or QEMU, and resolves with its exit status. */
export async function run(app: App, options: RunOptions = {}): Promise<number> {
  const { stdout = process.stdout, stderr = process.stderr, stdin = "ignore", signal } = options;
  const [command, args] = commandFor(app, options);
  signal?.throwIfAborted();

  const child = spawn(command, args, { stdio: [stdin, "pipe", "pipe"] });
  child.stdout.pipe(stdout, { end: false });
  child.stderr.pipe(stderr, { end: false });
  const stop = (): void => {
    // Unread, a full pipe would block the child. Its farewell on standard error is noise.
    child.stdout.unpipe().resume();
    child.stderr.unpipe().resume();
    // Not SIGKILL: QEMU has to put the terminal back as it found it.
    child.kill("SIGTERM");
  };
  signal?.addEventListener("abort", stop);
  try {
    const status = await new Promise<number>((resolve, reject) => {
      child.on("close", (code, ender) => resolve(ender === null ? (code ?? 1) : statusForSignal(ender)));
      child.on("error", (error: NodeJS.ErrnoException) => {
        reject(error.code === "ENOENT" ? missingTool(command, QEMU) : error);
      });
    });
    signal?.throwIfAborted();
    return status;
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}
