import { isUtf8 } from "node:buffer";
import { spawn } from "node:child_process";

export interface Outcome {
  stdout: string;
  stderr: string;
  /** The exit status, or why there is none. */
  status: number | string;
}

export interface ExecuteOptions {
  env?: Record<string, string>;
  limitSeconds?: number;
}

const OUTPUT_LIMIT_BYTES = 8 << 20;

/** Malformed bytes must not pass for the U+FFFD that Node prints in place of a lone surrogate. */
function decode(chunks: Buffer[]): string {
  const bytes = Buffer.concat(chunks);
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

/** Runs a command to its end, and stops one that hangs or prints without end. */
export function execute(command: string, args: string[], options: ExecuteOptions = {}): Promise<Outcome> {
  const { env, limitSeconds = 120 } = options;
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  let stoppedFor: string | undefined;
  function stop(reason: string): void {
    stoppedFor ??= reason;
    // Not SIGKILL: `solder run` has to take QEMU with it.
    child.kill("SIGTERM");
  }

  let size = 0;
  const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => {
    const chunks: Buffer[] = [];
    stream.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > OUTPUT_LIMIT_BYTES) stop("too much output");
      else chunks.push(chunk);
    });
    return chunks;
  });

  const timer = setTimeout(() => stop(`no end after ${limitSeconds} s`), limitSeconds * 1000);
  return new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code, signal) => {
      resolve({ stdout: decode(stdout), stderr: decode(stderr), status: stoppedFor ?? code ?? `${signal}` });
    });
  }).finally(() => clearTimeout(timer));
}
