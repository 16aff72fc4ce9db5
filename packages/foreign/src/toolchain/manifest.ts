import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { getNodeValue, type Node, type ParseError, parse, parseTree } from "jsonc-parser";
import { ForeignError } from "../error.js";
import { quote } from "../read-types.js";
import { readText } from "./text-file.js";

/** The `native` section of a `solder.json`. Its paths are absolute, and exist. */
export interface Manifest {
  readonly file: string;
  readonly sources: readonly string[];
  readonly libraries: readonly string[];
  /** For gcc: the include folders, definitions and layout, which also hold for tables and for packages that use this one. */
  readonly publicFlags: readonly string[];
  /** For gcc, for this package's sources alone. */
  readonly flags: readonly string[];
  readonly mallocBytes: number | undefined;
  readonly uses: readonly Manifest[];
}

/** What a build gives the options, by their full names, such as "tls.rsa". */
export type OptionValues = Readonly<Record<string, unknown>>;

export interface ManifestOptions {
  /** Stands for `{core}` in a path: "host", or a core such as "cortex-m4". */
  readonly core: string;
  /** Is told of each file or folder on which the result depends. */
  readonly onInput?: (path: string) => void;
  /** An option that is not among these has its default. */
  readonly values?: OptionValues;
}

const KEYS = ["sources", "include", "defines", "flags", "libraries", "mallocBytes", "uses"];
/** Those that only steer warnings and the code that is made. */
const FLAG = /^-(O[0-3sgz]?|std=\w+|w|W[a-z][\w=+-]*|f(?!plugin)[\w=-]+)$/;
/** Those that change what a header's types are, so that all who include it must agree on them. */
const LAYOUT_FLAG = /^-f(no-)?(short-enums|short-wchar|pack-struct|(un)?signed-char|(ms|plan9)-extensions)\b/;
const MOST_MALLOC_BYTES = 2 ** 30;

function kindOf(path: string): "file" | "folder" | undefined {
  const found = existsSync(path) ? statSync(path) : undefined;
  return found && (found.isDirectory() ? "folder" : "file");
}

