import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const SOLDER = fileURLToPath(new URL("../../packages/build/bin/solder.js", import.meta.url));
const TARGET = "mps2-an386";
const LIMIT_SECONDS = 120;

/**
 * @typedef {object} Result
 * @property {"matches" | "refused" | "wrong" | "too slow"} outcome
 * @property {number} seconds what the build took
 * @property {number} [flash] in bytes
 * @property {string} [reason] the first line of the refusal, or of what went wrong
 * @property {string} [log] all of that
 */

/**
 * @param {string} folder
 * @param {string[]} args
 */
function node(folder, args) {
  const env = { ...process.env, TZ: "UTC", FORCE_COLOR: "0", SOLDER_CACHE: join(folder, "cache") };
  const timeout = LIMIT_SECONDS * 1000;
  return spawnSync(process.execPath, args, { cwd: folder, env, timeout, encoding: "utf8" });
}

/**
 * Runs a program in Node, and as firmware in QEMU.
 * @param {string} entry
 * @returns {Result}
 */
export function attempt(entry) {
  const [folder, file] = [dirname(entry), basename(entry)];
  const expected = node(folder, [file]);
  if (expected.status !== 0 || expected.stdout === "") {
    throw new Error(`${file} fails in Node, or prints nothing\n${expected.stderr}`);
  }

  const start = performance.now();
  const build = node(folder, [SOLDER, "build", file, "--target", TARGET]);
  const seconds = Math.round((performance.now() - start) / 1000);
  if (build.error) return { outcome: "too slow", seconds };
  if (build.status !== 0) {
    const reason = /^\S+:\d+:\d+: (.*)/m.exec(build.stderr)?.[1];
    if (reason) return { outcome: "refused", seconds, reason, log: build.stderr };
    return { outcome: "wrong", seconds, reason: "the build fails", log: build.stderr };
  }

  const flash = statSync(join(folder, "build", TARGET, "firmware.bin")).size;
  const actual = node(folder, [SOLDER, "run", file, "--target", TARGET, "--virtual-time"]);
  if (actual.status === 0 && actual.stdout === expected.stdout) return { outcome: "matches", seconds, flash };
  const log = `In Node:\n${expected.stdout}In QEMU:\n${actual.stdout}${actual.stderr}`;
  return { outcome: "wrong", seconds, flash, reason: "it differs from Node", log };
}
