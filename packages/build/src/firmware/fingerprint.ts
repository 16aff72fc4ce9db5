import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Runtime } from "@solder-os/compiler";
import { installationFolder } from "../installation.js";
import { runArmTool } from "../tools.js";
import { machineFlags } from "./gcc.js";
import type { Layout } from "./layout.js";

/** The variables by which gcc finds headers, libraries and its own programs. */
const GCC_VARIABLES = ["CPATH", "C_INCLUDE_PATH", "LIBRARY_PATH", "COMPILER_PATH", "GCC_EXEC_PREFIX"];
const TOOLCHAIN_PARTS = [
  "prog-name=cc1",
  "prog-name=as",
  "prog-name=ld",
  "file-name=libc_nano.a",
  "file-name=libm.a",
];

export function digest(parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

/** The names and contents of a package's code. Its version alone would miss a copy that is being worked on. */
function codeIn(root: string, folders: readonly string[]): (string | Uint8Array)[] {
  const files = folders
    .map((folder) => join(root, folder))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)),
    )
    .filter((file) => /\.(c?js|ts|c|h|ld)$/.test(file));
  return [join(root, "package.json"), ...files.sort()].flatMap((file) => [file, readFileSync(file)]);
}

async function describeToolchain(layout: Layout): Promise<string[]> {
  const ask = (flag: string): Promise<string> =>
    runArmTool("gcc", [...machineFlags(layout), flag], installationFolder);
  const paths = await Promise.all(TOOLCHAIN_PARTS.map((part) => ask(`-print-${part}`)));
  const stamps = paths.map((path) => {
    const found = statSync(path.trim(), { throwIfNoEntry: false });
    return `${path} ${found?.size} ${found?.mtimeMs}`;
  });
  return [await ask("--version"), ...stamps, ...GCC_VARIABLES.map((name) => process.env[name] ?? "")];
}

/** Digests of all that decides each product of a build, but for the program itself. */
export interface Fingerprints {
  /** The runtime's objects. */
  readonly runtime: string;
  /** The images, given the generated C. */
  readonly link: string;
  /** The images, given the program's bundle. */
  readonly build: string;
}

export async function fingerprints(
  runtime: Runtime,
  layout: Layout,
  options: unknown,
): Promise<Fingerprints> {
  const { target, flash, bootloader, interruptPriorities, bytesAfterImage, handOver } = layout;
  const compilerFolder = dirname(dirname(runtime.sources[0]));
  const ofRuntime = digest([
    JSON.stringify([runtime, machineFlags(layout)]),
    ...codeIn(compilerFolder, ["runtime"]),
    // A checkout's tests also run its source.
    ...codeIn(installationFolder, ["dist", "src"]),
    ...(await describeToolchain(layout)),
  ]);
  const link = digest([
    ofRuntime,
    JSON.stringify([target, flash, interruptPriorities, bytesAfterImage, handOver]),
    ...bootloader.flatMap(({ address, bytes }) => [String(address), bytes]),
  ]);
  const build = digest([
    link,
    // The compiler takes the properties of Unicode in patterns from Node.
    process.version,
    JSON.stringify([options]),
    ...codeIn(compilerFolder, ["dist", "builtins"]),
  ]);
  return { runtime: ofRuntime, link, build };
}
