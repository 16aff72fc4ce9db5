// Usage, from the repository's root: node bench/rebuild-times.js [REVISION or FOLDER]
// Times the sensor node's cold build, and rebuilds under --watch, against the cold build of an earlier Solder.
// A revision is built once, in .tools/peers/. A folder is a checkout that has been built. Fails above a limit.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { report } from "./report.js";

const RELEASE = "ae16614";
const EXAMPLE = "examples/sensor-node";
const COLD_LIMIT = 0.5;
const REBUILD_LIMIT = 0.2;
/** Between two edits. */
const PAUSE_MS = 2000;

/** Each is made on top of the last: what it is, its file, a text in that, and the replacement. */
const EDITS = [
  ["a text is changed", "main.ts", "Tap me with a phone", "Touch me with a phone"],
  ["a constant is changed", "reporter.ts", "20_000", "25_000"],
  ["a line of logging is added", "main.ts", '  calls.trySend("tick");', '  console.log("Measured");\n$&'],
  ["a condition is changed", "backlog.ts", "this.length === CAPACITY", "this.length >= CAPACITY"],
  ["a timer is added", "main.ts", "\nmeasure();", '$&\nsetTimeout(() => calls.trySend("tick"), 1000);'],
];

const scratch = mkdtempSync(join(tmpdir(), "solder-bench-"));

/** @param {string} peer */
function checkoutOf(peer) {
  if (existsSync(join(peer, EXAMPLE))) return resolve(peer);
  const commit = execFileSync("git", ["rev-parse", "--verify", `${peer}^{commit}`], {
    encoding: "utf8",
  }).trim();
  const folder = resolve(".tools/peers", commit);
  if (!existsSync(folder)) execFileSync("git", ["clone", "--quiet", "--no-checkout", ".", folder]);
  execFileSync("git", ["checkout", "--quiet", commit], { cwd: folder });
  execFileSync("npm", ["run", "build"], { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
  return folder;
}

/**
 * Starts `solder build` on a copy of a checkout's own example, with an empty cache.
 * @param {string} checkout
 * @param {string[]} flags
 */
function startBuild(checkout, ...flags) {
  const app = mkdtempSync(join(scratch, "app-"));
  for (const name of ["src", "qemu", "package.json", "solder.json"])
    cpSync(join(checkout, EXAMPLE, name), join(app, name), { recursive: true });
  symlinkSync(join(checkout, EXAMPLE, "node_modules"), join(app, "node_modules"), "junction");
  const solder = join(checkout, "packages/build/bin/solder.js");
  const child = spawn(
    process.execPath,
    [solder, "build", "src/main.ts", "--target", "sensor-node", ...flags],
    {
      cwd: app,
      env: { ...process.env, SOLDER_CACHE: join(app, "cache") },
    },
  );
  return { app, child };
}

/** @param {string} checkout */
async function timeColdBuild(checkout) {
  const start = performance.now();
  const { child } = startBuild(checkout);
  child.stdout.resume();
  child.stderr.pipe(process.stderr);
  const [status] = await once(child, "exit");
  if (status !== 0) throw new Error(`the build with ${checkout} failed`);
  return (performance.now() - start) / 1000;
}

/** Gives the seconds from saving each edit to its image. */
async function* timeRebuilds() {
  const { app, child } = startBuild(resolve("."), "--watch");
  const lines = createInterface(child.stderr)[Symbol.asyncIterator]();
  async function nextImage() {
    const said = [];
    while (!said.at(-1)?.startsWith("Waiting for a change")) {
      const { value, done } = await lines.next();
      if (done) throw new Error(`the watch ended:\n${said.join("\n")}`);
      said.push(value);
    }
    const image = join(app, "build/sensor-node/firmware.bin");
    if (!existsSync(image)) throw new Error(`the build failed:\n${said.join("\n")}`);
    return readFileSync(image);
  }
  child.stdout.resume();
  try {
    let image = await nextImage();
    for (const [what, name, before, after] of EDITS) {
      await sleep(PAUSE_MS);
      const [file, earlier, start] = [join(app, "src", name), image, performance.now()];
      const text = readFileSync(file, "utf8");
      if (!text.includes(before)) throw new Error(`${name} no longer has ${JSON.stringify(before)}`);
      writeFileSync(file, text.replace(before, after));
      image = await nextImage();
      if (image.equals(earlier)) throw new Error(`the image is the same after ${what}`);
      yield { what, seconds: (performance.now() - start) / 1000 };
    }
  } finally {
    child.kill();
  }
}

try {
  const peer = process.argv[2] ?? RELEASE;
  const base = await timeColdBuild(checkoutOf(peer));
  console.log(`cold build with ${peer}: ${base.toFixed(1)} s`);
  /** @type {(what: string, seconds: number, limit: number) => void} */
  const compare = (what, seconds, limit) =>
    report(`${what}: ${seconds.toFixed(1)} s, ${(seconds / base).toFixed(2)} of that`, seconds / base, limit);
  compare("cold build", await timeColdBuild(resolve(".")), COLD_LIMIT);
  for await (const { what, seconds } of timeRebuilds())
    compare(`rebuild after ${what}`, seconds, REBUILD_LIMIT);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
