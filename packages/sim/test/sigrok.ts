import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** Returns a function that gives the annotations of one of sigrok's decoders, for a trace in VCD. */
export function decoderOf(trace) {
  const folder = mkdtempSync(join(tmpdir(), "solder-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "trace.vcd");
  writeFileSync(file, trace);
  return (decoder, rows) => {
    const input = ["-I", "vcd:downsample=50", "-i", file];
    const output = execFileSync("sigrok-cli", [...input, "-P", decoder, "-A", rows]);
    return Array.from(`${output}`.matchAll(/^\S+: (.*)$/gm), ([, text]) => text);
  };
}
