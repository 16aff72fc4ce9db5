import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { stampOf } from "../../../../scripts/suite/surroundings.js";
import { runtimeFor } from "../../src/index.js";
import { execute } from "./execute.js";
import { cacheFolder, inTemporaryFolder, writeWhole } from "./folders.js";

/** Checks that are calls, and not inline, compile sooner. */
const SANITIZERS = [
  "-fsanitize=address,undefined",
  "-fno-sanitize-recover=all",
  "--param=asan-instrumentation-with-call-threshold=0",
];

/** Code generation is most of a test's time. `-g1` keeps the line numbers of a sanitizer's report. */
const QUICK = ["-O0", "-g1", "-pipe"];

const runtime = runtimeFor("host");

async function gcc(args: string[]): Promise<string> {
  const { status, stdout, stderr } = await execute("gcc", args, { env: { LC_ALL: "C" }, limitSeconds: 600 });
  if (status === 0) return stdout;
  const cause = stderr.split("\n").find((line) => /error|undefined reference/.test(line));
  throw new Error(`gcc: ${cause ?? status}\n${stderr}`);
}

async function fingerprint(flags: string[]): Promise<string> {
  const hash = createHash("sha256").update(JSON.stringify([await gcc(["--version"]), stampOf("gcc"), flags]));
  const folder = dirname(runtime.sources[0]);
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
    if (/\.[ch]$/.test(file)) hash.update(file).update(readFileSync(join(folder, file)));
  }
  return hash.digest("hex");
}

async function compileRuntime(flags: string[]): Promise<string[]> {
  const folder = join(cacheFolder, "runtime", await fingerprint(flags));
  const objects: string[] = [];
  for (const source of runtime.sources) {
    const object = join(folder, `${basename(source, ".c")}.o`);
    objects.push(object);
    if (existsSync(object)) continue;
    await inTemporaryFolder(async (scratch) => {
      const draft = join(scratch, basename(object));
      await gcc([...flags, "-c", source, "-o", draft]);
      writeWhole(object, readFileSync(draft));
    });
  }
  return objects;
}

const flagsFor = (sanitize: boolean): string[] => [...runtime.flags, ...(sanitize ? SANITIZERS : [])];

const fingerprints = new Map<boolean, Promise<string>>();

/** A digest of gcc, its flags and the runtime. */
export function toolchainDigest(sanitize: boolean): Promise<string> {
  const found = fingerprints.get(sanitize) ?? fingerprint(flagsFor(sanitize));
  fingerprints.set(sanitize, found);
  return found;
}

const runtimeObjects = new Map<boolean, Promise<string[]>>();

export async function buildExecutable(
  sources: string | string[],
  executable: string,
  sanitize: boolean,
): Promise<void> {
  const flags = flagsFor(sanitize);
  const objects = runtimeObjects.get(sanitize) ?? compileRuntime(flags);
  runtimeObjects.set(sanitize, objects);
  await gcc([
    ...flags,
    ...QUICK,
    ...[sources].flat(),
    ...(await objects),
    "-o",
    executable,
    ...runtime.libraries,
  ]);
}
