import { relative, sep } from "node:path";
import {
  decodedMappings,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  sourceContentFor,
  TraceMap,
} from "@jridgewell/trace-mapping";
import {
  type AnyNode,
  type Identifier,
  type Node,
  type Program,
  parse,
  tokenizer,
  type VariableDeclaration,
} from "acorn";
import { CompileError, type SourceLocation } from "../diagnostics.js";
import { getOrCreate, memoize } from "../memoize.js";
import { refusals } from "../refusals.js";
import { dropKeptNamespaces } from "./kept-modules.js";
import { type Package, Packages } from "./manifests.js";
import { type FileMap, pathOf, splitLines } from "./source-maps.js";
import { childrenOf } from "./syntax.js";

const MAX_DEPTH = 1000;
/** As in `export default async function`, with comments between them. */
const MAX_HEADING_WORDS = 4;
const MAX_HEADING_LINES = 40;

/** The name of the module that imports the program's own. */
export const ROOT_MODULE = "solder-root:program";

/** What the bundler made. */
export interface BundledText {
  code: string;
  /** Leads to the files as they were read. */
  map: string;
  /** The entry's folder, from which the files are named. */
  folder: string;
  /** The source maps of the files that have one, by path. */
  fileMaps: Map<string, FileMap>;
}

/** A bundle, parsed, with the way back from its offsets to the files that it was made from. */
export class Source {
  readonly program: Program;
  /** Where the code of the files begins. What comes before is the bundler's own. */
  readonly filesStart: number;
  readonly #text: BundledText;
  readonly #map: TraceMap;
  readonly #packages: Packages;
  readonly #lineStarts: number[] = [0];
  readonly #originalLines = new Map<string, string[]>();
  readonly #labels = new Map<string, string>();
  readonly #pathOf: (source: string) => string = memoize((source) => pathOf(source, this.#text.folder));

