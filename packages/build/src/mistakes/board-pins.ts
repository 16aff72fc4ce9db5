import { execFile } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { bundlerPlugins } from "../bundler-plugins.js";
import type { Configuration } from "../config/configure.js";
import { bundleForNode, simulationMain } from "../node-bundle.js";
import { inScratchFolder } from "../scratch-folder.js";
import type { OnInput } from "../targets/discovery.js";

export interface BoardPins {
  readonly names: readonly string[];
  /** Of the names that were asked about. */
  readonly unknown: readonly string[];
}

const LIMIT_MS = 20_000;

function probe(asked: readonly string[], answerFile: string): string {
  return `
    import { writeFileSync } from "node:fs";
    import { board } from "@solder-os/board";
    const names = board.pinNames();
    const unknown = ${JSON.stringify(asked)}.filter((name) => {
      try {
        return !names.includes(name) && !board.pin(name);
      } catch (error) {
        return error instanceof RangeError;
      }
    });
    writeFileSync(${JSON.stringify(answerFile)}, JSON.stringify({ names, unknown }));
    process.exit(0);`;
}

/** Starts the board on its model, and asks it. Gives undefined if it has no model, or does not list its pins. */
export async function askBoardPins(
  configuration: Configuration,
  asked: readonly string[] = [],
  onInput: OnInput = () => {},
): Promise<BoardPins | undefined> {
  const { target } = configuration;
  if (target.platform === "node" || target.model === undefined) return undefined;
  return inScratchFolder(async (folder) => {
    const [entry, bundle, answer] = ["probe.mjs", "app.mjs", "pins.json"].map((name) => join(folder, name));
    const plugins = bundlerPlugins(entry, configuration, {
      places: {},
      sim: {},
      onInput: (file) => void (file.startsWith(folder) || onInput(file)),
    });
    try {
      await writeFile(entry, probe(asked, answer));
      await bundleForNode(entry, bundle, plugins, simulationMain(entry, target, {}));
      await promisify(execFile)(process.execPath, [bundle], { timeout: LIMIT_MS, killSignal: "SIGKILL" });
      return JSON.parse(await readFile(answer, "utf8"));
    } catch {
      return undefined;
    }
  });
}
