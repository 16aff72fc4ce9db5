import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  buildForHost,
  ForeignError,
  type OptionValues,
  type Origin,
  readDeclarations,
  readText,
} from "@solder-os/foreign/tools";
import type { Plugin } from "esbuild";
import { installationFolder } from "../installation.js";
import type { OnInput } from "../targets/discovery.js";
import { asBuildError } from "./errors.js";
import { FOREIGN_PACKAGE, type ForeignCall, findForeignCalls } from "./find-calls.js";
import { HELPERS, Importers } from "./importers.js";

/** The package is left out of the bundle, since it needs its C and its native addon. */
function moduleFor(importer: string, values: OptionValues): string {
  const tools = createRequire(join(installationFolder, "package.json")).resolve(`${FOREIGN_PACKAGE}/tools`);
  const urlOf = (entry: string): string => JSON.stringify(pathToFileURL(join(dirname(tools), entry)));
  return `
    import { bindOnHost } from ${urlOf("tools.js")};
    export { ForeignError, ${HELPERS} } from ${urlOf("index.js")};
    export const foreign = (header, table) => bindOnHost(${JSON.stringify(importer)}, header, table, ${JSON.stringify(values)});`;
}

/** In Node a table may be computed, and is then built only when the app runs. */
async function literalCallsIn(origin: Origin): Promise<ForeignCall[]> {
  try {
    return await findForeignCalls(origin);
  } catch (error) {
    if (error instanceof ForeignError) return [];
    throw error;
  }
}

/** The tables of an app that is bundled for Node or for a model. */
export class NodeTables {
  readonly plugin: Plugin;
  readonly #importers: Importers;
  readonly #values: OptionValues;

  constructor(values: OptionValues) {
    this.#values = values;
    this.#importers = new Importers((importer) => moduleFor(importer, values));
    this.plugin = this.#importers.plugin;
  }

  /** Compiles the C that the app will load, so that a mistake fails the build and a watch knows the C's files. */
  async compile(onInput: OnInput): Promise<void> {
    try {
      for (const file of this.#importers.bundled) {
        const origin = { file, text: readText(file) };
        for (const call of await literalCallsIn(origin))
          buildForHost(readDeclarations(origin, ...call), onInput, this.#values);
      }
    } catch (error) {
      throw asBuildError(error, onInput);
    }
  }
}
