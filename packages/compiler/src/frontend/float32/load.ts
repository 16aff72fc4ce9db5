import { dirname, resolve } from "node:path";
import { type Options, type Program, parse, type Token, tokTypes } from "acorn";
import { build, type Loader, type Message, type OnLoadResult, type Plugin } from "esbuild";
import { contains, isNamed } from "../syntax.js";
import { Variables } from "../variables.js";
import { applyEdits } from "./edits.js";
import { DIRECTIVE, ROUNDER_DECLARATION, roundingEdits } from "./rounding.js";

export interface SourceFile {
  path: string;
  contents: string;
  loader: Loader;
}

export function mayUseFloat32({ contents, loader }: SourceFile): boolean {
  return loader !== "json" && (contents.includes(`"${DIRECTIVE}"`) || contents.includes(`'${DIRECTIVE}'`));
}

/** A build, unlike a transform, reads the file's tsconfig.json. */
async function toJavaScript({ path, contents, loader }: SourceFile, keepNames: boolean): Promise<string[]> {
  const given: Plugin = {
    name: "solder-given-file",
    setup: (bundler) => bundler.onLoad({ filter: /./ }, () => ({ contents, loader })),
  };
  const { outputFiles } = await build({
    entryPoints: [path],
    absWorkingDir: dirname(path),
    outfile: `${path}.js`,
    write: false,
    platform: "neutral",
    target: "esnext",
    supported: { decorators: false },
    tsconfigRaw: loader === "js" ? {} : undefined,
    keepNames,
    sourcemap: "external",
    logLevel: "silent",
    plugins: [given],
  });
  return outputFiles.map(({ text }) => text);
}

function parseEither(code: string): { program: Program; arrows: number[] } {
  const attempt = (options: Partial<Options>): ReturnType<typeof parseEither> => {
    const tokens: Token[] = [];
    const program = parse(code, { ...options, ecmaVersion: "latest", onToken: tokens });
    return { program, arrows: tokens.filter(({ type }) => type === tokTypes.arrow).map(({ end }) => end) };
  };
  try {
    return attempt({ sourceType: "module" });
  } catch {
    return attempt({ sourceType: "script", allowReturnOutsideFunction: true });
  }
}

function hidesMath(program: Program): boolean {
  const variables = new Variables(program);
  return contains(program, (node) =>
    node.type.startsWith("Import") && "local" in node
      ? isNamed(node.local, "Math")
      : isNamed(node, "Math") && variables.find(node) !== undefined,
  );
}

/**
 * Gives a file as JavaScript that rounds where its directives say, with a source map. Only `forNode` adds what
 * firmware has without it: the function that rounds, and the names of functions that the bundler renames.
 */
export async function loadRounded(file: SourceFile, forNode: boolean): Promise<OnLoadResult> {
  const { path, contents, loader } = file;
  let [map, code] = ["", ""];
  try {
    [map, code] = await toJavaScript(file, forNode);
  } catch (error) {
    if (!(error instanceof Error && "errors" in error)) throw error;
    const errors = (error.errors as Message[]).map(({ text, location }) => ({
      text,
      location: location && { ...location, file: resolve(dirname(path), location.file) },
    }));
    return { errors };
  }
  const { program, arrows } = parseEither(code);
  const edits = roundingEdits(code, program, arrows);
  if (edits.length === 0) return { contents, loader };
  if (hidesMath(program))
    return {
      errors: [{ text: `${path} has "${DIRECTIVE}", and so cannot have a Math of its own; rename it` }],
    };
  const rounded = applyEdits(code, map, edits);
  const comment = `//# sourceMappingURL=data:application/json;base64,${Buffer.from(rounded.map).toString("base64")}`;
  return { contents: [rounded.code, forNode ? ROUNDER_DECLARATION : "", comment].join("\n"), loader: "js" };
}
