import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Declarations } from "../declarations.js";
import { ForeignError } from "../error.js";
import { C_FOLDER } from "../own-files.js";
import { Compiler, isJob } from "../toolchain/compiler.js";
import { explainMissingSymbols } from "../toolchain/link-errors.js";
import { findManifest, type Manifest, type OptionValues, withUsed } from "../toolchain/manifest.js";
import { cacheFolder, type Product, Products } from "../toolchain/products.js";

const INSTALLERS: Partial<Record<NodeJS.Platform, string>> = {
  linux: "sudo apt-get install gcc (on Debian and Ubuntu)",
  darwin: "xcode-select --install",
};

const IS_MAC = process.platform === "darwin";
const EXTENSION = IS_MAC ? ".dylib" : process.platform === "win32" ? ".dll" : ".so";

let scratchFolder: string | undefined;

/** Without a cache that can be written, the products last as long as the process. */
function openProducts(): Products {
  const cache = cacheFolder();
  try {
    if (cache !== undefined) return new Products(join(cache, "native"));
  } catch {}
  if (scratchFolder === undefined) {
    const folder = mkdtempSync(join(tmpdir(), "solder-foreign-"));
    process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
    scratchFolder = folder;
  }
  return new Products(scratchFolder);
}

function openCompiler(): Compiler {
  const installer = INSTALLERS[process.platform] ?? "gcc, such as MSYS2's";
  const howToInstall = `To call C in Node or on a model, install one, or name it in CC:\n  ${installer}`;
  return new Compiler(
    { command: process.env.CC || "cc", flags: ["-O2", "-fPIC"], howToInstall },
    openProducts(),
  );
}

type OnInput = (path: string) => void;

function pathOf({ path, inputs }: Product, onInput: OnInput): string {
  for (const input of inputs) onInput(input);
  return path;
}

function compile(compiler: Compiler, source: string, manifest?: Manifest): Product {
  const planned = compiler.planSource(source, manifest);
  return isJob(planned) ? planned.finish(compiler.run(planned.args)) : planned;
}

/** `parts` are products, whose names tell their contents. */
function link(compiler: Compiler, parts: readonly string[], archives: readonly string[]): string {
  const { products } = compiler;
  const whole = IS_MAC
    ? ["-Wl,-all_load", ...archives]
    : ["-Wl,--whole-archive", ...archives, "-Wl,--no-whole-archive"];
  // Without -Bsymbolic, a function of Node's own, such as zlib's, would take the place of one that has the same name.
  const binding = IS_MAC ? [] : ["-Wl,--no-undefined,-Bsymbolic"];
  const args = ["-shared", ...binding, ...parts, ...whole, "-lm"];
  const recipe = compiler.recipeOf(args);
  const found = products.find(recipe, EXTENSION);
  if (found) return found.path;
  products.dropUnused();
  const draft = products.draft(EXTENSION);
  const failure = compiler.run([...args, "-o", draft]);
  if (failure !== undefined)
    throw new ForeignError("COMPILE_FAILED", explainMissingSymbols(failure) ?? failure);
  return products.keep(recipe, EXTENSION, draft, archives).path;
}

/** One library for each package, so that all its tables share the C's variables. */
function librariesOf(compiler: Compiler, manifests: readonly Manifest[], onInput: OnInput): string[] {
  return withUsed(manifests).flatMap((manifest) => {
    const objects = manifest.sources.map((source) => pathOf(compile(compiler, source, manifest), onInput));
    if (objects.length + manifest.libraries.length === 0) return [];
    return link(compiler, [...objects, ...librariesOf(compiler, manifest.uses, onInput)], manifest.libraries);
  });
}

/** Gives the path of a shared library that has the table's routines. `onInput` is told of the files that decide it. */
export function buildForHost(
  declarations: Declarations,
  onInput: OnInput = () => {},
  values?: OptionValues,
): string {
  const manifest = findManifest(declarations.file, { core: "host", onInput, values });
  const compiler = openCompiler();
  const table = pathOf(compiler.compileTable(declarations, manifest), onInput);
  const support = compile(compiler, join(C_FOLDER, "support.c")).path;
  return link(compiler, [table, support, ...librariesOf(compiler, manifest ? [manifest] : [], onInput)], []);
}
