// Usage, from the repository's root: solder run bench/pauses.js --target node
// Measures the longest collection and the longest time with interrupts masked, on QEMU's STM32F405.
import { execFileSync, spawn } from "node:child_process";
import { createReadStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { EmulatedNode } from "../examples/sensor-node/qemu/emulated-node.js";
import { Servers } from "../examples/sensor-node/sim/servers.js";
import { firstDay } from "../examples/sensor-node/sim/story.js";
import { buildFirmware } from "./images.js";
import { PauseMeter, TRACING } from "./pauses/pause-meter.js";

const scratch = mkdtempSync(join(tmpdir(), "solder-bench-"));
const log = join(scratch, "log");

/**
 * @param {string} title
 * @param {() => Promise<void>} emulate runs a QEMU that traces into `log`, and ends it
 */
async function measure(title, emulate) {
  const meter = new PauseMeter();
  const lines = createInterface({ input: createReadStream(log, "latin1") }).on("line", (line) =>
    meter.read(line),
  );
  await Promise.all([emulate(), new Promise((resolve) => lines.on("close", resolve))]);
  const collections = `the longest of ${meter.collections} collections takes ${meter.longestCollection} instructions`;
  console.log(
    `${title}: ${collections}; interrupts are masked for at most ${meter.longestMasked}, by ${meter.maskedBy}`,
  );
}

/** @param {string} image which prints "done", or ends by itself */
async function runAlone(image) {
  const machine = [
    "-M",
    "netduinoplus2",
    "-display",
    "none",
    "-monitor",
    "none",
    "-serial",
    "stdio",
    "-semihosting",
  ];
  const qemu = spawn("qemu-system-arm", [...machine, ...TRACING, log, "-kernel", image], {
    stdio: ["ignore", "pipe", "inherit"],
    timeout: 120_000,
  });
  for await (const line of createInterface({ input: qemu.stdout })) if (line.trim() === "done") break;
  qemu.kill("SIGKILL");
}

/** @param {string} image */
async function runSensorNode(image) {
  const ignore = () => {};
  const servers = new Servers(ignore);
  await servers.listen();
  const node = new EmulatedNode({ image, servers, onLine: ignore, emulatorArguments: [...TRACING, log] });
  await node.powerFor((devices) => firstDay({ devices, servers, narrate: ignore }));
  servers.close();
}

try {
  execFileSync("mkfifo", [log]);
  for (const entry of ["examples/hello/src/main.ts", "bench/pauses/full-heap.ts"]) {
    const image = buildFirmware(entry, scratch);
    await measure(entry, () => runAlone(image));
  }
  const image = buildFirmware("examples/sensor-node/src/main.ts", scratch, "qemu-sensor-node");
  await measure("examples/sensor-node", () => runSensorNode(image));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
