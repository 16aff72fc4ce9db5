import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { isGeneratedFile } from "../firmware/parts.js";
import { readManifest } from "../targets/json-file.js";

/** Whom some bytes are counted against. */
export interface Owner {
  readonly package: string;
  /** A file's path in the package, or the name of something that has no source here. */
  readonly part: string;
}

export const IMAGE_PARTS = "(vectors and padding)";
const C_LIBRARIES = "(C libraries)";
const COMPILER = "@solder-os/compiler";
const UNNAMED_APP = "(app)";

function packageFolderOf(file: string): string | undefined {
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, "package.json"))) return folder;
  }
  return undefined;
}

function ownerOfFile(file: string): Owner {
  const folder = packageFolderOf(file);
  if (folder === undefined) return { package: UNNAMED_APP, part: basename(file) };
  const { name } = readManifest(join(folder, "package.json"));
  return {
    package: typeof name === "string" ? name : UNNAMED_APP,
    part: relative(folder, file).replaceAll(sep, "/"),
  };
}

export class Owners {
  readonly #ofFiles = new Map<string, Owner>();

  /** `file` is where the debugging information puts the symbol, if anywhere. */
  of(symbol: string, file: string | undefined): Owner {
    if (symbol === "vectors") return { package: IMAGE_PARTS, part: "vector table" };
    const isGenerated = file === undefined ? /_c\d+$|^statics$/.test(symbol) : isGeneratedFile(file);
    if (isGenerated) return { package: COMPILER, part: "(generated)" };
    // The toolchain's own sources are on the machine that built it.
    if (file === undefined || !isAbsolute(file) || /[\\/](libgcc|newlib)[\\/]/.test(file))
      return { package: C_LIBRARIES, part: symbol };
    const owner = this.#ofFiles.get(file) ?? ownerOfFile(file);
    this.#ofFiles.set(file, owner);
    return owner;
  }
}
