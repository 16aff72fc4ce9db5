import { createHash } from "node:crypto";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import { TraceMap } from "@jridgewell/trace-mapping";
import { type BuildOptions, build, type Message, type Plugin } from "esbuild";
import { checkTraits } from "../builtin-traits.js";
import { CompileError, type Diagnostic } from "../diagnostics.js";
import { fileForModule } from "../node-modules.js";
import { packageFolder } from "../runtime.js";
import { manifestAbove, omittedModules, Packages, scriptsAsWritten } from "./manifests.js";
import { type BundledText, ROOT_MODULE, Source } from "./source.js";
import { loadSourceFiles } from "./source-files.js";
import { type FileMap, pathOf } from "./source-maps.js";

export const INTRINSICS_MODULE = "solder:intrinsics";

/** The modules of Node that files of the compiler, or of its dependencies, stand in for. */
const modulesFromFiles: Plugin = {
  name: "solder-modules-from-files",
  setup(bundler) {
    bundler.onResolve({ filter: /^(node:)?[a-z_/]+$/ }, ({ path, kind }) => {
      const file = kind === "dynamic-import" ? undefined : fileForModule(path, kind === "require-call");
      if (file === undefined) return undefined;
      return { path: createRequire(join(packageFolder, "package.json")).resolve(file), sideEffects: false };
    });
    // From version 4 on, this package is a copy of today's `stream`, and far too large for firmware.
    bundler.onResolve({ filter: /^readable-stream$/ }, async ({ kind, resolveDir }) => {
      const found = await bundler.resolve("readable-stream/package.json", { kind, resolveDir });
      if (found.errors.length > 0) return undefined;
      const isCurrent = Number.parseInt(String(manifestAbove(dirname(found.path)).version), 10) >= 4;
      return isCurrent ? { path: join(packageFolder, "modules/stream/readable-stream.cjs") } : undefined;
    });
  },
};

/** Leaves these in the bundle. Those that the built-ins lack are refused only if the program reaches them. */
const unsupportedImports: Plugin = {
  name: "solder-unsupported-imports",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, kind }) => {
      const unsupported = kind === "dynamic-import" || isBuiltin(path);
      return unsupported ? { path, external: true, sideEffects: false } : undefined;
    });
  },
};

/**
 * The module that imports the others. They are imported for what they do, so one whose package has
 * `"sideEffects": false` is exported too, which keeps it. A plugin that resolved it could say so more simply, but the
 * bundler would then ignore its package.json and its tsconfig.json.
 */
function rootModule(modules: string[], resolveDir: string): Plugin {
  return {
    name: "solder-root",
    setup(bundler) {
      async function importOf(path: string, position: number): Promise<string> {
        const { errors, sideEffects } = await bundler.resolve(path, { kind: "import-statement", resolveDir });
        const keyword = sideEffects || errors.length > 0 ? "import" : `export * as kept${position} from`;
        return `${keyword} ${JSON.stringify(path)};`;
      }
      const [namespace, path] = ROOT_MODULE.split(":");
      bundler.onResolve({ filter: new RegExp(`^${ROOT_MODULE}$`) }, () => ({ namespace, path }));
      bundler.onLoad({ filter: /./, namespace }, async () => {
        const imports = await Promise.all(modules.map(importOf));
        return { contents: imports.join("\n"), resolveDir };
      });
    },
  };
}

export function bundleProgram(modules: string[], plugins: Plugin[]): Promise<BundledText> {
  const folder = dirname(modules[modules.length - 1]);
  const fileMaps = new Map<string, FileMap>();
  const before = [rootModule(modules, folder), omittedModules, modulesFromFiles, unsupportedImports];
  const options = {
    entryPoints: [ROOT_MODULE],
    plugins: [...before, ...plugins, scriptsAsWritten, loadSourceFiles(fileMaps)],
  };
  return bundle(options, folder, fileMaps);
}

/** Covers all that the compiler reads of a program. */
export function digestOf({ code, map, folder, fileMaps }: BundledText): string {
  const packages = new Packages(folder);
  const owners = new TraceMap(map).sources.map((source) => packages.of(pathOf(source ?? "", folder)));
  const maps = [...fileMaps.keys()].sort().map((file) => [file, fileMaps.get(file)?.text]);
  return createHash("sha256")
    .update(JSON.stringify([code, map, folder, owners, maps]))
    .digest("hex");
}

/** A copy of its own, for a build that rewrites them. */
export async function readBuiltins(): Promise<Source> {
  const folder = join(packageFolder, "builtins");
  const entryPoints = [join(folder, "index.ts")];
  const options = { entryPoints, external: [INTRINSICS_MODULE], tsconfigRaw: {} };
  const source = new Source(await bundle(options, folder, new Map()), true);
  checkTraits(source);
  return source;
}

let builtins: Promise<Source> | undefined;

export function bundleBuiltins(): Promise<Source> {
  builtins ??= readBuiltins();
  return builtins;
}

async function bundle(
  options: BuildOptions,
  folder: string,
  fileMaps: Map<string, FileMap>,
): Promise<BundledText> {
  const result = await build({
    ...options,
    absWorkingDir: folder,
    outfile: "bundle.js",
    write: false,
    bundle: true,
    format: "esm",
    target: "esnext",
    platform: "neutral",
    mainFields: ["main", "module"],
    supported: { decorators: false },
    sourcemap: "external",
    logLevel: "silent",
  }).catch((error: unknown) => {
    if (!(error instanceof Error && "errors" in error)) throw error;
    throw new CompileError((error.errors as Message[]).map((message) => toDiagnostic(message, folder)));
  });
  const [map, code] = result.outputFiles;
  return { code: code.text, map: map.text, folder, fileMaps };
}

function toDiagnostic({ text, location }: Message, folder: string): Diagnostic {
  const unresolved = text.startsWith("Could not resolve");
  const hint = unresolved ? "Check the path, or install the package." : "Correct the source and build again.";
  if (location === null || location.file === ROOT_MODULE) return { location: undefined, reason: text, hint };
  const { file, line, lineText } = location;
  const column = Buffer.from(lineText).subarray(0, location.column).toString().length + 1;
  return { location: { file: resolve(folder, file), line, column, lineText }, reason: text, hint };
}
