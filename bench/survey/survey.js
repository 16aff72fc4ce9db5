// Usage, from the repository's root: node bench/survey/survey.js [--folder DIR] [PACKAGE]...
// See README.md beside this file.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { code, grouped, table } from "../figures/markdown.js";
import { attempt } from "./attempt.js";

/** @typedef {Record<string, import("./attempt.js").Result>} Results */

const MANIFEST = "bench/survey/package.json";
const PAGE = "docs/package-survey.md";

/** @type {Record<string, string>} */
const versions = JSON.parse(readFileSync(MANIFEST, "utf8")).dependencies;

/** @param {string} folder */
function install(folder) {
  mkdirSync(folder, { recursive: true });
  copyFileSync(MANIFEST, join(folder, "package.json"));
  const args = ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  execFileSync("npm", args, { cwd: folder, stdio: "inherit" });
}

/**
 * @param {string} name
 * @param {string} folder
 */
function survey(name, folder) {
  const file = `${name.replace("@", "").replace("/", "-")}.mjs`;
  copyFileSync(join("bench/survey/programs", file), join(folder, file));
  const { log = "", ...result } = attempt(join(folder, file));
  writeFileSync(join(folder, `${file}.log`), log);
  return result;
}

/** @param {Results} results */
function summary(results) {
  const outcomes = Object.values(results).map(({ outcome }) => outcome);
  const count = (/** @type {string} */ wanted) => outcomes.filter((outcome) => outcome === wanted).length;
  return [
    `Of ${outcomes.length} packages, ${count("matches")} match Node and ${count("refused")} are refused.`,
    `${count("wrong")} go wrong, and ${count("too slow")} take over two minutes to build.`,
  ].join(" ");
}

/** @param {Results} results */
function writePage(results) {
  const rows = Object.entries(versions).map(([name, version]) => {
    const { outcome, reason, flash } = results[name];
    const text = reason ? `${outcome}: ${reason.replace(/[|<*_]/g, "\\$&")}` : outcome;
    return [`${code(name)} ${version}`, text, flash ? grouped(flash) : ""];
  });
  const passage = `\n\n${summary(results)}${table([["Package", "Result", "Flash (bytes)"], ...rows], 2)}`;
  const page = readFileSync(PAGE, "utf8");
  writeFileSync(
    PAGE,
    page.replace(/(?<=<!-- survey -->).*(?=<!-- \/survey -->)/s, () => passage),
  );
}

const { values, positionals } = parseArgs({
  options: { folder: { type: "string" } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(versions, name));
if (unknown !== undefined) {
  console.error(`${MANIFEST} has no package "${unknown}"`);
  process.exit(2);
}

const folder = resolve(values.folder ?? join(tmpdir(), "solder-survey"));
const record = join(folder, "results.json");
const isPartial = positionals.length > 0;
/** @type {Results} */
const results = isPartial && existsSync(record) ? JSON.parse(readFileSync(record, "utf8")) : {};

install(folder);
for (const name of isPartial ? positionals : Object.keys(versions)) {
  results[name] = survey(name, folder);
  writeFileSync(record, JSON.stringify(results, null, 2));
  const { outcome, seconds, flash, reason } = results[name];
  console.log(`${name}: ${outcome}, ${seconds} s, ${reason ?? `${grouped(flash ?? 0)} bytes`}`);
}

console.log(summary(results));
if (Object.keys(versions).every((name) => name in results)) writePage(results);
const failed = Object.values(results).some(({ outcome }) => outcome === "wrong" || outcome === "too slow");
process.exitCode = failed ? 1 : 0;
