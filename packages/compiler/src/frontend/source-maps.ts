// A file may have been generated, and name a source map. The map only says where to point the reader: what the code
// means is decided by the file itself. So the bundler is kept from it, and it is followed only for a location.

import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { AnyMap, originalPositionFor, sourceContentFor, type TraceMap } from "@jridgewell/trace-mapping";
import type { SourceLocation } from "../diagnostics.js";
import { getOrCreate } from "../memoize.js";

const MAP_COMMENT = /(?:\/\/|\/\*)[#@] sourceMappingURL=(\S+?)\s*(?:\*\/)?[ \t]*$/gm;

/** The bundler goes by the last such comment, and ignores a scheme that it does not know. */
export const NO_MAP = "\n//# sourceMappingURL=none:";

export function mapUrlIn(text: string): string | undefined {
  return [...text.matchAll(MAP_COMMENT)].pop()?.[1];
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n|[\r\n\u2028\u2029]/);
}

/** Source maps hold URLs. */
export function pathOf(source: string, folder: string): string {
  return source.startsWith("file:") ? fileURLToPath(source) : resolve(folder, decodePath(source));
}

function decodePath(source: string): string {
  try {
    return decodeURIComponent(source);
  } catch {
    return source;
  }
}

function textOfDataUrl(url: string): string {
  const comma = url.indexOf(",");
  const data = url.slice(comma + 1);
  return url.slice(0, comma).endsWith(";base64") ? Buffer.from(data, "base64").toString() : decodePath(data);
}

const latestMaps = new Map<string, FileMap>();

/** The source map of one file. */
export class FileMap {
  readonly #url: string;
  readonly #lines = new Map<string, string[]>();
  readonly #paths = new Map<string, string>();
  #map: TraceMap | undefined;

  constructor(
    readonly text: string,
    url: string,
  ) {
    this.#url = url;
  }

  /** A process that builds again need not decode the packages' maps again. */
  static #of(text: string, url: string): FileMap {
    const known = latestMaps.get(url);
    const map = known?.text === text ? known : new FileMap(text, url);
    latestMaps.set(url, map);
    return map;
  }

  /** Undefined if there is no such file. */
  static async read(file: string, url: string): Promise<FileMap | undefined> {
    const base = pathToFileURL(file);
    if (url.startsWith("data:")) return FileMap.#of(textOfDataUrl(url), base.href);
    try {
      const place = new URL(url, base);
      return FileMap.#of(await readFile(place, "utf8"), place.href);
    } catch {
      return undefined;
    }
  }

  /** Gives the location itself where the map is silent, or damaged. */
  follow(location: SourceLocation): SourceLocation {
    try {
      this.#map ??= new AnyMap(this.text.replace(/^\ufeff/, ""), this.#url);
      const wanted = { line: location.line, column: location.column - 1 };
      const { source, line, column } = originalPositionFor(this.#map, wanted);
      if (source === null) return location;
      const lines = this.#lines.get(source) ?? splitLines(sourceContentFor(this.#map, source) ?? "");
      this.#lines.set(source, lines);
      const file = getOrCreate(this.#paths, source, () => pathOf(source, dirname(location.file)));
      return { file, line, column: column + 1, lineText: lines[line - 1] ?? "" };
    } catch {
      this.#map = new AnyMap({ version: 3, sources: [], names: [], mappings: "" });
      return location;
    }
  }
}