/** In the names of options, letter case, "-" and "_" make no difference. */
function fold(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

function foldersUpFrom(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

class Reader {
  readonly #file: string;
  readonly #text: string;
  readonly #options: ManifestOptions;

  constructor(file: string, options: ManifestOptions) {
    this.#file = file;
    this.#text = readText(file);
    this.#options = options;
  }

  /** `users` are the files that lead here. */
  read(users: readonly string[]): Manifest | undefined {
    const errors: ParseError[] = [];
    const root = parseTree(this.#text, errors, { allowTrailingComma: true });
    if (root === undefined || errors.length > 0)
      this.#fail(errors[0] ?? { offset: 0 }, "this is not valid JSON");
    const native = this.#members(root).get("native");
    if (native === undefined) return undefined;
    const members = this.#members(native);
    for (const [key, node] of members)
      if (!KEYS.includes(key)) this.#fail(node, `${quote(key)} is unknown. Choose from: ${KEYS.join(", ")}`);
    const list = (key: string): Node[] => this.#texts(members.get(key), key);
    const folders = list("include").flatMap((node) => ["-I", this.#path(node, "folder")]);
    const flags = list("flags").map((node) => this.#flag(node));
    return {
      file: this.#file,
      sources: [...new Set(list("sources").flatMap((node) => this.#sources(node)))],
      libraries: list("libraries").map((node) => this.#path(node, "file")),
      publicFlags: [
        ...folders,
        "-iquote",
        dirname(this.#file),
        ...this.#defines(members.get("defines")),
        ...flags.filter((flag) => LAYOUT_FLAG.test(flag)),
      ],
      flags,
      mallocBytes: this.#mallocBytes(members.get("mallocBytes")),
      uses: list("uses").map((node) => this.#used(node, [...users, this.#file])),
    };
  }

  #fail({ offset }: { offset: number }, problem: string): never {
    const lines = this.#text.slice(0, offset).split(/\r\n?|\n/);
    const place = `${this.#file}:${lines.length}:${lines[lines.length - 1].length + 1}`;
    throw new ForeignError("BAD_MANIFEST", `${place}: ${problem}.`);
  }

  #members(node: Node): Map<string, Node> {
    if (node.type !== "object") this.#fail(node, `expected an object, but got ${quote(getNodeValue(node))}`);
    const members = new Map<string, Node>();
    for (const { children: [key, value] = [] } of node.children ?? []) {
      if (members.has(key.value)) this.#fail(key, `${quote(key.value)} is given twice`);
      members.set(key.value, value);
    }
    return members;
  }

  #texts(node: Node | undefined, key: string): Node[] {
    if (node === undefined) return [];
    const items = node.type === "array" ? (node.children ?? []) : undefined;
    const wrong =
      items === undefined ? node : items.find(({ type, value }) => type !== "string" || value.includes("\0"));
    return wrong ? this.#fail(wrong, `${quote(key)} must be a list of strings`) : (items ?? []);
  }

  #packageFolder(name: string, node: Node): string {
    const places = foldersUpFrom(dirname(this.#file)).map((folder) => join(folder, "node_modules", name));
    const found = places.find((place) => kindOf(place) === "folder");
    return found ? realpathSync(found) : this.#fail(node, `the package ${quote(name)} is not installed`);
  }

  #resolve(node: Node): string {
    const written: string = node.value.replaceAll("{core}", this.#options.core).replaceAll("\\", "/");
    const [, name, rest = ""] = /^npm:((?:@[^/]+\/)?[^/]+)(?:\/(.*))?$/.exec(written) ?? [];
    return name ? join(this.#packageFolder(name, node), rest) : resolve(dirname(this.#file), written);
  }

  #path(node: Node, kind: "file" | "folder", path: string = this.#resolve(node)): string {
    this.#options.onInput?.(path);
    return kindOf(path) === kind ? path : this.#fail(node, `there is no ${kind} ${path}`);
  }

  /** A star in a file's name stands for any text. */
  #sources(node: Node): string[] {
    const path = this.#resolve(node);
    if (!/\.[cs]$/i.test(path)) this.#fail(node, `a source must be C or assembly, and end in .c, .s or .S`);
    if (!basename(path).includes("*")) return [this.#path(node, "file")];
    const folder = this.#path(node, "folder", dirname(path));
    const parts = basename(path).split("*");
    const pattern = new RegExp(`^${parts.map((part) => part.replace(/\W/g, "\\$&")).join(".*")}$`);
    const names = readdirSync(folder).filter((name) => pattern.test(name) && !name.startsWith("."));
    if (names.length === 0) this.#fail(node, `no file matches ${path}`);
    return names.sort().map((name) => join(folder, name));
  }

  /** `{ "option": NAME }` stands for the value of an option that this file declares. It is never text, which C would run. */
  #valueOf(node: Node): unknown {
    const name = node.type === "object" ? this.#members(node).get("option") : undefined;
    if (name === undefined) return getNodeValue(node);
    const { name: owner = "app", config } = parse(this.#text);
    if (!Object.hasOwn(config ?? {}, name.value))
      this.#fail(name, `this file declares no option ${quote(name.value)}`);
    const declared = config[name.value];
    const given = Object.entries(this.#options.values ?? {});
    const [, value = declared?.value ?? declared] =
      given.find(([key]) => fold(key) === fold(`${owner}.${name.value}`)) ?? [];
    if (typeof value === "number" || typeof value === "boolean") return value;
    return this.#fail(name, `the option ${quote(name.value)} must be a number, true or false`);
  }

  #defines(node: Node | undefined): string[] {
    return [...(node ? this.#members(node) : [])].map(([name, member]) => {
      if (!/^[A-Za-z_]\w*$/.test(name)) this.#fail(member, `${quote(name)} is not the name of a macro`);
      const value = this.#valueOf(member);
      const isText = typeof value === "string" && !/\p{Cc}/u.test(value);
      if (!isText && typeof value !== "number" && typeof value !== "boolean")
        this.#fail(member, `${name} must be a number, true, false or one line of text`);
      return `-D${name}=${isText ? value : Number(value)}`;
    });
  }

  #flag(node: Node): string {
    if (FLAG.test(node.value)) return node.value;
    return this.#fail(node, `${quote(node.value)} is not allowed. A flag may start with -O, -std=, -W or -f`);
  }

  #mallocBytes(node: Node | undefined): number | undefined {
    if (node === undefined) return undefined;
    const bytes = this.#valueOf(node) as number;
    if (Number.isInteger(bytes) && bytes >= 0 && bytes <= MOST_MALLOC_BYTES) return bytes;
    return this.#fail(node, '"mallocBytes" must be a whole number of bytes');
  }

  #used(node: Node, users: readonly string[]): Manifest {
    const file = join(this.#packageFolder(node.value, node), "solder.json");
    if (users.includes(file)) this.#fail(node, `${quote(node.value)} leads back to this package`);
    this.#options.onInput?.(file);
    const used = existsSync(file) ? new Reader(file, this.#options).read(users) : undefined;
    return used ?? this.#fail(node, `${quote(node.value)} has no solder.json with a "native" section`);
  }
}

/** A package.json that has no name and sets the type of its folder's modules, as in dist/commonjs, is no package's. */
function isRootOfPackage(folder: string): boolean {
  if (basename(folder) === "node_modules") return true;
  const file = join(folder, "package.json");
  if (!existsSync(file)) return false;
  const { name, type } = parse(readText(file)) ?? {};
  return name !== undefined || type === undefined;
}

/** That of the nearest `solder.json` which has one, within the file's package. */
export function findManifest(file: string, options: ManifestOptions): Manifest | undefined {
  for (const folder of foldersUpFrom(dirname(file))) {
    const candidate = join(folder, "solder.json");
    options.onInput?.(candidate);
    const manifest = existsSync(candidate) ? new Reader(candidate, options).read([]) : undefined;
    if (manifest || isRootOfPackage(folder)) return manifest;
  }
  return undefined;
}

/** The manifests and all that they use, each once, and before those that it uses. */
export function withUsed(manifests: readonly Manifest[]): Manifest[] {
  const all = manifests.flatMap((manifest) => [manifest, ...withUsed(manifest.uses)]);
  return all.filter(({ file }, index) => all.findLastIndex((other) => other.file === file) === index);
}
