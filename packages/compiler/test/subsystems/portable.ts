import { existsSync, readdirSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join, sep } from "node:path";
import { execute } from "../harness/execute.js";
import { inTemporaryFolder, testFolder } from "../harness/folders.js";
import { buildForHost } from "../harness/host.js";
import { programAt } from "../harness/programs.js";
import { bundleWithStandIns } from "./bundle.js";

export const packagesFolder = join(testFolder, "..", "..");

const TOOLS = ["build", "compiler", "foreign", "testing", "tls"];

/** Processes, sockets, temporary folders, the `solder` command, or what only vitest can do to an object. */
const USES_HOST =
  /from "node:(child_process|dgram|http|module|os|stream|url|v8)|build\/test|\bvi\.(mock|spyOn)\b/;

/** Their helpers start other programs or servers, or read files. */
const NEEDS_HOST = [
  /\/(sigrok|slirp|linux|peers|plans?|registers|reference|released)\.test/,
  // These use `URL`, and decode UTF-16.
  /^dns\/test\/(search-list|zone)\./,
  /^kvstore\/test\/cli\//,
  // Their peer, mqtt-packet, is written for Node.
  /^mqtt\/test\//,
  // Their cipher is Node's, or is C.
  /^mesh\/test\/(?!wire\.)/,
  // These sign with `node:crypto`.
  /^update\/test\//,
  /^ndef\/test\/dumps\./,
  /^modem\/test\/(flow-control|recovery|station|tls)\./,
  // These test what generates a board, which runs in Node alone.
  /^targets-nrf5x\/test\/own-boards\./,
  /^targets-stm32\/test\/(families|family|family-registers|family-solvers|nucleo-modules|solver|tables|variants)\./,
];

/** Tests of power loss keep thousands of images. */
const HEAP_BYTES = 256 << 20;

function testsOf(library) {
  const folder = join(packagesFolder, library, "test");
  const files = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return files
    .filter((file) => file.endsWith(".test.ts") && !USES_HOST.test(readFileSync(join(folder, file), "utf8")))
    .map((file) => `${library}/test/${file.replaceAll(sep, "/")}`);
}

/** The libraries' test files that need no host, as paths from `packagesFolder`. Single tests in them still may. */
export function findPortableTests() {
  const libraries = readdirSync(packagesFolder).filter((name) => !TOOLS.includes(name));
  return libraries
    .flatMap(testsOf)
    .filter((name) => !NEEDS_HOST.some((pattern) => pattern.test(name)))
    .sort();
}

/** Runs a test file on the stand-ins, in Node and then compiled for this machine. */
export function runBothWays(file) {
  return inTemporaryFolder(async (folder) => {
    const entry = join(folder, "tests.mjs");
    await writeFile(entry, await bundleWithStandIns(file));
    const inNode = await execute(process.execPath, [entry], { limitSeconds: 600 });
    const executable = await buildForHost(programAt(entry), folder, { optimizations: true, sanitize: false });
    const env = { SOLDER_HEAP_BYTES: String(HEAP_BYTES) };
    return { inNode, compiled: await execute(executable, [], { env, limitSeconds: 600 }) };
  });
}