  readonly #locate: (offset: number) => SourceLocation | undefined = memoize((offset) => {
    const location = this.#locateInFile(offset);
    return location && (this.#text.fileMaps.get(location.file)?.follow(location) ?? location);
  });

  readonly #fileAt: (offset: number) => string | undefined = memoize((offset) => {
    // A statement's opening parenthesis may have no place of its own.
    const source = this.#original(offset).source ?? this.#original(offset, LEAST_UPPER_BOUND).source;
    return source === null ? undefined : this.#pathOf(source);
  });

  constructor(
    text: BundledText,
    readonly isBuiltin: boolean,
  ) {
    const { code } = text;
    this.#text = text;
    this.#map = new TraceMap(text.map);
    this.#packages = new Packages(text.folder);
    for (const match of code.matchAll(/\n/g)) this.#lineStarts.push(match.index + 1);
    this.filesStart = this.#findFilesStart();
    this.program = this.#parse(code);
    if (isBuiltin) return;
    this.#checkDepth();
    dropKeptNamespaces(this.program);
  }

  textOf({ start, end }: Pick<Node, "start" | "end">): string {
    return this.#text.code.slice(start, end);
  }

  /** Where to point the reader, by way of the file's own source map. Undefined in code that the bundler added. */
  locate(offset: number): SourceLocation | undefined {
    return this.#locate(offset);
  }

  /** A name for the file that `locate` gives, which is the same wherever the app and its packages lie. */
  labelAt(offset: number): string | undefined {
    const file = this.locate(offset)?.file;
    if (file === undefined) return undefined;
    return getOrCreate(this.#labels, file, () => {
      const owner = this.isBuiltin ? { folder: this.#text.folder, name: "builtins" } : this.packageAt(offset);
      const path = relative(owner?.folder ?? this.#text.folder, file).replaceAll(sep, "/");
      return `${owner?.name ?? "app"}/${path}`;
    });
  }

  /** The path of the file that the bundler read. */
  fileAt(offset: number): string | undefined {
    return this.#fileAt(offset);
  }

  isInRootModule(offset: number): boolean {
    return this.#original(offset).source === ROOT_MODULE;
  }

  /** Undefined in the app's own code, and in the built-ins. */
  packageAt(offset: number): Package | undefined {
    const file = this.fileAt(offset);
    return file === undefined ? undefined : this.#packages.of(file);
  }

  /** Whether it lies in the entry's folder or below, and in no package. */
  isInApp(offset: number): boolean {
    const file = this.fileAt(offset) ?? "";
    return !this.isBuiltin && file.startsWith(this.#text.folder + sep) && !this.#packages.of(file);
  }

  /** For a name with a suffix that the bundler gives to its own variables: whether the source lacks it. */
  isMadeUp({ start }: Identifier, suffix: string): boolean {
    return !this.#wordAt(start)?.includes(suffix);
  }

  /** The bundler renames identifiers that collide, but `name` and error messages must not change. */
  originalName(identifier: Identifier): string {
    if (/_default\d*$/.test(identifier.name) && this.isMadeUp(identifier, "_default")) return "default";
    const mapped = this.#original(identifier.start).name;
    if (mapped !== null || !identifier.name.startsWith("_")) return mapped ?? identifier.name;
    // A class that names itself gets an underscore, of which the map says nothing.
    const written = this.#wordAt(identifier.start);
    return written !== undefined && identifier.name.startsWith(`_${written}`) ? written : identifier.name;
  }

  /** The bundler turns a module's `let`, `const` and `class` into `var`, which has no dead zone. */
  wasLexical(declaration: VariableDeclaration, isTopLevel: boolean): boolean {
    // The compiler's own declarations take up no text, and only borrow a place.
    if (declaration.kind !== "var" || declaration.start === declaration.end) return false;
    if (this.isBuiltin) return isTopLevel;
    const [first, second, third] = this.#wordsAt(declaration.start).filter((word) => word !== "export");
    if (first === "default") return second !== "function" && !(second === "async" && third === "function");
    return first === "const" ? second !== "enum" : ["let", "class", "abstract"].includes(first);
  }

  /** The first few tokens that the file has for a statement. */
  #wordsAt(offset: number): string[] {
    const { source, line, column } = this.#original(offset);
    if (source === null) return [];
    const lines = this.#linesOf(source).slice(line - 1, line - 1 + MAX_HEADING_LINES);
    const text = lines.join("\n").slice(column);
    const words: string[] = [];
    // The bundler maps its own declarations to the start of the file, where there may be a comment.
    if (!/^\w/.test(text)) return words;
    try {
      for (const { start, end } of tokenizer(text, { ecmaVersion: "latest" }))
        if (words.push(text.slice(start, end)) === MAX_HEADING_WORDS) break;
    } catch {
      // What follows the keywords may be TypeScript.
    }
    return words;
  }

  #wordAt(offset: number): string | undefined {
    const location = this.#locateInFile(offset);
    return location?.lineText.slice(location.column - 1).match(/^[\p{ID_Continue}$]+/u)?.[0];
  }

  #locateInFile(offset: number): SourceLocation | undefined {
    const { source, line, column } = this.#original(offset);
    if (source === null) return undefined;
    return {
      file: this.#pathOf(source),
      line,
      column: column + 1,
      lineText: this.#linesOf(source)[line - 1] ?? "",
    };
  }

  /** The bundler's own code has no place in the source map. */
  #findFilesStart(): number {
    const line = decodedMappings(this.#map).findIndex((segments) => segments.length > 0);
    return line < 0 ? this.#text.code.length : this.#lineStarts[line];
  }

  #parse(code: string): Program {
    try {
      return parse(code, { ecmaVersion: "latest", sourceType: "module" });
    } catch (error) {
      if (!(error instanceof SyntaxError && "pos" in error)) throw error;
      const reason = `this syntax is not supported (${error.message.replace(/ \(\d+:\d+\)$/, "")})`;
      const hint = "Write it in standard JavaScript, nested no more than a few hundred levels deep.";
      throw new CompileError([{ location: this.locate(Number(error.pos)), reason, hint }]);
    }
  }

  /** The passes that follow recurse over the syntax. */
  #checkDepth(): void {
    let level: AnyNode[] = [this.program];
    for (let depth = 0; depth <= MAX_DEPTH && level.length > 0; depth++) level = level.flatMap(childrenOf);
    if (level.length > 0)
      throw new CompileError([{ ...refusals.tooDeep(MAX_DEPTH), location: this.locate(level[0].start) }]);
  }

  #original(offset: number, bias?: typeof LEAST_UPPER_BOUND): ReturnType<typeof originalPositionFor> {
    let low = 0;
    let high = this.#lineStarts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#lineStarts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return originalPositionFor(this.#map, { line: low + 1, column: offset - this.#lineStarts[low], bias });
  }

  #linesOf(source: string): string[] {
    let lines = this.#originalLines.get(source);
    if (lines === undefined) {
      lines = splitLines(sourceContentFor(this.#map, source) ?? "");
      this.#originalLines.set(source, lines);
    }
    return lines;
  }
}
