// Usage: node bench/measure.js
// Counts, in QEMU, the instructions that a Cortex-M4 spends on each byte of a TCP stream.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { fileURLToPath } from "node:url";
import { build, run } from "../../build/dist/index.js";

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
  const [bytes, tcpUs, copyUs] = output.split(" ").map(Number);
  const perByte = (us) => ((us * 1000) / bytes).toFixed(1);
  console.log(
    `TCP, sender and receiver together: ${perByte(tcpUs)} instructions a byte, over ${bytes} bytes`,
  );
  console.log(`One copy by Uint8Array.set:        ${perByte(copyUs)}`);
  console.log(`Ratio:                             ${(tcpUs / copyUs).toFixed(1)}`);
} finally {
  rmSync(out, { recursive: true });
}
