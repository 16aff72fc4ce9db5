import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname } from "node:path";
import { ask, GDB, missingTool } from "../tools.js";
import type { GdbServer } from "./gdb-server.js";

const CANDIDATES = ["arm-none-eabi-gdb", "gdb-multiarch", "gdb"];

const SETTINGS = [
  "set confirm off",
  // The generated C's parameters mean nothing in the TypeScript.
  "set print frame-arguments presence",
  "set print entry-values no",
  // An app's top level is called main, and the event loop is under it.
  "set backtrace past-main on",
];

/** The first gdb that knows Arm, as the plain one does on some systems. */
export async function findGdb(candidates: readonly string[] = CANDIDATES): Promise<string> {
  for (const command of candidates) {
    if ((await ask(command, ["-nx", "-batch", "-ex", "set architecture armv6-m"])) !== undefined)
      return command;
  }
  throw missingTool(
    candidates === CANDIDATES ? "gdb for Arm" : `${candidates.join(", ")}, as a gdb for Arm,`,
    GDB,
  );
}

/** Gives gdb the terminal, and resolves with its status. It is stopped if the server fails. */
export async function runGdb(
  gdb: string,
  symbolFile: string,
  server: GdbServer,
  more: readonly string[],
): Promise<number> {
  const startUp = [...SETTINGS, ...server.commands].flatMap((command) => ["-ex", command]);
  const args = ["-q", `--directory=${dirname(symbolFile)}`, `--se=${symbolFile}`, ...startUp, ...more];
  const child = spawn(gdb, args, { stdio: "inherit" });
  const stop = (): void => void child.kill();
  // The terminal sends Ctrl-C to gdb too, which pauses the app.
  const ignore = (): void => {};
  process.on("SIGINT", ignore).on("SIGTERM", stop).on("SIGHUP", stop);
  void server.ended.then((failure) => failure && stop());
  try {
    const [status] = await once(child, "close");
    return status ?? 1;
  } finally {
    process.off("SIGINT", ignore).off("SIGTERM", stop).off("SIGHUP", stop);
  }
}
