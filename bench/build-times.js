// Usage, from the repository's root: node bench/build-times.js
// Times `solder build` with no cache. Fails where a figure exceeds its limit.
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildFirmware } from "./images.js";
import { report } from "./report.js";

const scratch = mkdtempSync(join(tmpdir(), "solder-bench-"));

/**
 * One feature of a generated app. Each has its own classes and closures, and all meet in one list and in the built-ins.
 * @param {number} n
 */
function feature(n) {
  return `
class Sensor${n} {
  readonly history: number[] = [];
  readonly counts = new Map<string, number>();
  async read(time: number): Promise<string> {
    await new Promise((resolve) => setTimeout(resolve, ${n}));
    const bytes = Uint8Array.of(time, ${n}, time * ${n + 3});
    const value = bytes.reduce((sum, byte) => sum + byte, 0);
    if (value === ${n + 900}) throw new RangeError("sensor ${n} is out of range");
    this.history.push(value);
    const level = value > ${n} ? "high" : "low";
    this.counts.set(level, (this.counts.get(level) ?? 0) + 1);
    return describe${n}({ level, recent${n}: this.history.filter((earlier) => earlier > ${n}) });
  }
}
function describe${n}({ level, recent${n} }: { level: string; recent${n}: number[] }): string {
  let peak = 0;
  for (const value of recent${n}) peak = Math.max(peak, value);
  return \`sensor ${n} is \${level}, up to \${peak}\`;
}
sensors.push(new Sensor${n}());
`;
}

/** @param {number} count */
function generatedApp(count) {
  const features = Array.from({ length: count }, (_, n) => feature(n));
  const end = "for (const [time, sensor] of sensors.entries()) sensor.read(time).then(console.log);";
  const entry = join(scratch, `app-${count}.ts`);
  writeFileSync(entry, ["const sensors = [];", ...features, end].join("\n"));
  return entry;
}

/**
 * @param {string} entry
 * @param {string} [target]
 */
function timeBuild(entry, target) {
  const start = performance.now();
  buildFirmware(entry, scratch, target);
  const seconds = (performance.now() - start) / 1000;
  return {
    seconds,
    text: `${seconds.toFixed(1)} s for ${statSync(join(scratch, "firmware.bin")).size} bytes`,
  };
}

try {
  const blinky = timeBuild("examples/blinky/src/main.ts");
  report(`blinky: ${blinky.text}`, blinky.seconds, 5);
  const node = timeBuild("examples/sensor-node/src/main.ts", "sensor-node");
  report(`sensor-node: ${node.text}`, node.seconds, 60);
  const [small, large] = [20, 200].map((count) => timeBuild(generatedApp(count)));
  const ratio = large.seconds / small.seconds;
  report(`ten times the source: ${large.text}, against ${small.text}: ${ratio.toFixed(1)} times`, ratio, 15);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
