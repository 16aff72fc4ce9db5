// Usage: node bench/measure.js
// Counts, in QEMU, the instructions that a Cortex-M4 spends on each byte of a TCP stream.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { fileURLToPath } from "node:url";
import { build, run } from "../../build/dist/index.js";

const TITLES = [
  "One copy by Uint8Array.set",
  "TCP, both ends, in writes that fit the buffer",
  "TCP, both ends, in writes that are longer than it",
];

const out = mkdtempSync(join(tmpdir(), "solder-bench-"));
try {
  const app = await build({
    entry: fileURLToPath(new URL("tcp.ts", import.meta.url)),
    target: "mps2-an386",
    out,
  });
  const stdout = new PassThrough();
  const status = await run(app, { stdout, virtualTime: true });
  const output = String(stdout.read());
  if (status !== 0) throw new Error(`the firmware failed: ${output}`);
  const costs = output
    .trim()
    .split("\n")
    .map((line) => {
      const [bytes, us] = line.split(" ").map(Number);
      return (us * 1000) / bytes;
    });
  for (const [index, title] of TITLES.entries())
    console.log(
      `${title}: ${costs[index].toFixed(1)} instructions a byte, ratio ${(costs[index] / costs[0]).toFixed(0)}`,
    );
} finally {
  rmSync(out, { recursive: true });
}
