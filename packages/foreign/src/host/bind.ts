import { existsSync } from "node:fs";
import { readDeclarations } from "../declarations.js";
import { generateScript } from "../generate/javascript.js";
import { Runtime } from "../runtime.js";
import type { OptionValues } from "../toolchain/manifest.js";
import { readText } from "../toolchain/text-file.js";
import { buildForHost } from "./build.js";
import { Library } from "./library.js";

/** By their paths. Each has the same functions for copying. */
const libraries = new Map<string, Library>();
let onCallback: ((id: number) => void) | undefined;

function callAny(signature: string, ...operands: unknown[]): unknown {
  const [library] = libraries.values();
  if (library === undefined) throw new TypeError("no C has been loaded, so this is no pointer of its making");
  return library.callC(signature, ...operands);
}

export const runtime: Runtime = new Runtime({
  // Node moves no buffer whose address has been taken.
  hold: () => {},
  setCallbackHandler: (handler) => {
    onCallback = handler;
  },
  copyFromC: ({ buffer, byteOffset, length }, address) =>
    void callAny("solder_copy_from:pau:v", buffer, byteOffset, address, length),
  copyToC: (address, { buffer, byteOffset, length }) =>
    void callAny("solder_copy_to:aru:v", address, buffer, byteOffset, length),
  stringLength: (address, most) => callAny("solder_string_length:au:u", address, most) as number,
});

/** What `foreign` does in Node, for a call in that file. */
export function bindOnHost(file: string, header: unknown, table: unknown, values?: OptionValues): unknown {
  const declarations = readDeclarations(
    { file, text: existsSync(file) ? readText(file) : "" },
    header,
    table,
  );
  const path = buildForHost(declarations, undefined, values);
  const library = libraries.get(path) ?? new Library(path, (id) => onCallback?.(id));
  libraries.set(path, library);
  const { statements, members } = generateScript(declarations);
  const [definitions, object] = [statements, members].map((lines) =>
    lines.map(({ code }) => code).join("\n"),
  );
  return new Function("__native", "runtime", `"use strict";\n${definitions}\nreturn {\n${object}\n};`)(
    library,
    runtime,
  );
}
