import type { CFunction, CProgram } from "./c-functions.js";
import { type Data, DataFinder } from "./data.js";
import type { Group } from "./partition.js";

/** A C file that holds a part of a program. */
export interface Part {
  /** An identifier, which no other part of the program has. */
  readonly name: string;
  readonly source: string;
}

/** A program in C, before it is put into files. */
export interface Pieces extends CProgram {
  data: Data;
  /** The definitions that the collector reads. */
  maps: string[];
}

/** In operations and tests. */
const MAX_TINY = 6;

/** gcc mostly inlines such a function, since it is no longer than a call of it. */
function isTiny({ inlining, size, callees, heading, body }: CFunction): boolean {
  if (inlining !== "optional" || size > MAX_TINY || callees.length > 0) return false;
  return !/so_value|so_word|so_new/.test(heading + body);
}

/** What one file has of the functions. */
interface View {
  /** Its own, and a copy of each that is tiny or always inlined. */
  defined: CFunction[];
  /** Those of other files that it calls. */
  imported: CFunction[];
}

function viewOf(functions: CFunction[], entered: CFunction[]): View {
  const defined = new Set(functions);
  const imported = new Set<CFunction>();
  function need(fn: CFunction): void {
    if (!defined.has(fn)) (fn.inlining === "always" || isTiny(fn) ? defined : imported).add(fn);
  }
  entered.forEach(need);
  for (const { callees } of defined) callees.forEach(need);
  return { defined: [...defined], imported: [...imported] };
}

class Files {
  readonly #finder: DataFinder;

  constructor(readonly pieces: Pieces) {
    this.#finder = new DataFinder(pieces.data);
  }

  /** `shared` are the functions that another file calls. It is undefined if there is no other file. */
  write({ defined, imported }: View, isMain: boolean, shared?: Set<CFunction>): string {
    const linkageOf = (fn: CFunction): string => (shared?.has(fn) ? "" : "static ");
    const definition = (fn: CFunction): string => `${fn.directive}${linkageOf(fn)}${fn.heading} ${fn.body}`;
    const code = [
      [...defined, ...imported].map((fn) => `${linkageOf(fn)}${fn.attributes}${fn.heading};`).join("\n"),
      ...(isMain ? [this.pieces.maps.join("\n"), this.pieces.entryPoints.join("\n")] : []),
      // What has no `#line` must come before all that do.
      ...defined.filter(({ directive }) => directive === "").map(definition),
      ...defined.filter(({ directive }) => directive !== "").map(definition),
    ].join("\n\n");

    const { structs, constants, variables } = this.#finder.usedBy(code, isMain);
    const owner = isMain ? "" : "extern ";
    const sections = [
      '#include "solder.h"',
      ...structs.map(({ text }) => text),
      [
        `${shared ? owner : "static "}struct statics {`,
        // No slot may lie at offset 0, which ends a map.
        "  char nothing;",
        ...variables.map(({ text }) => `  ${text}`),
        "} statics;",
      ].join("\n"),
      // A table may hold the address of a static object.
      constants.map(({ name, text }) => `${shared ? `SO_ONCE(${name})` : "static"} ${text}`).join("\n"),
      code,
    ];
    return `${sections.join("\n\n")}\n`;
  }
}

/** The program as one C file, and as parts that gcc can compile side by side. Either is linked with the runtime. */
export function emitFiles(pieces: Pieces, groups: Group[]): { source: string; parts: Part[] } {
  const files = new Files(pieces);
  const source = files.write(viewOf(pieces.functions, pieces.entered), true);
  if (groups.length === 1) return { source, parts: [{ name: groups[0].name, source }] };

  const views = groups.map(({ functions }, index) => viewOf(functions, index === 0 ? pieces.entered : []));
  const shared = new Set(views.flatMap(({ imported }) => imported));
  const parts = views.map((view, index) => ({
    name: groups[index].name,
    source: files.write(view, index === 0, shared),
  }));
  return { source, parts };
}
