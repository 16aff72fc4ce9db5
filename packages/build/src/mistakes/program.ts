import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type TS from "typescript";
import { APP, type Configuration } from "../config/configure.js";
import { CONFIG_IMPORT, Constants, homeOf, TYPES_FILE } from "../config/constants.js";
import { stampOf } from "../file-stamp.js";
import { installationFolder } from "../installation.js";
import type { OnInput } from "../targets/discovery.js";
import { decodeText } from "../user-files.js";
import { ts } from "./typescript.js";

/** For an app that no tsconfig.json includes. WebWorker declares `console`, the timers and `AbortSignal`. */
const DEFAULTS: TS.CompilerOptions = {
  lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts", "lib.webworker.d.ts"],
  types: [],
  moduleDetection: ts.ModuleDetectionKind.Force,
};

/** The bundler works in this way, whatever the app's settings say. */
const AS_BUNDLED: TS.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  allowJs: true,
  noEmit: true,
  composite: false,
};

/** Declarations that were parsed for an earlier check, as under `--watch`. */
const parsed = new Map<string, { stamp: string; file: TS.SourceFile }>();

function readSettings(
  entry: string,
  host: TS.ParseConfigHost,
): { options: TS.CompilerOptions; files: string[] } {
  const path = ts.findConfigFile(dirname(entry), host.fileExists);
  const config = path === undefined ? undefined : ts.readConfigFile(path, host.readFile).config;
  const found = path && config && ts.parseJsonConfigFileContent(config, host, dirname(path), undefined, path);
  const files: string[] = found ? found.fileNames.map((file: string) => resolve(file)) : [];
  if (!files.includes(entry)) return { options: DEFAULTS, files: [] };
  return { options: found.options, files: files.filter((file) => file.endsWith(".d.ts")) };
}

/** The app as TypeScript sees it, with its imports resolved as the build resolves them. */
export function createProgram(
  entry: string,
  configuration: Configuration,
  onInput: OnInput,
  overrides?: TS.CompilerOptions,
): TS.Program {
  /** The types of `#solder/config`, since the file on disk may be out of date. */
  const constants = new Map<string, string>();

  function readFile(path: string): string | undefined {
    onInput(resolve(path));
    try {
      return decodeText(readFileSync(path));
    } catch {
      return undefined;
    }
  }
  function fileExists(path: string): boolean {
    if (path.endsWith("tsconfig.json")) onInput(resolve(path));
    return ts.sys.fileExists(path);
  }

  const settings = readSettings(entry, { ...ts.sys, readFile, fileExists });
  const options = { ...settings.options, ...AS_BUNDLED, ...overrides };
  const host: TS.CompilerHost = {
    ...ts.createCompilerHost(options),
    readFile,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    getSourceFile(path, version) {
      const [stamp, known] = [stampOf(path), parsed.get(path)];
      onInput(resolve(path));
      if (known?.stamp === stamp) return known.file;
      const text = constants.get(resolve(path)) ?? readFile(path);
      const file = text === undefined ? undefined : ts.createSourceFile(path, text, version, true);
      if (file?.isDeclarationFile && !constants.has(resolve(path))) parsed.set(path, { stamp, file });
      return file;
    },
    resolveModuleNameLiterals: (names, importer) => names.map(({ text }) => resolveImport(text, importer)),
  };
  const cache = ts.createModuleResolutionCache(dirname(entry), host.getCanonicalFileName, options);

  function resolveImport(name: string, importer: string): TS.ResolvedModuleWithFailedLookupLocations {
    if (name === CONFIG_IMPORT) {
      const home = homeOf(dirname(resolve(importer)), configuration);
      const path = join(home, `current.${TYPES_FILE}`);
      constants.set(path, new Constants(configuration, configuration.owners.get(home) ?? APP).types);
      return { resolvedModule: { resolvedFileName: path, extension: ts.Extension.Dts } };
    }
    const found = ts.resolveModuleName(name, importer, options, host, cache);
    if (found.resolvedModule !== undefined || !name.startsWith("@solder-os/")) return found;
    return ts.resolveModuleName(name, join(installationFolder, "index.ts"), options, host, cache);
  }

  return ts.createProgram([entry, ...settings.files], options, host);
}

export function appFilesOf(program: TS.Program): TS.SourceFile[] {
  return program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file));
}

/** Whether the app has a tsconfig.json, which then says how strict it is. */
export function hasOwnSettings(program: TS.Program): boolean {
  return program.getCompilerOptions().configFilePath !== undefined;
}
