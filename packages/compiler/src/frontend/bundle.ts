import { existsSync, realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import { type BuildOptions, build, type Message, type Plugin } from "esbuild";
import { CompileError, type Diagnostic } from "../diagnostics.js";
import { packageFolder } from "../runtime.js";
import { omittedModules } from "./manifests.js";
import { Source } from "./source.js";
import { sourceFiles } from "./source-files.js";

export const INTRINSICS_MODULE = "solder:intrinsics";

/** Leaves these in the bundle, so that they are refused only if the program reaches them. */
const unsupportedImports: Plugin = {
  name: "solder-unsupported-imports",
  setup(bundler) {
    bundler.onResolve({ filter: /./ }, ({ path, kind }) => {
      const unsupported = kind === "dynamic-import" || isBuiltin(path);
      return unsupported ? { path, external: true, sideEffects: false } : undefined;
    });
  },
};

/** These are imported for what they do, so they stay even if their package has `"sideEffects": false`. */
function keep(modules: string[]): Plugin {
  return {
    name: "solder-entries",
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path }) =>
        modules.includes(path) && existsSync(path)
          ? { path: realpathSync(path), sideEffects: true }
          : undefined,
      );
    },
  };
}

export function bundleProgram(modules: string[], plugins: Plugin[]): Promise<Source> {
  const folder = dirname(modules[modules.length - 1]);
  const contents = modules.map((path) => `import ${JSON.stringify(path)};`).join("\n");
  const stdin = { contents, resolveDir: folder };
  return bundle(
    {
      stdin,
      plugins: [keep(modules), omittedModules, unsupportedImports, ...plugins, sourceFiles],
    },
    folder,
    false,
  );
}

let builtins: Promise<Source> | undefined;

export function bundleBuiltins(): Promise<Source> {
  const folder = join(packageFolder, "builtins");
  const entryPoints = [join(folder, "index.ts")];
  builtins ??= bundle({ entryPoints, external: [INTRINSICS_MODULE], tsconfigRaw: {} }, folder, true);
  return builtins;
}

async function bundle(options: BuildOptions, folder: string, isLibrary: boolean): Promise<Source> {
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
  return new Source(code.text, map.text, folder, isLibrary);
}

function toDiagnostic({ text, location }: Message, folder: string): Diagnostic {
  const unresolved = text.startsWith("Could not resolve");
  const hint = unresolved ? "Check the path, or install the package." : "Correct the source and build again.";
  if (location === null || location.file === "<stdin>") return { location: undefined, reason: text, hint };
  const { file, line, lineText } = location;
  const column = Buffer.from(lineText).subarray(0, location.column).toString().length + 1;
  return { location: { file: resolve(folder, file), line, column, lineText }, reason: text, hint };
}
