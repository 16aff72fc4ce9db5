import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Writable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { run } from "../src/index.js";

export const EMULATED = ["qemu-stm32f405", "microbit"];

const command = fileURLToPath(new URL("../bin/solder.js", import.meta.url));

/** A folder outside the repository, with these files, for the length of one test. An object becomes JSON. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "solder tést, $x-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  return folder;
}

/** Runs the built command on `input`. `onOutput` is given all standard output so far, and the process. */
export function solder(args, { onOutput, input, ...options } = {}) {
  const child = spawn(process.execPath, [command, ...args], options);
  onTestFinished(() => void child.kill());
  if (input !== undefined) child.stdin.end(input);
  const result = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      result[name] += text;
      if (name === "stdout") onOutput?.(result.stdout, child);
    });
  }
  return new Promise((resolve) => child.on("close", (status) => resolve({ status, ...result })));
}

/** Runs a built app on virtual time, until it ends or `isEnough` accepts QEMU's log so far. */
export async function runCaptured(app, { emulatorArguments = [], isEnough = (_log) => false } = {}) {
  const result = { status: undefined, stdout: "", log: "" };
  const stopper = new AbortController();
  onTestFinished(() => stopper.abort());
  const decoders = { stdout: new StringDecoder(), log: new StringDecoder() };
  const collect = (name) =>
    new Writable({
      write(chunk, _encoding, done) {
        result[name] += decoders[name].write(chunk);
        if (isEnough(result.log)) stopper.abort();
        done();
      },
    });
  const streams = { stdout: collect("stdout"), stderr: collect("log") };
  try {
    result.status = await run(app, {
      ...streams,
      virtualTime: true,
      emulatorArguments,
      signal: stopper.signal,
    });
  } catch (error) {
    if (error !== stopper.signal.reason) throw error;
  }
  return result;
}
