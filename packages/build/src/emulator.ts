import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { closeSync, constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import type { App } from "./build.js";
import { type EmulatedNetwork, networkArguments, seedArguments } from "./emulator-devices.js";
import { BuildError } from "./error.js";
import type { CortexMTarget } from "./targets/target.js";

export const QEMU_COMMAND = "qemu-system-arm";

export interface Running {
  readonly child: ChildProcess;
  readonly console: Readable;
  readonly diagnostics: Readable;
  /** The console's input, where that is not the child's standard input. */
  readonly input?: Writable;
  /** Defaults to SIGTERM. */
  stop?(): void;
  /** The app's status, where that is not the child's. Throws if the app did not get to its end. */
  statusFor?(childStatus: number): number;
}

/** The QEMU machine for a board, or an error that says what to do without one. */
function machineOf({ name, emulator, model, renode }: CortexMTarget): string {
  if (emulator) return emulator.machine;
  const simulate = model === undefined ? "" : " Or add --sim to run the app on the board's model.";
  const emulate = renode === undefined ? "" : " Or add --renode to run it in Renode.";
  throw new BuildError(
    "CANNOT_RUN",
    `QEMU does not emulate ${name}. Use "solder flash" to program firmware.hex into the board.${simulate}${emulate}`,
  );
}

/** Node gives a child sockets, which QEMU cannot open by name. */
function openPipe(): { reading: number; writing: number } {
  const folder = mkdtempSync(join(tmpdir(), "solder-"));
  try {
    const path = join(folder, "console");
    execFileSync("mkfifo", [path], { env: { PATH: `${process.env.PATH}:/usr/bin:/bin` } });
    return {
      reading: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK),
      writing: openSync(path, "w"),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What every start of QEMU needs. The firmware gives its exit status through semihosting. */
export function machineArguments(target: CortexMTarget, app: App, network?: EmulatedNetwork): string[] {
  if (app.update) {
    const advice = "Run it with --renode or --sim, on a board that has a platform or a model.";
    throw new BuildError("CANNOT_RUN", `QEMU keeps no flash for the bootloader of updates. ${advice}`);
  }
  if (app.needsBootloader) {
    const advice = 'For QEMU, set "target.bootloader" and the arrangement FULL.';
    throw new BuildError("CANNOT_RUN", `the image lacks the bootloader that starts it. ${advice}`);
  }
  const devices = [
    "-display",
    "none",
    "-monitor",
    "none",
    ...networkArguments(target, network),
    ...seedArguments(target),
  ];
  const file = app.emulatorFile ?? app.file;
  // For an app that does not expect one, a reset ends the run.
  const resets = app.memory?.retained ? [] : ["-no-reboot"];
  return ["-machine", machineOf(target), "-kernel", file, ...devices, "-semihosting", ...resets];
}

/**
 * When its output is full, QEMU's nRF51 UART finishes the byte later, but raises no interrupt for it, and the app
 * hangs. A serial port's log is written by blocking calls, so the console is read from there.
 */
export function startEmulator(
  target: CortexMTarget,
  app: App,
  stdin: "inherit" | "ignore" | "pipe",
  moreArguments: readonly string[],
  network?: EmulatedNetwork,
): Running {
  const common = machineArguments(target, app, network);
  if (process.platform === "win32") {
    const args = [...common, "-serial", "stdio", ...moreArguments];
    const child = spawn(QEMU_COMMAND, args, { stdio: [stdin, "pipe", "pipe"] });
    return { child, console: child.stdout as Readable, diagnostics: child.stderr as Readable };
  }
  const { reading, writing } = openPipe();
  const serial = ["-chardev", "stdio,id=console,logfile=/dev/fd/3", "-serial", "chardev:console"];
  const child = spawn(QEMU_COMMAND, [...common, ...serial, ...moreArguments], {
    stdio: [stdin, "ignore", "pipe", writing],
  });
  closeSync(writing);
  return {
    child,
    console: new Socket({ fd: reading, writable: false }),
    diagnostics: child.stderr as Readable,
  };
}
